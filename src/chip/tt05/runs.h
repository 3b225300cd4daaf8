// What the two fast paths have in common. Private to this folder.
//
// Phases move and sweeps step on few samples: these events go to the plain model. In the run
// between two of them only the filter and its controls need work on every sample, and the counters
// can jump.
#pragma once

#include "chip/tt05/model.h"

enum { RUN_MAX = 512 };

// How many samples, up to `count`, come before the next event.
size_t tt05_run_length(const Tt05 *chip, size_t count);
// Over that many samples or fewer.
void tt05_jump_counters(Tt05 *chip, size_t count);
// These two make a run's samples from the filter's outputs. They are apart from its loop, so that
// the compiler can make vector code of them.
void tt05_list_dither(uint16_t first_sample, int16_t *dithers, size_t count);
void tt05_write_pins(const int32_t *outputs, const int16_t *dithers, int16_t *left, int16_t *right,
                     size_t count);

// The three controls side by side, a byte each, so that one addition serves them all.
// No byte ever carries into the next: an accumulator stays below 126 and gains at most 62.
typedef struct {
    uint32_t accumulators;
    uint32_t halves;
    uint32_t periods;
    uint32_t shifts;    // without the half
    uint32_t can_halve; // 0 where the shift is at its limit already
} PackedControls;

enum { EVERY_CONTROL = 0x010101 };

static inline PackedControls pack_controls(const Tt05 *chip) {
    PackedControls packed = {0};
    for (Tt05Word word = TT05_CUTOFF; word < TT05_WORD_COUNT; word++) {
        const Tt05Control *control = &chip->controls[word - TT05_CUTOFF];
        uint32_t place = 8 * (word - TT05_CUTOFF);
        int exponent = tt05_control_exponent(chip->words[word]);
        int shift = word == TT05_VOLUME ? exponent : exponent + TT05_FILTER_SHIFT;
        packed.accumulators |= (uint32_t)control->accumulator << place;
        packed.halves |= (uint32_t)control->half << place;
        packed.periods |= (uint32_t)tt05_control_period(chip->words[word]) << place;
        packed.shifts |= (uint32_t)shift << place;
        packed.can_halve |= (uint32_t)(exponent < TT05_SHIFT_MAX) << place;
    }
    return packed;
}

static inline void unpack_controls(Tt05 *chip, PackedControls packed) {
    for (int i = 0; i < TT05_CONTROL_COUNT; i++) {
        chip->controls[i].accumulator = (uint8_t)(packed.accumulators >> 8 * i);
        chip->controls[i].half = (uint8_t)(packed.halves >> 8 * i);
    }
}

static inline void step_controls(PackedControls *packed) {
    uint32_t carries = packed->accumulators & EVERY_CONTROL * TT05_ACCUMULATOR_CARRY;
    packed->halves = carries / TT05_ACCUMULATOR_CARRY;
    uint32_t where_halved = carries - packed->halves; // 63, which covers any period
    packed->accumulators += 2 * packed->periods - EVERY_CONTROL * TT05_ACCUMULATOR_CARRY;
    packed->accumulators -= packed->periods & where_halved;
}

static inline uint32_t shift_of(const PackedControls *packed, Tt05Word word) {
    uint32_t shifts = packed->shifts + (packed->halves & packed->can_halve);
    return (shifts >> 8 * (word - TT05_CUTOFF)) % 32;
}

// ~x >> shift is -1 - (x >> shift); taking the 1 off first makes the chain shorter.
static inline int32_t add_inverse(int32_t sum, int32_t x, uint32_t shift) {
    return sum - 1 - (x >> shift);
}
