// Sweeps as timetables: when a register next moves, and where it stands after any time.
#pragma once

#include "chip/pwl/pwl.h"

typedef struct {
    uint16_t *value;
    unsigned goal;
    unsigned interval_bits; // it steps every 2^interval_bits samples; 0 for never
    unsigned turn;          // after the sample in which that many low bits of the counter are this
} Sweep;

enum { SHAPE_SWEEP_MAX = 4 };

// `turn` is the register's place in a round of 2^round_bits samples. The first slow rate has the
// same number as round_bits, and a slow sweep steps in the last round of its interval.
static inline Sweep sweep_make(uint16_t *value, unsigned goal, unsigned rate, unsigned round_bits,
                               unsigned turn) {
    if (rate < round_bits) {
        return (Sweep){value, goal, rate == PWL_SWEEP_FASTEST ? round_bits : 0, turn};
    }
    return (Sweep){value, goal, rate + 1, (2U << rate) - (1U << round_bits) + turn};
}

static inline Sweep sweep_of_period(PwlChannel *channel, unsigned index) {
    PwlSweepPa pa = pwl_sweep_pa_unpack(channel->sweep_pa);
    return sweep_make(&channel->f_period, pa.period_down ? 0 : PWL_F_PERIOD_MAX, pa.period_rate,
                      PWL_SWEEP_FIRST_SLOW_PERIOD_RATE, index);
}

static inline Sweep sweep_of_amp(PwlChannel *channel, unsigned index) {
    PwlSweepPa pa = pwl_sweep_pa_unpack(channel->sweep_pa);
    return sweep_make(&channel->amp, PWL_AMP_PER_TARGET * pa.amp_target, pa.amp_rate,
                      PWL_SWEEP_FIRST_SLOW_RATE, 4 * PWL_AMP_TURN + index);
}

static inline bool sweep_is_moving(Sweep sweep) {
    return sweep.interval_bits != 0 && *sweep.value != sweep.goal;
}

// Lists those that are moving among the sweeps of amp, pwm_offset and the slopes, and counts them.
static inline unsigned sweeps_of_shape(PwlChannel *channel, unsigned index, Sweep *sweeps) {
    unsigned count = 0;
    sweeps[count] = sweep_of_amp(channel, index);
    count += sweep_is_moving(sweeps[count]);
    if (channel->sweep_ws == 0) {
        return count;
    }
    PwlSweepWs ws = pwl_sweep_ws_unpack(channel->sweep_ws);
    unsigned round_bits = PWL_SWEEP_FIRST_SLOW_RATE;
    unsigned rising_goal = ws.slope_down ? 0 : PWL_SLOPE_MAX;
    unsigned falling_goal =
        ws.slope_dir == PWL_SLOPES_OPPOSED ? PWL_SLOPE_MAX - rising_goal : rising_goal;
    sweeps[count] = sweep_make(&channel->pwm_offset, ws.pwm_down ? 0 : PWL_PWM_OFFSET_MAX,
                               ws.pwm_rate, round_bits, 4 * PWL_PWM_OFFSET_TURN + index);
    count += sweep_is_moving(sweeps[count]);
    sweeps[count] = sweep_make(&channel->slope_r, rising_goal, ws.slope_rate, round_bits,
                               4 * PWL_SLOPE_R_TURN + index);
    count += sweep_is_moving(sweeps[count]) && ws.slope_dir != PWL_SLOPES_FALLING_ONLY;
    sweeps[count] = sweep_make(&channel->slope_f, falling_goal, ws.slope_rate, round_bits,
                               4 * PWL_SLOPE_F_TURN + index);
    count += sweep_is_moving(sweeps[count]) && ws.slope_dir != PWL_SLOPES_RISING_ONLY;
    return count;
}

// How many of `limit` samples from `counter` on have the register as it is now. At least one.
static inline uint64_t sweep_steady_samples(Sweep sweep, unsigned counter, uint64_t limit) {
    if (!sweep_is_moving(sweep)) {
        return limit;
    }
    unsigned count = ((sweep.turn - counter) & ((1U << sweep.interval_bits) - 1)) + 1;
    return count < limit ? count : limit;
}

// Takes all the steps of `count` samples from `counter` on.
static inline void sweep_pass(Sweep sweep, unsigned counter, uint64_t count) {
    if (!sweep_is_moving(sweep)) {
        return;
    }
    unsigned since_turn = (counter - sweep.turn - 1) & ((1U << sweep.interval_bits) - 1);
    uint64_t steps = (since_turn + count) >> sweep.interval_bits;
    unsigned value = *sweep.value;
    bool rises = value < sweep.goal;
    unsigned distance = rises ? sweep.goal - value : value - sweep.goal;
    unsigned moved = steps < distance ? (unsigned)steps : distance;
    *sweep.value = (uint16_t)(rises ? value + moved : value - moved);
}

// Whether amp is 0 and will stay there. It takes a copy, as a sweep is made to be written through.
static inline bool sweep_leaves_silent(PwlChannel channel) {
    return channel.amp == 0 && !sweep_is_moving(sweep_of_amp(&channel, 0));
}
