// What each instruction does: the table in docs/chips/fmicro.md. Private to this folder.
#pragma once

#include "chip/bit_reverse.h"
#include "chip/fmicro/fmicro.h"

#include <stdlib.h>

static inline int32_t scale_of(uint16_t word) {
    static const int32_t scales[16] = {
        0, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536, -131072,
    };
    return scales[fmicro_word_scale_code(word)];
}

static inline int16_t wrap(int64_t value) {
    return (int16_t)(uint16_t)value;
}

static inline int16_t saturate(int64_t value) {
    value = value < INT16_MIN ? INT16_MIN : value;
    return (int16_t)(value > INT16_MAX ? INT16_MAX : value);
}

static inline int64_t rounded_product(int64_t a, int64_t b) {
    return (a * b + FMICRO_UNITY / 2) >> 15;
}

static inline int64_t dithered_product(const FmicroCore *core, int64_t a, int64_t b) {
    return (a * b + core->dither) >> 15;
}

static inline void accumulate(FmicroCore *core, int16_t *cell, int64_t step) {
    int64_t sum = *cell + step;
    core->wrapped = (int16_t)(sum != wrap(sum));
    core->accumulator = *cell = wrap(sum);
}

static inline int16_t modulate(int16_t phase, int64_t scale, int16_t depth, int16_t modulator) {
    int64_t offset = rounded_product(depth, modulator);
    return wrap(phase + rounded_product(scale, rounded_product(scale, offset)));
}

static inline int16_t approach(const FmicroCore *core, int16_t from, int64_t scale, int16_t to) {
    return saturate(from + dithered_product(core, scale, saturate(to - from)));
}

static inline int16_t pulse(bool is_high) {
    return is_high ? INT16_MAX : INT16_MIN;
}

// Both sines are polynomials in the squared distance from the middle of the half cycle.
static inline int64_t squared_distance(int16_t phase) {
    int16_t distance = wrap(2 * phase + FMICRO_UNITY);
    return rounded_product(distance, distance);
}

static inline int16_t parabolic_sine(int16_t phase) {
    int64_t arch = squared_distance(phase) - FMICRO_UNITY;
    return saturate(phase < 0 ? -arch : arch);
}

// 1 - 1.2 x^2 + 0.2 x^4
static inline int16_t sine(int16_t phase) {
    int64_t square = squared_distance(phase);
    int64_t arch = FMICRO_UNITY + rounded_product(square, rounded_product(6554, square) - 39322);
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

// A slot's word taken apart, so that a run of passes does that only once.
typedef struct {
    FmicroOp op;
    FmicroSide side;
    int64_t scale;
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

// Always inlined, so that a caller's local core never has to live in memory.
__attribute__((always_inline)) static inline void fmicro_execute(FmicroCore *core,
                                                                 const FmicroStep *step) {
    int16_t *own = step->own;
    int16_t *other = step->other;
    const int64_t scale = step->scale;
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
        core->accumulator = pulse(scale >= 0 && input >= scale - FMICRO_UNITY);
        break;
    case FMICRO_OP_FREE_PULSE:
        core->accumulator = pulse(input >= *own);
        break;
    case FMICRO_OP_TRIANGLE:
        core->accumulator = saturate(2 * abs(wrap(input + scale)) - FMICRO_UNITY);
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
