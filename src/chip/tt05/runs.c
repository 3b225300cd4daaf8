// The fast path for one chip.
#include "chip/tt05/runs.h"

#include "base/vector.h"

// A counter on one octave of the divider, as it stands before the next sample.
typedef struct {
    int octave;
    size_t delay; // samples before its next tick
} Ticker;

static Ticker ticker_at(const Tt05 *chip, int octave) {
    size_t interval = (size_t)1 << octave;
    return (Ticker){octave, (interval / 2 - 1 - chip->sample) & (interval - 1)};
}

static size_t samples_before_tick(Ticker ticker, size_t ticks_to_pass) {
    return ticker.delay + (ticks_to_pass << ticker.octave);
}

static size_t ticks_within(Ticker ticker, size_t count) {
    return (count + ((size_t)1 << ticker.octave) - 1 - ticker.delay) >> ticker.octave;
}

size_t tt05_run_length(const Tt05 *chip, size_t count) {
    for (int i = 0; i < TT05_OSCILLATOR_COUNT; i++) {
        int exponent = tt05_period_exponent(chip->words[TT05_PERIOD_1 + i]);
        if (exponent != TT05_EXPONENT_STOPPED) {
            size_t ticks = chip->oscillators[i].left / TT05_TICK;
            count = min_size(count, samples_before_tick(ticker_at(chip, exponent), ticks));
        }
    }
    for (Tt05Word word = 0; word < TT05_WORD_COUNT; word++) {
        int exponent = tt05_sweep_exponent(chip->sweeps[word]);
        if (exponent != TT05_EXPONENT_STOPPED) {
            Ticker ticker = ticker_at(chip, exponent + TT05_SWEEP_OCTAVES);
            count = min_size(count, samples_before_tick(ticker, chip->sweep_waits[word]));
        }
    }
    return count;
}

// Each new bit is the one before it xor the bit that falls out, so a whole register of new bits is
// the running xor of the old ones, from the top down, on top of the old bit 0.
static uint32_t next_noise_bits(uint32_t noise) {
    uint32_t bits = noise ^ (noise & 1) << (TT05_NOISE_BITS - 1);
    bits ^= bits >> 1;
    bits ^= bits >> 2;
    bits ^= bits >> 4;
    return bits ^ bits >> 8;
}

uint16_t tt05_noise_after(uint16_t noise, size_t count) {
    uint32_t bits = noise;
    for (; count > TT05_NOISE_BITS; count -= TT05_NOISE_BITS) {
        bits = next_noise_bits(bits);
    }
    bits = bits << count | next_noise_bits(bits) >> (TT05_NOISE_BITS - count);
    return bits & TT05_NOISE_MASK;
}

void tt05_jump_counters(Tt05 *chip, size_t count) {
    for (int i = 0; i < TT05_OSCILLATOR_COUNT; i++) {
        int exponent = tt05_period_exponent(chip->words[TT05_PERIOD_1 + i]);
        if (exponent != TT05_EXPONENT_STOPPED) {
            size_t ticks = ticks_within(ticker_at(chip, exponent), count);
            chip->oscillators[i].left -= (uint16_t)(ticks * TT05_TICK);
        }
    }
    for (Tt05Word word = 0; word < TT05_WORD_COUNT; word++) {
        int exponent = tt05_sweep_exponent(chip->sweeps[word]);
        if (exponent != TT05_EXPONENT_STOPPED) {
            Ticker ticker = ticker_at(chip, exponent + TT05_SWEEP_OCTAVES);
            chip->sweep_waits[word] -= (uint8_t)ticks_within(ticker, count);
        }
    }
    chip->noise = tt05_noise_after(chip->noise, count);
    chip->sample += (uint16_t)count;
}

// The filter is one long chain of dependent steps. A predicted branch, unlike a minimum and a
// maximum, adds nothing to that chain, and the filter stays on or off a rail for many samples.
static inline int32_t clamp_by_branch(int32_t value) {
    bool is_outside = (uint32_t)(value + TT05_FULL_SCALE) >= 2 * TT05_FULL_SCALE;
    if (__builtin_expect_with_probability(is_outside, false, 0.999)) {
        return value < 0 ? -TT05_FULL_SCALE : TT05_FULL_SCALE - 1;
    }
    return value;
}

static inline void feed(Tt05Filter *filter, Tt05Route route, int32_t input) {
    if (route == TT05_ROUTE_SECOND_ORDER) {
        filter->v = clamp_by_branch(filter->v + input);
    } else {
        filter->y = clamp_by_branch(filter->y + input);
    }
}

VECTORISED static void run_filter(Tt05 *chip, int32_t *outputs, size_t count) {
    const Tt05Route route_1 = tt05_cfg_route(chip->cfg, 0);
    const Tt05Route route_2 = tt05_cfg_route(chip->cfg, 1);
    const int32_t input_1 = tt05_oscillator_input(chip, 0);
    const int32_t input_2 = tt05_oscillator_input(chip, 1);
    PackedControls controls = pack_controls(chip);
    Tt05Filter filter = chip->filter;
    for (size_t i = 0; i < count; i++) {
        feed(&filter, route_1, input_1 >> shift_of(&controls, TT05_VOLUME));
        feed(&filter, route_2, input_2 >> shift_of(&controls, TT05_VOLUME));
        step_controls(&controls);
        // Damping moves v towards zero, so it needs no clamp.
        filter.v = add_inverse(filter.v, filter.v, shift_of(&controls, TT05_DAMPING));
        uint32_t cutoff = shift_of(&controls, TT05_CUTOFF);
        filter.y = clamp_by_branch(filter.y + (filter.v >> cutoff));
        filter.v = clamp_by_branch(add_inverse(filter.v, filter.y, cutoff));
        outputs[i] = filter.y;
    }
    chip->filter = filter;
    unpack_controls(chip, controls);
}

VECTORISED void tt05_list_dither(uint16_t first_sample, int16_t *dithers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        dithers[i] = tt05_dither(first_sample++);
    }
}

VECTORISED void tt05_write_pins(const int32_t *restrict outputs, const int16_t *restrict dithers,
                                int16_t *restrict left, int16_t *restrict right, size_t count) {
    for (size_t i = 0; i < count; i++) {
        left[i] = tt05_pulse_clocks(outputs[i], dithers[i]);
        right[i] = tt05_sample_pins(outputs[i]);
    }
}

void tt05_render_in_runs(void *state, int16_t *left, int16_t *right, size_t count) {
    Tt05 *chip = state;
    int32_t outputs[RUN_MAX];
    int16_t dithers[RUN_MAX];
    for (size_t done = 0; done < count;) {
        size_t length = tt05_run_length(chip, min_size(count - done, RUN_MAX));
        if (length == 0) {
            length = 1;
            tt05_render_reference(chip, left + done, right + done, length);
        } else {
            run_filter(chip, outputs, length);
            tt05_list_dither(chip->sample, dithers, length);
            tt05_write_pins(outputs, dithers, left + done, right + done, length);
            tt05_jump_counters(chip, length);
        }
        done += length;
    }
}
