// Where an oscillator goes, many steps at a time.
//
// Leave out the low bits of the phase, which no step changes, and a tone's cycle is a row of pairs
// of places. It visits both places of a slow pair and only the first of any other. In an aligned
// span of pairs the keys are evenly spaced, so one division counts the slow ones; and in a group
// of eight pairs that count also tells which they are.
#pragma once

#include "chip/pwl/pwl.h"

enum {
    PHASE_COUNT = PWL_PHASE_MAX + 1,
    GROUP_BITS = 3,
    GROUP_PAIRS = 1 << GROUP_BITS,
    GROUP_PLACES = 2 * GROUP_PAIRS,
};

// The places visited in a group, by [is_pwl][number of slow pairs]. Zeros follow each list, enough
// to load a vector from anywhere in it.
extern const uint16_t pwl_group_visits[2][GROUP_PAIRS + 1][2 * GROUP_PLACES];
// The same lists, with a bit for each place.
extern const uint16_t pwl_group_visit_bits[2][GROUP_PAIRS + 1];
extern const uint8_t pwl_reversed_bytes[256];

typedef struct {
    bool is_noise;
    bool is_pwl;
    unsigned wait_bits;  // it steps every 2^wait_bits samples
    unsigned step_exp;   // a small step is 2^step_exp
    unsigned slow_limit; // a place is slow if its key is below this
} Oscillator;

static inline Oscillator oscillator_of(const PwlChannel *channel) {
    PwlWaveform waveform = pwl_mode_unpack(channel->mode).waveform;
    PwlPeriod period = pwl_period_unpack(channel->f_period);
    unsigned exponent = waveform == PWL_WAVE_NOISE ? period.exponent + 6 : period.exponent;
    return (Oscillator){
        .is_noise = waveform == PWL_WAVE_NOISE,
        .is_pwl = waveform == PWL_WAVE_PWL,
        .wait_bits = exponent > 3 ? exponent - 3 : 0,
        .step_exp = exponent > 3 ? 0 : 3 - exponent,
        .slow_limit = 2 * period.mantissa,
    };
}

// The samples from `counter` on that come before the next one in which it is due.
static inline unsigned oscillator_wait(Oscillator oscillator, unsigned counter) {
    return ~counter & ((1U << oscillator.wait_bits) - 1);
}

// The steps that it takes in `count` samples from `counter` on.
static inline uint64_t oscillator_steps(Oscillator oscillator, unsigned counter, uint64_t count) {
    return ((counter & ((1U << oscillator.wait_bits) - 1)) + count) >> oscillator.wait_bits;
}

// Stores the phase that a run of samples ends on, and whether the run's last sample wrapped.
static inline void oscillator_finish(PwlChip *chip, unsigned index, Oscillator oscillator,
                                     unsigned last_counter, unsigned phase) {
    chip->channels[index].phase = (uint16_t)phase;
    if (!oscillator.is_noise) {
        // Only a wrap leads to the first place of a cycle.
        bool is_first_place = phase >> oscillator.step_exp == 0;
        chip->wrapped = oscillator_wait(oscillator, last_counter) == 0 && is_first_place;
    }
}

// Tones

// The phases covered by 2^bits pairs.
static inline unsigned tone_span_width(Oscillator tone, unsigned bits) {
    return 2U << (bits + tone.step_exp);
}

// Among the 2^bits pairs from phase `start`, a multiple of their width. A span is at least a group
// and at most half a cycle.
static inline unsigned tone_slow_pairs(Oscillator tone, unsigned start, unsigned bits) {
    if (tone.is_pwl) {
        unsigned key = pwl_bits(start, 10, 0) + (pwl_bits(start, 11, 11) << tone.step_exp);
        unsigned room = tone.slow_limit > key ? tone.slow_limit - key : 0;
        unsigned count = (room + tone_span_width(tone, 0) - 1) >> (tone.step_exp + 1);
        return count < 1U << bits ? count : 1U << bits;
    }
    unsigned key = (unsigned)pwl_reversed_bytes[pwl_bits(start, 11, 4)] << tone.step_exp;
    return (tone.slow_limit + (2048U >> bits) - 1 - key) >> (11 - bits);
}

typedef struct {
    unsigned start; // the first phase of the group
    unsigned visit; // how many steps into the group
} TonePlace;

// A write can leave the phase on a place that is never visited. It then counts as the first place
// of its pair, which leads to the same next one.
static inline TonePlace tone_place_of(Oscillator tone, unsigned phase) {
    unsigned start = phase & -tone_span_width(tone, GROUP_BITS);
    unsigned slow_pairs = tone_slow_pairs(tone, start, GROUP_BITS);
    unsigned place = (phase - start) >> tone.step_exp;
    unsigned visited = pwl_bits(pwl_group_visit_bits[tone.is_pwl][slow_pairs], place, 0);
    return (TonePlace){start, (unsigned)__builtin_popcount(visited) - 1};
}

static inline unsigned tone_fixed_bits(Oscillator tone, unsigned phase) {
    return phase & ((1U << tone.step_exp) - 1);
}

// The phase after one or more steps of a tone that has no slow place.
static inline unsigned tone_after_double_steps(Oscillator tone, unsigned phase, uint64_t steps) {
    unsigned pair_start = phase & ~(1U << tone.step_exp);
    return (pair_start + (unsigned)steps * tone_span_width(tone, 0)) % PHASE_COUNT;
}

// The phase after any number of steps, in a time that does not grow with it.
unsigned pwl_tone_after(Oscillator tone, unsigned phase, uint64_t steps);
// The number of the next step that wraps, from 1.
unsigned pwl_tone_steps_to_wrap(Oscillator tone, unsigned phase);

// Noise

// The phase after one step. `high` is the long noise's upper bits, or NULL for short noise.
static inline unsigned noise_after(Oscillator noise, unsigned phase, uint16_t *high) {
    unsigned key = pwl_reversed_bytes[pwl_bits(phase, 11, 4)] |
                   (unsigned)pwl_reversed_bytes[pwl_bits(phase, 3, 1)] << 3;
    // All ones if this step only lingers. Noise would defeat branch prediction.
    unsigned lingers = -((unsigned)(key < noise.slow_limit) & ~phase);
    unsigned bits = phase >> 1;
    unsigned feedback;
    if (high == NULL) {
        feedback = (bits >> 10) ^ (pwl_bits(bits, 8, 8) | (pwl_bits(bits, 9, 0) == 0));
    } else {
        bits += 2048U * *high;
        feedback = (bits >> 17) ^ (pwl_bits(bits, 6, 6) | (pwl_bits(bits, 16, 0) == 0));
        *high = (uint16_t)((*high & lingers) | (pwl_bits(bits, 16, 10) & ~lingers));
    }
    return ((phase + 1) & lingers) | (2 * pwl_bits(2 * bits + feedback, 10, 0) & ~lingers);
}

static inline uint16_t *noise_high_of(PwlChip *chip, unsigned index) {
    return pwl_channel_has_long_noise(index) ? &chip->noise_high : NULL;
}
