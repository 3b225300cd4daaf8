// The plain model, in the order of "One sample" in docs/maintainers/chips/pwl.md. It is the
// standard that the fast path is held to, so it borrows nothing from it and is written only to be
// read.
#include "chip/pwl/pwl.h"

#include "base/numbers.h"

enum { CYCLE = 4096, HALF_CYCLE = 2048, SUB_CHANNEL_COUNT = 2 };

// A signed >> in C need not round down.
static int shift_down(int value, unsigned bits) {
    return value >= 0 ? value >> bits : ~(~value >> bits);
}

static int clear_low_bits(int value, unsigned bits) {
    return shift_down(value, bits) * (1 << bits);
}

static int saturate(int value) {
    return clamp_int(value, -1024, 1023);
}

static bool low_bits_are_ones(unsigned value, unsigned count) {
    unsigned ones = (1U << count) - 1;
    return (value & ones) == ones;
}

static unsigned reverse_bits(unsigned value, unsigned count) {
    unsigned reversed = 0;
    for (unsigned i = 0; i < count; i++) {
        reversed = 2 * reversed + pwl_bit(value, i);
    }
    return reversed;
}

// 1. Oscillator

typedef struct {
    unsigned wait_bits; // it is due when this many low bits of the counter are all ones
    unsigned step_exp;  // a small step is 2^step_exp
} Pace;

static Pace pace_of(PwlWaveform waveform, unsigned exponent) {
    if (waveform == PWL_WAVE_NOISE) {
        return (Pace){.wait_bits = exponent + 3};
    }
    return exponent <= 3 ? (Pace){.step_exp = 3 - exponent} : (Pace){.wait_bits = exponent - 3};
}

static bool is_slow_place(unsigned phase, PwlWaveform waveform, Pace pace, unsigned mantissa) {
    unsigned s = pace.step_exp;
    unsigned key = waveform == PWL_WAVE_PWL
                       ? (pwl_bits(phase, 10, s + 1) << (s + 1)) + (pwl_bits(phase, 11, 11) << s)
                       : (reverse_bits(pwl_bits(phase, 11, 1), 11) << s) % HALF_CYCLE;
    return key < 2 * mantissa;
}

// The whole shift register after one shift. Its low 11 bits live in the phase.
static unsigned shifted_noise(unsigned bits, bool is_long) {
    bool feedback = is_long ? pwl_bit(bits, 17) != (pwl_bit(bits, 6) || pwl_bits(bits, 16, 0) == 0)
                            : pwl_bit(bits, 10) != (pwl_bit(bits, 8) || pwl_bits(bits, 9, 0) == 0);
    return 2 * bits + feedback;
}

static unsigned pending_noise(PwlChip *chip, unsigned index, bool is_slow, bool is_due) {
    unsigned phase = chip->channels[index].phase;
    if (is_slow && !pwl_bit(phase, 0)) {
        return phase + 1;
    }
    bool is_long = pwl_channel_has_long_noise(index);
    unsigned bits = shifted_noise(2048U * chip->noise_high + pwl_bits(phase, 11, 1), is_long);
    if (is_long && is_due) {
        chip->noise_high = (uint16_t)pwl_bits(bits, 17, 11);
    }
    return 2 * pwl_bits(bits, 10, 0);
}

// Moves one oscillator on and returns its pending phase.
static unsigned step_oscillator(PwlChip *chip, unsigned index) {
    PwlChannel *channel = &chip->channels[index];
    PwlMode mode = pwl_mode_unpack(channel->mode);
    PwlPeriod period = pwl_period_unpack(channel->f_period);
    Pace pace = pace_of(mode.waveform, period.exponent);
    unsigned phase = channel->phase;
    bool is_due = low_bits_are_ones(chip->counter, pace.wait_bits);
    bool is_slow = is_slow_place(phase, mode.waveform, pace, period.mantissa);

    unsigned pending;
    if (mode.waveform == PWL_WAVE_NOISE) {
        pending = pending_noise(chip, index, is_slow, is_due);
    } else {
        unsigned small_steps = is_slow || pwl_bit(phase, pace.step_exp) ? 1 : 2;
        pending = phase + (small_steps << pace.step_exp);
    }
    bool wraps = pending >= CYCLE;
    pending %= CYCLE;

    bool syncs = chip->wrapped && pwl_mode_syncs(mode);
    if (syncs) {
        pending = mode.osc_sync == PWL_SYNC_HARD ? PWL_PHASE_MAX : PWL_PHASE_MAX - phase;
    }
    if (syncs || is_due) {
        channel->phase = (uint16_t)pending;
    }
    if (mode.waveform != PWL_WAVE_NOISE) {
        chip->wrapped = syncs || (is_due && wraps);
    }
    return pending;
}

// 2. Waveform

static unsigned detune_offset(unsigned counter, unsigned exponent) {
    if (exponent == 0) {
        return 0;
    }
    unsigned offset = counter >> (13 - exponent);
    return exponent == 8 ? (offset & ~1U) | pwl_bit(counter, 21) : offset;
}

