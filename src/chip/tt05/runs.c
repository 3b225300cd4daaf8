// The fast path. Phases move and sweeps step on few samples: these events go to the plain model.
// In the run between two of them only the filter and its controls need work on every sample, and
// the counters can jump.
#include "chip/tt05/model.h"

enum { RUN_MAX = 512 };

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

// How many samples, up to `count`, come before the next event.
static size_t run_length(const Tt05 *chip, size_t count) {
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

static void jump_counters(Tt05 *chip, size_t count) {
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

static PackedControls pack_controls(const Tt05 *chip) {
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

static void unpack_controls(Tt05 *chip, PackedControls packed) {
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

// ~x >> shift is -1 - (x >> shift); taking the 1 off first makes the chain shorter.
static inline int32_t add_inverse(int32_t sum, int32_t x, uint32_t shift) {
    return sum - 1 - (x >> shift);
}

static void run_filter(Tt05 *chip, int32_t *outputs, size_t count) {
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

// Apart from the filter's loop, so that the compiler can make vector code of it.
static void write_pins(const int32_t *outputs, uint16_t sample, int16_t *restrict left,
                       int16_t *restrict right, size_t count) {
    for (size_t i = 0; i < count; i++, sample++) {
        left[i] = tt05_pulse_clocks(outputs[i], tt05_dither(sample));
        right[i] = tt05_sample_pins(outputs[i]);
    }
}

void tt05_render_in_runs(void *state, int16_t *left, int16_t *right, size_t count) {
    Tt05 *chip = state;
    int32_t outputs[RUN_MAX];
    for (size_t done = 0; done < count;) {
        size_t length = run_length(chip, min_size(count - done, RUN_MAX));
        if (length == 0) {
            length = 1;
            tt05_render_reference(chip, left + done, right + done, length);
        } else {
            run_filter(chip, outputs, length);
            write_pins(outputs, chip->sample, left + done, right + done, length);
            jump_counters(chip, length);
        }
        done += length;
    }
}
