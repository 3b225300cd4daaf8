// The arithmetic that the plain model, the fast path and the test for rest have in common.
// Private to this folder.
#pragma once

#include "base/numbers.h"
#include "chip/bit_reverse.h"
#include "chip/tt05/tt05.h"

enum {
    TT05_FULL_SCALE = 1 << 19,
    TT05_SHIFT_MAX = 15,
    TT05_FILTER_SHIFT = 3,       // added to the shifts of cutoff and damping
    TT05_SWEEP_OCTAVES = 2,      // a sweep ticks this much lower than its exponent says
    TT05_TICK = 4,               // what a tick takes from an oscillator's `left`
    TT05_ACCUMULATOR_CARRY = 64, // a control's accumulator sets `half` from here up
    TT05_NOISE_BITS = 15,
    TT05_NOISE_MASK = (1 << TT05_NOISE_BITS) - 1,
};

void tt05_render_reference(void *state, int16_t *left, int16_t *right, size_t count);
void tt05_render_in_runs(void *state, int16_t *left, int16_t *right, size_t count);
void tt05_render_group(ChipGroup group, size_t count);
bool tt05_is_at_rest(const void *state);
void tt05_skip(void *state, uint64_t count);

// An oscillator's level at full volume.
int32_t tt05_oscillator_input(const Tt05 *chip, int oscillator);
// Steps 1, 4 and 6 of a sample.
void tt05_feed_filter(Tt05 *chip);
void tt05_damp_filter(Tt05 *chip);
void tt05_turn_filter(Tt05 *chip);
// Step 3, for one of cutoff, damping and volume.
void tt05_step_control(Tt05 *chip, Tt05Word word);
// The noise register `count` samples later.
uint16_t tt05_noise_after(uint16_t noise, size_t count);

static inline int32_t tt05_clamp(int32_t value) {
    return clamp_int(value, -TT05_FULL_SCALE, TT05_FULL_SCALE - 1);
}

static inline int tt05_shift(uint16_t control, int half) {
    return clamp_int(tt05_control_exponent(control) + half, 0, TT05_SHIFT_MAX);
}

// Also the number of samples after which the control's pattern of halves repeats.
static inline int tt05_control_period(uint16_t control) {
    return TT05_CONTROL_PER_OCTAVE + tt05_control_mantissa(control);
}

// Bits 14..0 of the sample number, reversed. The hardware also takes bit 14 for a sign, which is
// what makes the pin hum.
static inline int16_t tt05_dither(uint16_t sample) {
    uint16_t hum = (uint16_t)((sample & 0x4000) << 1);
    return (int16_t)(chip_reverse_15_bits(sample) - hum);
}

static inline int16_t tt05_pulse_clocks(int32_t y, int32_t dither) {
    return (int16_t)((tt05_clamp(y + dither) >> 15) + 16);
}

static inline int16_t tt05_sample_pins(int32_t y) {
    return (int16_t)((y >> 12) + 128);
}
