// Which vector instructions the code is built for. The widest that the processor has are picked at
// run time, and all of them give the same samples.
#pragma once

#include <stdbool.h>

// The build can leave out the wider ones, to measure how a processor without them fares.
#define INSTRUCTIONS_BASELINE 0
#define INSTRUCTIONS_AVX2 1
#define INSTRUCTIONS_AVX512 2
#ifndef WIDEST_INSTRUCTIONS
#define WIDEST_INSTRUCTIONS INSTRUCTIONS_AVX512
#endif

// VECTORISED marks a plain loop that the compiler should build for each of them.
//
// The choice is made by an ifunc, which runs before ThreadSanitizer is ready and crashes under it.
// clang 14 cannot link clones of a function that is used through a pointer.
#if !defined(__x86_64__) || defined(__clang__) || defined(__SANITIZE_THREAD__) ||                  \
    WIDEST_INSTRUCTIONS == INSTRUCTIONS_BASELINE
#define VECTORISED
#elif __GNUC__ >= 12 && WIDEST_INSTRUCTIONS == INSTRUCTIONS_AVX512
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#elif __GNUC__ >= 12
#define VECTORISED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#endif

// FOR_AVX2 marks a function that pays only with AVX2. Call it only if has_avx2.
#if defined(__x86_64__) && WIDEST_INSTRUCTIONS >= INSTRUCTIONS_AVX2
#define IS_BUILT_FOR_AVX2
#define FOR_AVX2 __attribute__((target("avx2")))
static inline bool has_avx2(void) {
    return __builtin_cpu_supports("avx2");
}
#else
#define FOR_AVX2
static inline bool has_avx2(void) {
    return false;
}
#endif

// Goes before a loop whose body is so short that counting would be much of its work. With the
// sanitizers' checks in every copy, it would take long to compile.
#ifdef __SANITIZE_ADDRESS__
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 4")
#endif

// Eight floats at any address. A loop over them runs on to the end of its last vector, so arrays
// need that much room to spare.
enum { FLOAT_LANES = 8 };
typedef float Floats __attribute__((vector_size(4 * FLOAT_LANES), aligned(4), may_alias));
