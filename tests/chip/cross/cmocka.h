// The part of cmocka that the chips' tests use. Debian's cross compilers come with libc alone, and
// adding a foreign architecture to the system is too much to ask for a check. A failure ends the
// program.
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
};

static inline void stand_in_fail(const char *file, int line) {
    fprintf(stderr, "%s:%d: failed\n", file, line);
    exit(EXIT_FAILURE);
}

static inline int stand_in_run(const struct CMUnitTest *tests, size_t count) {
    for (size_t i = 0; i < count; i++) {
        void *state = NULL;
        printf("  %s\n", tests[i].name);
        fflush(stdout);
        tests[i].run(&state);
    }
    return EXIT_SUCCESS;
}

// clang-format off
#define cmocka_unit_test(function) {#function, function}
// clang-format on
#define cmocka_run_group_tests(tests, setup, teardown)                                             \
    stand_in_run(tests, sizeof(tests) / sizeof((tests)[0]))

#define _fail stand_in_fail
#define print_error(...) fprintf(stderr, __VA_ARGS__)
#define fail_msg(...) (print_error(__VA_ARGS__), print_error("\n"), _fail(__FILE__, __LINE__))
#define skip() puts("    skipped")

#define assert_true(condition) ((condition) ? (void)0 : _fail(__FILE__, __LINE__))
#define assert_false(condition) assert_true(!(condition))
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define assert_ptr_equal(a, b) assert_true((const void *)(a) == (const void *)(b))
#define assert_int_equal(a, b) assert_true((uint64_t)(a) == (uint64_t)(b))
#define assert_in_range(value, low, high)                                                          \
    assert_true((uint64_t)(value) - (uint64_t)(low) <= (uint64_t)(high) - (uint64_t)(low))
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)
