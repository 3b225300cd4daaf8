// Telling when the chip has come to rest, and moving it through time while it is.
#include "chip/tt05/model.h"

#include <stdlib.h>

enum {
    REST_OFFSET_MAX = TT05_FULL_SCALE / 1024, // -60 dB: the most that putting it to sleep may step
    NOISE_PERIOD = TT05_NOISE_MASK,
    CONTROL_SETTLING = 32, // samples in which a control's accumulator finds its cycle from anywhere
};

static bool everything_is_stopped(const Tt05 *chip) {
    for (Tt05Word word = 0; word < TT05_WORD_COUNT; word++) {
        if (tt05_sweep_exponent(chip->sweeps[word]) != TT05_EXPONENT_STOPPED) {
            return false;
        }
    }
    return tt05_period_exponent(chip->words[TT05_PERIOD_1]) == TT05_EXPONENT_STOPPED &&
           tt05_period_exponent(chip->words[TT05_PERIOD_2]) == TT05_EXPONENT_STOPPED;
}

// Without a mantissa the accumulator never rises, so a control on a whole octave stops halving.
static bool may_halve(const Tt05 *chip, Tt05Word word) {
    const Tt05Control *control = &chip->controls[word - TT05_CUTOFF];
    return control->half || control->accumulator >= TT05_ACCUMULATOR_CARRY ||
           tt05_control_mantissa(chip->words[word]) != 0;
}

// `halves` has a bit for each control.
static bool filter_stands_still(const Tt05 *chip, unsigned halves) {
    Tt05 trial = *chip;
    for (Tt05Word word = TT05_CUTOFF; word < TT05_WORD_COUNT; word++) {
        unsigned index = word - TT05_CUTOFF;
        trial.controls[index].half = (halves >> index & 1) && may_halve(chip, word);
    }
    tt05_feed_filter(&trial);
    tt05_damp_filter(&trial);
    tt05_turn_filter(&trial);
    return trial.filter.y == chip->filter.y && trial.filter.v == chip->filter.v;
}

bool tt05_is_at_rest(const void *state) {
    const Tt05 *chip = state;
    if (!everything_is_stopped(chip) || abs(chip->filter.y) > REST_OFFSET_MAX) {
        return false;
    }
    for (unsigned halves = 0; halves < 1U << TT05_CONTROL_COUNT; halves++) {
        if (!filter_stands_still(chip, halves)) {
            return false;
        }
    }
    return true;
}

static void skip_control(Tt05 *chip, Tt05Word word, uint64_t count) {
    if (count > CONTROL_SETTLING) {
        uint64_t period = (uint64_t)tt05_control_period(chip->words[word]);
        count = CONTROL_SETTLING + (count - CONTROL_SETTLING) % period;
    }
    for (uint64_t i = 0; i < count; i++) {
        tt05_step_control(chip, word);
    }
}

void tt05_skip(void *state, uint64_t count) {
    Tt05 *chip = state;
    for (Tt05Word word = TT05_CUTOFF; word < TT05_WORD_COUNT; word++) {
        skip_control(chip, word, count);
    }
    chip->noise = tt05_noise_after(chip->noise, count % NOISE_PERIOD);
    chip->sample += (uint16_t)count;
}
