// Which vector instructions the code is built for. The widest that the processor has are picked at
// run time, and all of them give the same samples.
#pragma once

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
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#else
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#endif