static unsigned position_of(const PwlChip *chip, unsigned index, unsigned sub, unsigned pending) {
    unsigned phase = chip->channels[index].phase;
    PwlMode mode = pwl_mode_unpack(chip->channels[index].mode);
    bool has_stereo_pos = pwl_cfg_unpack(chip->cfg).stereo_pos_en;
    unsigned multipliers = has_stereo_pos ? 0 : mode.freq_mults;

    if (sub == 0 && pwl_bit(multipliers, 0)) {
        return (phase + (mode.detune_5th ? 4 : 2) * pending) % CYCLE;
    }
    unsigned exponent = mode.detune_exp + (sub == 0 && mode.detune_5th);
    unsigned offset = sub == 0 && multipliers != 0 ? 0 : detune_offset(chip->counter, exponent);
    bool trades = has_stereo_pos && mode.freq_mults <= 4 && pwl_bit(chip->counter, 0);
    bool goes_up = (sub == 1) != trades;
    unsigned position = goes_up ? phase + offset : phase - offset - 1;
    return (sub == 1 ? position << pwl_bits(multipliers, 2, 1) : position) % CYCLE;
}

static int pwm_shift(const PwlChannel *channel) {
    return 4 * channel->pwm_offset - 1024;
}

static int sloped_shape(const PwlChannel *channel, int position) {
    bool is_rising = position < HALF_CYCLE;
    int triangle = (is_rising ? position : PWL_PHASE_MAX - position) + pwm_shift(channel);
    unsigned slope = is_rising ? channel->slope_r : channel->slope_f;
    int steep = (triangle < 1023 ? triangle : 1023) * (1 << pwl_bits(slope, 7, 4));
    int knee = 32 * (int)pwl_bits(slope, 3, 0);
    return saturate(steep + clamp_int(steep, -knee, knee));
}

static int orion_shape(const PwlChannel *channel, int position) {
    static const unsigned source_of_bit[] = {
        [10] = 11, [9] = 9, [8] = 8, [7] = 11, [6] = 10, [5] = 6, [4] = 8, [3] = 7};
    int shift = position < HALF_CYCLE ? pwm_shift(channel) : -pwm_shift(channel) - 1;
    unsigned shifted = (unsigned)(position + shift) % CYCLE;
    unsigned shuffled = 0;
    for (unsigned bit = 3; bit <= 10; bit++) {
        shuffled |= pwl_place(pwl_bit(shifted, source_of_bit[bit]), bit, bit);
    }
    unsigned sum = 3 * ((shuffled & (8U * channel->slope_f)) + 32U * channel->slope_r);
    return (int)pwl_bits(sum, 9, 0) - (pwl_bit(sum, 10) ? 1024 : 0);
}

// Before 4-bit mode, which depends on how the wave is mixed.
static int wave_of(const PwlChip *chip, unsigned index, unsigned sub, unsigned pending) {
    const PwlChannel *channel = &chip->channels[index];
    int position = (int)position_of(chip, index, sub, pending);
    return pwl_mode_unpack(channel->mode).waveform == PWL_WAVE_ORION
               ? orion_shape(channel, position)
               : sloped_shape(channel, position);
}

static int apply_four_bit(const PwlChannel *channel, int wave) {
    bool is_four_bit = pwl_mode_unpack(channel->mode).osc_sync == PWL_SYNC_FOUR_BIT;
    return is_four_bit ? clear_low_bits(wave, 7) : wave;
}

// 3. Volume and mix

static int ceiling_of(const PwlChip *chip, unsigned index, unsigned sub) {
    static const int halves_by_position[SUB_CHANNEL_COUNT][8] = {
        {2, 2, 2, 1, 0, 2, 2, 1},
        {0, 1, 2, 2, 2, 1, 2, 2},
    };
    const PwlChannel *channel = &chip->channels[index];
    unsigned position = pwl_mode_unpack(channel->mode).freq_mults;
    int halves = pwl_cfg_unpack(chip->cfg).stereo_pos_en ? halves_by_position[sub][position] : 2;
    return 16 * channel->amp * halves / 2;
}

static int clip(int wave, int ceiling, unsigned shift) {
    if (wave > ceiling) {
        return ceiling >> shift;
    }
    return wave < -ceiling ? -(ceiling >> shift) : shift_down(wave, shift);
}

typedef struct {
    int of[PWL_CHANNEL_COUNT][SUB_CHANNEL_COUNT];
} Waves;

