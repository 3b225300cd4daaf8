// Defines RENDER_BLOCK, compiled for INSTRUCTIONS that not every x86-64 processor has.
#pragma once

// The system's headers must not come under the pragmas.
#include <immintrin.h>
#include <string.h>

#define PRAGMA(words) _Pragma(#words)
#ifdef __clang__
#define USE(instructions)                                                                          \
    PRAGMA(clang attribute push(__attribute__((target(instructions))), apply_to = function))
#else
#define USE(instructions) PRAGMA(GCC target(instructions))
#endif

USE(INSTRUCTIONS)

#include "chip/pwl/fast/block.h"

void RENDER_BLOCK(PwlChip *chip, const PwlShapeWrites *writes, int16_t *left, int16_t *right,
                  unsigned count) {
    render_block(chip, writes, left, right, count);
}

#ifdef __clang__
#pragma clang attribute pop
#endif
