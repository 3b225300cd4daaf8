// Marks a plain loop that the compiler should also build for AVX2 and AVX-512, to be picked at run
// time.
#pragma once

// The choice is made by an ifunc, which runs before ThreadSanitizer is ready and crashes under it.
// clang 14 cannot link clones of a function that is used through a pointer.
#if !defined(__x86_64__) || defined(__clang__) || defined(__SANITIZE_THREAD__)
#define VECTORISED
#elif __GNUC__ >= 12
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#else
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#endif