// What one sub-channel adds to the mix. A common saturation counts as its second term.
static int share_of(const PwlChip *chip, const Waves *waves, unsigned index, unsigned sub) {
    int wave = apply_four_bit(&chip->channels[index], waves->of[index][sub]);
    int ceiling = ceiling_of(chip, index, sub);
    if (!pwl_mode_unpack(chip->channels[0].mode).common_sat) {
        return clip(wave, ceiling, 4);
    }
    bool is_stereo = pwl_cfg_unpack(chip->cfg).stereo_en;
    bool is_first = index == 0 && (is_stereo || sub == 0);
    bool is_second = is_stereo ? index == 1 : index == 0 && sub == 1;
    if (is_second) {
        int first = waves->of[0][is_stereo ? sub : 0];
        return clip(saturate(clear_low_bits(first, 4) + wave), ceiling, 3);
    }
    return is_first ? 0 : clip(wave, ceiling, 4);
}

static int16_t sigma_delta(int idle_level, int sum, uint8_t *remainder) {
    int total = 16 * idle_level + sum + *remainder;
    *remainder = (uint8_t)(total % 16);
    return (int16_t)(total / 16);
}

static void mix(PwlChip *chip, const Waves *waves, int16_t *left, int16_t *right) {
    int sums[SUB_CHANNEL_COUNT] = {0};
    for (unsigned index = 0; index < PWL_CHANNEL_COUNT; index++) {
        for (unsigned sub = 0; sub < SUB_CHANNEL_COUNT; sub++) {
            sums[sub] += share_of(chip, waves, index, sub);
        }
    }
    if (pwl_cfg_unpack(chip->cfg).stereo_en) {
        *left = sigma_delta(PWL_IDLE_LEVEL_STEREO, sums[0], &chip->remainders[0]);
        *right = sigma_delta(PWL_IDLE_LEVEL_STEREO, sums[1], &chip->remainders[1]);
    } else {
        *left = sigma_delta(PWL_IDLE_LEVEL_MONO, sums[0] + sums[1], &chip->remainders[1]);
        *right = *left;
    }
}

// 4. Sweep

static bool is_sweep_due(unsigned counter, unsigned rate, unsigned first_slow_rate) {
    return rate == PWL_SWEEP_FASTEST ||
           (rate >= first_slow_rate &&
            low_bits_are_ones(counter >> first_slow_rate, rate - first_slow_rate + 1));
}

static void step_toward(uint16_t *value, unsigned goal) {
    *value = (uint16_t)(*value + (*value < goal) - (*value > goal));
}

static void step_sweep(PwlChip *chip) {
    unsigned counter = chip->counter;
    PwlChannel *channel = &chip->channels[pwl_bits(counter, 1, 0)];
    PwlSweepPa pa = pwl_sweep_pa_unpack(channel->sweep_pa);
    PwlSweepWs ws = pwl_sweep_ws_unpack(channel->sweep_ws);
    unsigned turn = pwl_bits(counter, 4, 2);

    if (turn % 2 == 0) {
        if (is_sweep_due(counter, pa.period_rate, PWL_SWEEP_FIRST_SLOW_PERIOD_RATE)) {
            step_toward(&channel->f_period, pa.period_down ? 0 : PWL_F_PERIOD_MAX);
        }
    } else if (turn == PWL_PWM_OFFSET_TURN) {
        if (is_sweep_due(counter, ws.pwm_rate, PWL_SWEEP_FIRST_SLOW_RATE)) {
            step_toward(&channel->pwm_offset, ws.pwm_down ? 0 : PWL_PWM_OFFSET_MAX);
        }
    } else if (turn == PWL_AMP_TURN) {
        if (is_sweep_due(counter, pa.amp_rate, PWL_SWEEP_FIRST_SLOW_RATE)) {
            step_toward(&channel->amp, PWL_AMP_PER_TARGET * pa.amp_target);
        }
    } else if (is_sweep_due(counter, ws.slope_rate, PWL_SWEEP_FIRST_SLOW_RATE)) {
        if (turn == PWL_SLOPE_R_TURN && ws.slope_dir != PWL_SLOPES_FALLING_ONLY) {
            step_toward(&channel->slope_r, ws.slope_down ? 0 : PWL_SLOPE_MAX);
        } else if (turn != PWL_SLOPE_R_TURN && ws.slope_dir != PWL_SLOPES_RISING_ONLY) {
            bool goes_down = ws.slope_down != (ws.slope_dir == PWL_SLOPES_OPPOSED);
            step_toward(&channel->slope_f, goes_down ? 0 : PWL_SLOPE_MAX);
        }
    }
}

void pwl_render_reference(void *state, int16_t *left, int16_t *right, size_t count) {
    PwlChip *chip = state;
    for (size_t i = 0; i < count; i++) {
        Waves waves;
        for (unsigned index = 0; index < PWL_CHANNEL_COUNT; index++) {
            unsigned pending = step_oscillator(chip, index);
            for (unsigned sub = 0; sub < SUB_CHANNEL_COUNT; sub++) {
                waves.of[index][sub] = wave_of(chip, index, sub, pending);
            }
        }
        mix(chip, &waves, &left[i], &right[i]);
        step_sweep(chip);
        chip->counter = (chip->counter + 1) & PWL_COUNTER_MAX;
    }
}
