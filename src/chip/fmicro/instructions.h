// What each instruction does: the table in docs/chips/fmicro.md. Private to this folder.
#pragma once

#include "chip/bit_reverse.h"
#include "chip/fmicro/fmicro.h"

#include <stdlib.h>

// S as a fraction of at most 1.0 times a whole number, so that every product fits in 32 bits.
// Where the whole number is not 1 the fraction is 1.0, and there is nothing to round.
typedef struct {
    int32_t fraction;
    int32_t whole;
} FmicroScale;

static inline FmicroScale scale_of(uint16_t word) {
    static const FmicroScale scales[16] = {
        {0, 1},    {8, 1},    {16, 1},   {32, 1},   {64, 1},    {128, 1},   {256, 1},   {512, 1},
        {1024, 1}, {2048, 1}, {4096, 1}, {8192, 1}, {16384, 1}, {32768, 1}, {32768, 2}, {32768, -4},
    };
    return scales[fmicro_word_scale_code(word)];
}

static inline int16_t wrap(int32_t value) {
    return (int16_t)(uint16_t)value;
}

static inline int16_t saturate(int32_t value) {
    value = value < INT16_MIN ? INT16_MIN : value;
    return (int16_t)(value > INT16_MAX ? INT16_MAX : value);
}

static inline int32_t rounded_product(int32_t a, int32_t b) {
    return (a * b + FMICRO_UNITY / 2) >> 15;
}

static inline int32_t dithered_product(const FmicroCore *core, FmicroScale scale, int16_t value) {
    return ((scale.fraction * value + core->dither) >> 15) * scale.whole;
}

static inline void accumulate(FmicroCore *core, int16_t *cell, int32_t step) {
    int32_t sum = *cell + step;
    core->wrapped = (int16_t)(sum != wrap(sum));
    core->accumulator = *cell = wrap(sum);
}

static inline int16_t modulate(int16_t phase, FmicroScale scale, int16_t depth, int16_t modulator) {
    int32_t offset = rounded_product(depth, modulator);
    offset = rounded_product(scale.fraction, rounded_product(scale.fraction, offset));
    return wrap(phase + scale.whole * scale.whole * offset);
}

static inline int16_t approach(const FmicroCore *core, int16_t from, FmicroScale scale,
                               int16_t to) {
    return saturate(from + dithered_product(core, scale, saturate(to - from)));
}

static inline int16_t pulse(bool is_high) {
    return is_high ? INT16_MAX : INT16_MIN;
}

// Both sines are polynomials in the squared distance from the middle of the half cycle.
static inline int32_t squared_distance(int16_t phase) {
    int16_t distance = wrap(2 * phase + FMICRO_UNITY);
    return rounded_product(distance, distance);
}

static inline int16_t parabolic_sine(int16_t phase) {
    int32_t arch = squared_distance(phase) - FMICRO_UNITY;
    return saturate(phase < 0 ? -arch : arch);
}

// 1 - 1.2 x^2 + 0.2 x^4
static inline int16_t sine(int16_t phase) {
    int32_t square = squared_distance(phase);
    int32_t arch = FMICRO_UNITY + rounded_product(square, rounded_product(6554, square) - 39322);
    return saturate(phase < 0 ? -arch : arch);
}

static inline int16_t next_noise(int16_t noise) {
    return wrap(2 * noise + ((noise >> 15 ^ noise >> 14 ^ noise >> 12 ^ noise >> 3) & 1));
}

static inline void latch(FmicroCore *core, FmicroSide side, int16_t value) {
    if (side == FMICRO_RIGHT) {
        core->right = value;
    } else {
        core->left = value;
    }
}

// A slot's word taken apart.
typedef struct {
    FmicroOp op;
    FmicroSide side;
    FmicroScale scale;
    int16_t *own;
    int16_t *other;
} FmicroStep;

static inline FmicroStep fmicro_decode(int16_t *data, int slot, uint16_t word) {
    return (FmicroStep){.op = fmicro_word_op(word),
                        .side = fmicro_word_side(word),
                        .scale = scale_of(word),
                        .own = &data[slot],
                        .other = &data[fmicro_word_slot(word)]};
}

// Always inlined, so that a caller's core and cells can stay in registers and a known op needs no
// switch.
__attribute__((always_inline)) static inline void fmicro_execute(FmicroCore *core,
                                                                 const FmicroStep *step) {
    int16_t *own = step->own;
    int16_t *other = step->other;
    const FmicroScale scale = step->scale;
    const int32_t level = scale.fraction * scale.whole; // S as a signal
    const int16_t input = core->accumulator;
    switch (step->op) {
    case FMICRO_OP_GATE: // the sequencer's business
        break;
    case FMICRO_OP_PHASE_UPDATE:
        accumulate(core, other, dithered_product(core, scale, *own));
        break;
    case FMICRO_OP_CONTRIBUTE:
        *other = saturate(*other + rounded_product(*own, input));
        break;
    case FMICRO_OP_MODULATE:
        core->accumulator = modulate(*other, scale, *own, input);
        break;
    case FMICRO_OP_APPROACH:
        core->accumulator = *other = approach(core, *other, scale, *own);
        break;
    case FMICRO_OP_PULSE:
        core->accumulator = pulse(level >= 0 && input >= level - FMICRO_UNITY);
        break;
    case FMICRO_OP_FREE_PULSE:
        core->accumulator = pulse(input >= *own);
        break;
    case FMICRO_OP_TRIANGLE:
        core->accumulator = saturate(2 * abs(wrap(input + level)) - FMICRO_UNITY);
        break;
    case FMICRO_OP_PARABOLIC_SINE:
        core->accumulator = parabolic_sine(input);
        break;
    case FMICRO_OP_SINE:
        core->accumulator = sine(input);
        break;
    case FMICRO_OP_NOISE:
        core->accumulator = next_noise(*own);
        if (core->wrapped) {
            *own = core->accumulator;
        }
        break;
    case FMICRO_OP_OUTPUT_CELL:
        latch(core, step->side, *own);
        core->accumulator = *own = 0;
        break;
    case FMICRO_OP_OUTPUT_ACCUMULATOR:
        latch(core, step->side, input);
        break;
    case FMICRO_OP_LOOP_UPDATE:
        core->dither = (int16_t)chip_reverse_15_bits((uint16_t)*own);
        core->accumulator = *own = wrap(*own + 1);
        break;
    case FMICRO_OP_LOAD:
        core->accumulator = *own;
        break;
    case FMICRO_OP_INTEGRATE:
        accumulate(core, own, dithered_product(core, scale, input));
        break;
    }
}
