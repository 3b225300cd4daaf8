// Lines for the user, on their way to the front end.
#pragma once

#include "base/error.h"
#include "base/ring.h"

#include <stdarg.h>
#include <stdio.h>

typedef struct {
    bool is_warning;
    char text[sizeof(Error)];
} Notice;

__attribute__((format(printf, 3, 4))) static inline void notices_add(Ring *notices, bool is_warning,
                                                                     const char *format, ...) {
    Notice notice = {.is_warning = is_warning};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(notice.text, sizeof notice.text, format, arguments);
    va_end(arguments);
    ring_write(notices, &notice, 1);
}
