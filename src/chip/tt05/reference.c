// The plain model: one sample at a time, in the steps that docs/maintainers/chips/tt05.md lists.
#include "chip/tt05/model.h"

// The octave divider: octave k fires once in 2^k samples, and no two above 0 fire together.
static bool is_due(const Tt05 *chip, int octave) {
    return octave == 0 || chip->sample % (1 << octave) == (1 << (octave - 1)) - 1;
}

static int shift_of(const Tt05 *chip, Tt05Word word) {
    return tt05_shift(chip->words[word], chip->controls[word - TT05_CUTOFF].half);
}

int32_t tt05_oscillator_input(const Tt05 *chip, int oscillator) {
    static const int16_t levels[4][4] = {
        [TT05_WAVE_PULSE] = {-3, 1, 1, 1},
        [TT05_WAVE_SQUARE] = {-2, -2, 2, 2},
        [TT05_WAVE_NOISE] = {-3, -1, 1, 3},
        [TT05_WAVE_SAW] = {-3, -1, 1, 3},
    };
    Tt05Wave wave = tt05_cfg_wave(chip->cfg, oscillator);
    return levels[wave][chip->oscillators[oscillator].phase] * 16384;
}

// A stopped oscillator still adds its level.
void tt05_feed_filter(Tt05 *chip) {
    for (int i = 0; i < TT05_OSCILLATOR_COUNT; i++) {
        int32_t input = tt05_oscillator_input(chip, i) >> shift_of(chip, TT05_VOLUME);
        if (tt05_cfg_route(chip->cfg, i) == TT05_ROUTE_SECOND_ORDER) {
            chip->filter.v = tt05_clamp(chip->filter.v + input);
        } else {
            chip->filter.y = tt05_clamp(chip->filter.y + input);
        }
    }
}

static void step_oscillator(Tt05 *chip, int index) {
    Tt05Oscillator *oscillator = &chip->oscillators[index];
    uint16_t period = chip->words[TT05_PERIOD_1 + index];
    int exponent = tt05_period_exponent(period);
    if (exponent == TT05_EXPONENT_STOPPED || !is_due(chip, exponent)) {
        return;
    }
    if (oscillator->left < TT05_TICK) {
        oscillator->left += (uint16_t)(TT05_PERIOD_PER_OCTAVE + tt05_period_mantissa(period));
        bool is_noise = tt05_cfg_wave(chip->cfg, index) == TT05_WAVE_NOISE;
        oscillator->phase = (uint16_t)((is_noise ? chip->noise ^ 2 : oscillator->phase + 1) % 4);
    }
    oscillator->left -= TT05_TICK;
}

void tt05_step_control(Tt05 *chip, Tt05Word word) {
    Tt05Control *control = &chip->controls[word - TT05_CUTOFF];
    int period = tt05_control_period(chip->words[word]);
    control->half = control->accumulator >= TT05_ACCUMULATOR_CARRY;
    int gain = control->half ? period : 2 * period;
    control->accumulator = (uint8_t)(control->accumulator + gain - TT05_ACCUMULATOR_CARRY);
}

// Here and in the cutoff step the hardware negates by inverting the bits.
void tt05_damp_filter(Tt05 *chip) {
    int shift = TT05_FILTER_SHIFT + shift_of(chip, TT05_DAMPING);
    chip->filter.v = tt05_clamp(chip->filter.v + (~chip->filter.v >> shift));
}

// Only the upward limit of a control ignores the hidden bits.
static bool sweep_is_at_limit(const Tt05 *chip, Tt05Word word) {
    if (tt05_sweep_is_downward(chip->sweeps[word])) {
        return chip->words[word] == 0;
    }
    int top = word < TT05_CUTOFF ? TT05_WORD_MAX : TT05_CONTROL_MAX;
    return (chip->words[word] & top) == top;
}

static void step_sweep(Tt05 *chip, Tt05Word word) {
    uint8_t sweep = chip->sweeps[word];
    int exponent = tt05_sweep_exponent(sweep);
    if (exponent == TT05_EXPONENT_STOPPED || !is_due(chip, exponent + TT05_SWEEP_OCTAVES)) {
        return;
    }
    if (chip->sweep_waits[word] > 0) {
        chip->sweep_waits[word]--;
        return;
    }
    chip->sweep_waits[word] = (uint8_t)(7 + tt05_sweep_mantissa(sweep));
    if (!sweep_is_at_limit(chip, word)) {
        int step = tt05_sweep_is_downward(sweep) ? -1 : 1;
        chip->words[word] = (uint16_t)(chip->words[word] + step);
    }
}

void tt05_turn_filter(Tt05 *chip) {
    int shift = TT05_FILTER_SHIFT + shift_of(chip, TT05_CUTOFF);
    chip->filter.y = tt05_clamp(chip->filter.y + (chip->filter.v >> shift));
    chip->filter.v = tt05_clamp(chip->filter.v + (~chip->filter.y >> shift));
}

static void advance(Tt05 *chip) {
    int feedback = (chip->noise ^ chip->noise >> (TT05_NOISE_BITS - 1)) & 1;
    chip->noise = (uint16_t)((chip->noise << 1 | feedback) & TT05_NOISE_MASK);
    chip->sample++;
}

void tt05_render_reference(void *state, int16_t *left, int16_t *right, size_t count) {
    Tt05 *chip = state;
    for (size_t i = 0; i < count; i++) {
        tt05_feed_filter(chip);
        for (int oscillator = 0; oscillator < TT05_OSCILLATOR_COUNT; oscillator++) {
            step_oscillator(chip, oscillator);
        }
        for (Tt05Word word = TT05_CUTOFF; word < TT05_WORD_COUNT; word++) {
            tt05_step_control(chip, word);
        }
        tt05_damp_filter(chip);
        for (Tt05Word word = 0; word < TT05_WORD_COUNT; word++) {
            step_sweep(chip, word);
        }
        tt05_turn_filter(chip);
        left[i] = tt05_pulse_clocks(chip->filter.y, tt05_dither(chip->sample));
        right[i] = tt05_sample_pins(chip->filter.y);
        advance(chip);
    }
}
