#include "base/error.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

static atomic_int error_descriptor = STDERR_FILENO;

// Messages quote what was read, and a stray newline or escape in it must not reach the terminal.
static void blank_control_characters(char *text) {
    for (; *text != '\0'; text++) {
        if ((unsigned char)*text < ' ' || *text == '\x7f') {
            *text = '?';
        }
    }
}

bool error_set(Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    blank_control_characters(error->message);
    return false;
}

bool error_prefix(Error *error, const char *format, ...) {
    const Error cause = *error;
    char context[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    return error_set(error, "%s%s", context, cause.message);
}

void error_print(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vdprintf(error_descriptor, format, arguments);
    va_end(arguments);
}

void error_use_descriptor(int descriptor) {
    error_descriptor = descriptor;
}
