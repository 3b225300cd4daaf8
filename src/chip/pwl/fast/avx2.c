// The fast path compiled for AVX2, and the test of whether it may run.
#include "chip/pwl/fast/fast.h"

#ifdef __x86_64__

// The system's headers must not come under the pragmas.
#include <immintrin.h>
#include <string.h>

PwlBlockRender *pwl_find_avx2(void) {
    bool is_there = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
    return is_there ? pwl_render_block_avx2 : NULL;
}

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,bmi2"))), apply_to = function)
#else
#pragma GCC target("avx2,bmi2")
#endif

#define PWL_USE_AVX2
#include "chip/pwl/fast/block.h"

void pwl_render_block_avx2(PwlChip *chip, int16_t *left, int16_t *right, unsigned count) {
    render_block(chip, left, right, count);
}

#ifdef __clang__
#pragma clang attribute pop
#endif

#else

PwlBlockRender *pwl_find_avx2(void) {
    return NULL;
}

#endif
