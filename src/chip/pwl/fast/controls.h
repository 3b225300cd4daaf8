// A channel's amp, pwm_offset and slopes in every sample of a block, in the form that waves.h uses.
#pragma once

#include "chip/pwl/fast/row.h"
#include "chip/pwl/fast/sweep.h"

// Positions have this added, which makes the fold into a triangle an absolute value.
enum { HALF_UNIT = UNIT / 2 };

typedef struct {
    Row reach; // from here on the wave is saturated; limiting to it keeps the product in 16 bits
    Row gain;
    Row knee;
} Slope;

// Rows that stand still through the block have only their first vector filled, and a mask of 0.
// Sample i is therefore found at i & mask.
typedef struct {
    size_t ceiling_mask;
    size_t shape_mask; // for all the other rows
    Row ceiling;
    Row pwm_shift;
    Slope rising;
    Slope falling;
    Row orion_offset;
    Row orion_filter;
} Controls;

ALWAYS_INLINE unsigned ceiling_for(unsigned amp) {
    return UNIT * 16 * amp;
}

ALWAYS_INLINE unsigned pwm_shift_for(unsigned pwm_offset) {
    return UNIT * (4 * pwm_offset - 1024) - HALF_UNIT;
}

// After ten doublings the smallest triangle is saturated, so more change nothing.
ALWAYS_INLINE unsigned doublings_for(unsigned slope) {
    return pwl_bits(slope, 7, 4) < 10 ? pwl_bits(slope, 7, 4) : 10;
}

ALWAYS_INLINE unsigned reach_for(unsigned slope) {
    return UNIT * 1024U >> doublings_for(slope);
}

ALWAYS_INLINE unsigned gain_for(unsigned slope) {
    return 1U << doublings_for(slope);
}

ALWAYS_INLINE unsigned knee_for(unsigned slope) {
    return UNIT * 32 * pwl_bits(slope, 3, 0);
}

ALWAYS_INLINE unsigned orion_offset_for(unsigned slope_r) {
    return 32 * slope_r;
}

ALWAYS_INLINE unsigned orion_filter_for(unsigned slope_f) {
    return 8 * slope_f;
}

// Fills `count` samples from `counter` on with a function of a swept register.
ALWAYS_INLINE void follow(Row *row, unsigned (*form)(unsigned), Sweep sweep, unsigned counter,
                          size_t count) {
    size_t at = 0;
    size_t length = count == 1 ? 1 : (size_t)sweep_steady_samples(sweep, counter, count);
    for (; at + length < count && sweep_is_moving(sweep);
         length = (size_t)1 << sweep.interval_bits) {
        fill(row->at + at, form(sweep.value), length);
        at += length;
        sweep.value = sweep.value < sweep.goal ? sweep.value + 1 : sweep.value - 1;
    }
    fill(row->at + at, form(sweep.value), count - at);
}

// The same for a register that may be written to instead.
ALWAYS_INLINE void follow_writes(Row *row, unsigned (*form)(unsigned), Sweep sweep,
                                 const PwlShapeWrites *list, unsigned counter, size_t count) {
    if (list->count == 0) {
        follow(row, form, sweep, counter, count);
        return;
    }
    enum { USUAL_GAP = 48 };
    size_t at = 0;
    for (size_t i = 0; i < list->count; i++) {
        // A sample's writes come close together, and a fixed length spares a mispredicted branch.
        fill(row->at + at, form(sweep.value), USUAL_GAP);
        if (list->writes[i].at > at + USUAL_GAP) {
            fill(row->at + at + USUAL_GAP, form(sweep.value), list->writes[i].at - at - USUAL_GAP);
        }
        at = list->writes[i].at;
        sweep.value = list->writes[i].value;
    }
    fill(row->at + at, form(sweep.value), count - at);
}

ALWAYS_INLINE void follow_slope(Slope *slope, Sweep sweep, const PwlShapeWrites *list,
                                unsigned counter, size_t count) {
    follow_writes(&slope->reach, reach_for, sweep, list, counter, count);
    follow_writes(&slope->gain, gain_for, sweep, list, counter, count);
    follow_writes(&slope->knee, knee_for, sweep, list, counter, count);
}

ALWAYS_INLINE void follow_shape(Controls *controls, const PwlChip *chip, unsigned index,
                                const PwlShapeWrites *writes, size_t count) {
    unsigned counter = chip->counter;
    Sweep rising = sweep_of_slope_r(chip, index);
    Sweep falling = sweep_of_slope_f(chip, index);
    const PwlShapeWrites *rises = &writes[PWL_SHAPE_SLOPE_R];
    const PwlShapeWrites *falls = &writes[PWL_SHAPE_SLOPE_F];
    follow_writes(&controls->pwm_shift, pwm_shift_for, sweep_of_pwm_offset(chip, index),
                  &writes[PWL_SHAPE_PWM_OFFSET], counter, count);
    if (pwl_mode_unpack(chip->channels[index].mode).waveform == PWL_WAVE_ORION) {
        follow_writes(&controls->orion_offset, orion_offset_for, rising, rises, counter, count);
        follow_writes(&controls->orion_filter, orion_filter_for, falling, falls, counter, count);
    } else {
        follow_slope(&controls->rising, rising, rises, counter, count);
        follow_slope(&controls->falling, falling, falls, counter, count);
    }
}

static inline bool moves_within(Sweep sweep, unsigned counter, size_t count) {
    return sweep_steady_samples(sweep, counter, count) < count;
}

static inline bool has_writes(const PwlShapeWrites writes[PWL_SHAPE_COUNT]) {
    return (writes[PWL_SHAPE_SLOPE_R].count | writes[PWL_SHAPE_SLOPE_F].count |
            writes[PWL_SHAPE_PWM_OFFSET].count) != 0;
}

static inline void plan_controls(Controls *controls, const PwlChip *chip, unsigned index,
                                 const PwlShapeWrites *writes, size_t count) {
    unsigned counter = chip->counter;
    Sweep amp = sweep_of_amp(chip, index);
    bool amp_moves = moves_within(amp, counter, count);
    controls->ceiling_mask = amp_moves ? SIZE_MAX : 0;
    follow(&controls->ceiling, ceiling_for, amp, counter, amp_moves ? count : 1);

    bool shape_moves = chip->channels[index].sweep_ws != 0 &&
                       (moves_within(sweep_of_pwm_offset(chip, index), counter, count) ||
                        moves_within(sweep_of_slope_r(chip, index), counter, count) ||
                        moves_within(sweep_of_slope_f(chip, index), counter, count));
    shape_moves |= has_writes(writes);
    controls->shape_mask = shape_moves ? SIZE_MAX : 0;
    // Two calls, so that the usual one is compiled down to a few stores.
    if (shape_moves) {
        follow_shape(controls, chip, index, writes, count);
    } else {
        follow_shape(controls, chip, index, writes, 1);
    }
}
