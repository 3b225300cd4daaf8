// How a failure travels from where it is found to the front end that shows it.
#pragma once

#include <stdbool.h>

// One line for the user that names the file, the place, the cause and the cure. It has no program
// name in front and no newline at its end.
typedef struct {
    char message[1024];
} Error;

// Both return false, so that a failing function can end with `return error_set(...)`.
__attribute__((format(printf, 2, 3))) bool error_set(Error *error, const char *format, ...);

// Puts context, such as the file that led to the one at fault, in front of the message.
__attribute__((format(printf, 2, 3))) bool error_prefix(Error *error, const char *format, ...);

// For front ends: prints one line, with no control characters, to the standard error that the
// program was started with. While it plays, descriptor 2 may lead elsewhere, so that sound
// libraries cannot print over the display.
__attribute__((format(printf, 1, 2))) void error_print(const char *format, ...);
// Tells error_print which descriptor now leads to that standard error.
void error_use_descriptor(int descriptor);
