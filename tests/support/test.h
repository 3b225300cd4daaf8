// cmocka with the headers that it needs first, and the checks that it lacks.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <cmocka.h>

// Fails unless low <= value <= high; a NaN fails too.
#define assert_between(value, low, high)                                                           \
    check_between((value), (low), (high), #value, __FILE__, __LINE__)
#define assert_near(value, expected, tolerance)                                                    \
    assert_between(value, (expected) - (tolerance), (expected) + (tolerance))
#define assert_contains(text, part) check_contains((text), (part), __FILE__, __LINE__)
// The reason is shown in the summary of scripts/test.
#define skip_because(reason)                                                                       \
    do {                                                                                           \
        printf("skipped: %s\n", (reason));                                                         \
        skip();                                                                                    \
    } while (0)

void check_between(double value, double low, double high, const char *what, const char *file,
                   int line);
void check_contains(const char *text, const char *part, const char *file, int line);
