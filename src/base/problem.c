#include "base/problem.h"

#include <stdarg.h>
#include <stdio.h>

// Messages quote what was read, and a stray newline or escape in it must not reach the terminal.
static void blank_control_characters(char *text) {
    for (; *text != '\0'; text++) {
        if ((unsigned char)*text < ' ' || *text == '\x7f') {
            *text = '?';
        }
    }
}

bool problem_set(Problem *problem, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem->message, sizeof problem->message, format, arguments);
    va_end(arguments);
    blank_control_characters(problem->message);
    return false;
}

bool problem_prefix(Problem *problem, const char *format, ...) {
    const Problem cause = *problem;
    char context[sizeof problem->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    return problem_set(problem, "%s%s", context, cause.message);
}
