#include "base/error.h"

#include "base/text.h"

#include <limits.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

static atomic_int error_descriptor = STDERR_FILENO;

bool error_set(Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    // Messages quote what was read, and a stray newline or escape in it must not reach a terminal.
    utf8_make_printable(error->message);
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
    char line[3 * PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    utf8_make_printable(line);
    dprintf(error_descriptor, "%s\n", line);
}

void error_use_descriptor(int descriptor) {
    error_descriptor = descriptor;
}
