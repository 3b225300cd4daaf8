// One channel for a block, by the shortest way that its registers allow.
#pragma once

#include "chip/pwl/fast/waves.h"

// In a stereo common saturation channel 0 sounds under the ceiling of channel 1.
static inline bool is_heard(const PwlChip *chip, unsigned index) {
    return !sweep_leaves_silent(chip, term_of(chip, index, 1) == TERM_FIRST ? 1 : index);
}

static inline void draw_channel(const PwlChip *chip, unsigned index, const Phases *phases,
                                const PwlShapeWrites *writes, size_t count, Side *sides) {
    bool is_stereo = pwl_cfg_unpack(chip->cfg).stereo_en;
    Controls controls;
    plan_controls(&controls, chip, index, writes, count);
    draw_sub_channel(chip, index, 0, phases, &controls, count, &sides[0]);
    draw_sub_channel(chip, index, 1, phases, &controls, count, &sides[is_stereo]);
}

// Whether the channel's share of a mono mix changes only when its oscillator steps, and that is
// not in every sample.
static inline bool moves_by_steps(const PwlChip *chip, unsigned index,
                                  const PwlShapeWrites *writes) {
    const PwlChannel *channel = &chip->channels[index];
    PwlMode mode = pwl_mode_unpack(channel->mode);
    return oscillator_of(channel).wait_bits > 0 &&
           (chip->cfg | channel->sweep_pa | channel->sweep_ws | mode.detune_exp) == 0 &&
           !mode.detune_5th && !pwl_uses_pending(chip, index) && !has_writes(writes);
}

// Draws such a channel once for each step, and then holds the results.
static inline void draw_steps(PwlChip *chip, unsigned index, const PwlShapeWrites *writes,
                              unsigned count, Side *side) {
    Oscillator oscillator = oscillator_of(&chip->channels[index]);
    unsigned steps = (unsigned)oscillator_steps(oscillator, chip->counter, count);
    Phases phases;
    phases.now.at[0] = UNIT * chip->channels[index].phase;
    list_steps(chip, index, oscillator, steps, phases.now.at + 1);
    oscillator_finish(chip, index, oscillator, chip->counter + count - 1,
                      phases.now.at[steps] / UNIT);
    Side shares;
    row_fill(&shares.totals, 0, steps + 1);
    draw_channel(chip, index, &phases, writes, steps + 1, &shares);
    Row held;
    hold_steps(shares.totals.at[0], oscillator_wait(oscillator, chip->counter),
               shares.totals.at + 1, oscillator.wait_bits, count, held.at);
    UNROLLED
    for (size_t at = 0; at < count; at += LANE_COUNT) {
        add_share(side, at, row_load(&held, at));
    }
}

// An Orion wave with an empty mask does not depend on its phase, which is how samples are played.
static inline bool plays_sample(const PwlChip *chip, unsigned index, const PwlShapeWrites *writes) {
    const PwlChannel *channel = &chip->channels[index];
    Extras extras = extras_of(chip, index, 0);
    return extras.is_orion && !extras.is_four_bit && extras.term == TERM_NONE &&
           (chip->cfg | channel->slope_f | channel->sweep_pa | channel->sweep_ws) == 0 &&
           writes[PWL_SHAPE_SLOPE_F].count == 0;
}

static inline void draw_sample(const PwlChip *chip, unsigned index, const PwlShapeWrites *writes,
                               unsigned count, Side *side) {
    const PwlChannel *channel = &chip->channels[index];
    Row offsets;
    follow_writes(&offsets, orion_offset_for, (Sweep){.value = channel->slope_r},
                  &writes[PWL_SHAPE_SLOPE_R], chip->counter, count);
    Lanes ceiling = lanes_of(ceiling_for(channel->amp));
    UNROLLED
    for (size_t at = 0; at < count; at += LANE_COUNT) {
        Lanes share = clipped(orion_tripled(row_load(&offsets, at)), ceiling, 4);
        add_share(side, at, share * SUB_CHANNEL_COUNT);
    }
}

// Most channels of a chip in an instrument are as reset leaves them: silent and unswept, with a
// phase that takes a double step in every sample.
static inline bool pass_parked_channel(PwlChip *chip, unsigned index, unsigned count) {
    PwlChannel *channel = &chip->channels[index];
    if (channel->amp | channel->f_period | channel->mode | channel->sweep_pa | channel->sweep_ws) {
        return false;
    }
    Oscillator tone = oscillator_of(&(PwlChannel){0});
    oscillator_finish(chip, index, tone, chip->counter + count - 1,
                      tone_after_double_steps(tone, channel->phase, count));
    return true;
}

static inline void run_channel(PwlChip *chip, unsigned index, const PwlShapeWrites *writes,
                               unsigned count, Side *sides) {
    if (!is_heard(chip, index)) {
        pwl_pass_oscillator(chip, index, count);
    } else if (plays_sample(chip, index, writes)) {
        pwl_pass_oscillator(chip, index, count);
        draw_sample(chip, index, writes, count, sides);
    } else if (moves_by_steps(chip, index, writes)) {
        draw_steps(chip, index, writes, count, sides);
    } else {
        Phases phases;
        run_oscillator(chip, index, count, &phases);
        draw_channel(chip, index, &phases, writes, count, sides);
    }
}
