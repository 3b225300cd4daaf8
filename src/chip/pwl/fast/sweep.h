// Sweeps as timetables: when a register next moves, and where it stands after any time.
#pragma once

#include "chip/pwl/pwl.h"

typedef struct {
    unsigned value;
    unsigned goal;
    unsigned interval_bits; // it steps every 2^interval_bits samples; 0 for never
    unsigned turn;          // after the sample in which that many low bits of the counter are this
} Sweep;

// `turn` is the register's place in a round of 2^round_bits samples. The first slow rate has the
// same number as round_bits, and a slow sweep steps in the last round of its interval.
static inline Sweep sweep_make(unsigned value, unsigned goal, unsigned rate, unsigned round_bits,
                               unsigned turn) {
    if (rate < round_bits) {
        return (Sweep){value, goal, rate == PWL_SWEEP_FASTEST ? round_bits : 0, turn};
    }
    return (Sweep){value, goal, rate + 1, (2U << rate) - (1U << round_bits) + turn};
}

static inline Sweep sweep_of_period(const PwlChip *chip, unsigned index) {
    PwlSweepPa pa = pwl_sweep_pa_unpack(chip->channels[index].sweep_pa);
    return sweep_make(chip->channels[index].f_period, pa.period_down ? 0 : PWL_F_PERIOD_MAX,
                      pa.period_rate, PWL_SWEEP_FIRST_SLOW_PERIOD_RATE, index);
}

static inline Sweep sweep_of_amp(const PwlChip *chip, unsigned index) {
    PwlSweepPa pa = pwl_sweep_pa_unpack(chip->channels[index].sweep_pa);
    return sweep_make(chip->channels[index].amp, PWL_AMP_PER_TARGET * pa.amp_target, pa.amp_rate,
                      PWL_SWEEP_FIRST_SLOW_RATE, PWL_CHANNEL_COUNT * PWL_AMP_TURN + index);
}

static inline Sweep sweep_of_pwm_offset(const PwlChip *chip, unsigned index) {
    PwlSweepWs ws = pwl_sweep_ws_unpack(chip->channels[index].sweep_ws);
    return sweep_make(chip->channels[index].pwm_offset, ws.pwm_down ? 0 : PWL_PWM_OFFSET_MAX,
                      ws.pwm_rate, PWL_SWEEP_FIRST_SLOW_RATE,
                      PWL_CHANNEL_COUNT * PWL_PWM_OFFSET_TURN + index);
}

static inline Sweep sweep_of_slope_r(const PwlChip *chip, unsigned index) {
    PwlSweepWs ws = pwl_sweep_ws_unpack(chip->channels[index].sweep_ws);
    return sweep_make(chip->channels[index].slope_r, ws.slope_down ? 0 : PWL_SLOPE_MAX,
                      ws.slope_dir == PWL_SLOPES_FALLING_ONLY ? PWL_SWEEP_OFF : ws.slope_rate,
                      PWL_SWEEP_FIRST_SLOW_RATE, PWL_CHANNEL_COUNT * PWL_SLOPE_R_TURN + index);
}

static inline Sweep sweep_of_slope_f(const PwlChip *chip, unsigned index) {
    PwlSweepWs ws = pwl_sweep_ws_unpack(chip->channels[index].sweep_ws);
    bool goes_down = ws.slope_down != (ws.slope_dir == PWL_SLOPES_OPPOSED);
    return sweep_make(chip->channels[index].slope_f, goes_down ? 0 : PWL_SLOPE_MAX,
                      ws.slope_dir == PWL_SLOPES_RISING_ONLY ? PWL_SWEEP_OFF : ws.slope_rate,
                      PWL_SWEEP_FIRST_SLOW_RATE, PWL_CHANNEL_COUNT * PWL_SLOPE_F_TURN + index);
}

static inline bool sweep_is_moving(Sweep sweep) {
    return sweep.interval_bits != 0 && sweep.value != sweep.goal;
}

// How many of `limit` samples from `counter` on have the register as it is now. At least one.
static inline uint64_t sweep_steady_samples(Sweep sweep, unsigned counter, uint64_t limit) {
    if (!sweep_is_moving(sweep)) {
        return limit;
    }
    unsigned count = ((sweep.turn - counter) & ((1U << sweep.interval_bits) - 1)) + 1;
    return count < limit ? count : limit;
}

// The register after `count` samples from `counter` on.
static inline uint16_t sweep_after(Sweep sweep, unsigned counter, uint64_t count) {
    if (!sweep_is_moving(sweep)) {
        return (uint16_t)sweep.value;
    }
    unsigned since_turn = (counter - sweep.turn - 1) & ((1U << sweep.interval_bits) - 1);
    uint64_t steps = (since_turn + count) >> sweep.interval_bits;
    bool rises = sweep.value < sweep.goal;
    unsigned distance = rises ? sweep.goal - sweep.value : sweep.value - sweep.goal;
    unsigned moved = steps < distance ? (unsigned)steps : distance;
    return (uint16_t)(rises ? sweep.value + moved : sweep.value - moved);
}

// Runs a channel's sweeps for `count` samples, except that of f_period, which the oscillator runs.
static inline void sweep_wave_registers(PwlChip *chip, unsigned index, uint64_t count) {
    PwlChannel *channel = &chip->channels[index];
    channel->amp = sweep_after(sweep_of_amp(chip, index), chip->counter, count);
    if (channel->sweep_ws != 0) {
        channel->pwm_offset = sweep_after(sweep_of_pwm_offset(chip, index), chip->counter, count);
        channel->slope_r = sweep_after(sweep_of_slope_r(chip, index), chip->counter, count);
        channel->slope_f = sweep_after(sweep_of_slope_f(chip, index), chip->counter, count);
    }
}

// Whether amp is 0 and will stay there.
static inline bool sweep_leaves_silent(const PwlChip *chip, unsigned index) {
    return chip->channels[index].amp == 0 && !sweep_is_moving(sweep_of_amp(chip, index));
}
