// A whole block: the channels one after another, then the sigma-delta.
#pragma once

#include "chip/pwl/fast/waves.h"

_Static_assert(LANE_COUNT <= CHIP_RENDER_SLACK, "the last vector of a block may be partly unused");

// A sample's remainder is that of all the totals so far, which is a running sum.
static inline void sigma_delta(const Row *totals, uint8_t *remainder, size_t count, int16_t *levels,
                               int16_t *copy) {
    Lanes carried = lanes_of(*remainder);
    Lanes running = carried;
    for (size_t at = 0; at < count; at += LANE_COUNT) {
        Lanes total = row_load(totals, at);
        Lanes sums = lanes_running_sum(total);
        running = carried + sums;
        carried += lanes_last(sums);
        Lanes level = (total + ((running - total) & 15)) >> 4;
        lanes_store(levels + at, level);
        lanes_store(copy + at, level);
    }
    uint16_t last_sums[LANE_COUNT];
    lanes_store(last_sums, running);
    *remainder = last_sums[(count - 1) % LANE_COUNT] % 16;
}

// In a stereo common saturation channel 0 sounds under the ceiling of channel 1.
static inline bool is_heard(const PwlChip *chip, unsigned index) {
    return !sweep_leaves_silent(chip, term_of(chip, index, 1) == TERM_FIRST ? 1 : index);
}

static inline void draw_channel(const PwlChip *chip, unsigned index, const Phases *phases,
                                size_t count, Side *sides) {
    bool is_stereo = pwl_cfg_unpack(chip->cfg).stereo_en;
    Controls controls;
    plan_controls(&controls, chip, index, count);
    draw_sub_channel(chip, index, 0, phases, &controls, count, &sides[0]);
    draw_sub_channel(chip, index, 1, phases, &controls, count, &sides[is_stereo]);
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

static inline void run_channels(PwlChip *chip, unsigned count, Side *sides) {
    bool shares_noise = pwl_shares_noise(chip);
    Phases phases[2]; // the second only for channel 3's shared noise
    if (shares_noise) {
        run_shared_noise(chip, count, phases);
    }
    for (unsigned index = 0; index < PWL_CHANNEL_COUNT; index++) {
        if (pass_parked_channel(chip, index, count)) {
            continue;
        }
        bool has_run = shares_noise && pwl_channel_has_long_noise(index);
        if (is_heard(chip, index)) {
            if (!has_run) {
                run_oscillator(chip, index, count, &phases[0]);
            }
            draw_channel(chip, index, &phases[has_run && index == 3], count, sides);
        } else if (!has_run) {
            pwl_pass_oscillator(chip, index, count);
        }
        sweep_wave_registers(chip, index, count);
    }
}

static inline void render_block(PwlChip *chip, int16_t *left, int16_t *right, unsigned count) {
    bool is_stereo = pwl_cfg_unpack(chip->cfg).stereo_en;
    Side sides[2];
    if (is_stereo) {
        fill(sides[0].totals.at, 16 * PWL_IDLE_LEVEL_STEREO, count);
        fill(sides[1].totals.at, 16 * PWL_IDLE_LEVEL_STEREO, count);
    } else {
        fill(sides[0].totals.at, 16 * PWL_IDLE_LEVEL_MONO, count);
    }
    run_channels(chip, count, sides);
    if (is_stereo) {
        sigma_delta(&sides[0].totals, &chip->remainders[0], count, left, left);
        sigma_delta(&sides[1].totals, &chip->remainders[1], count, right, right);
    } else {
        sigma_delta(&sides[0].totals, &chip->remainders[1], count, right, left);
    }
    chip->counter = (chip->counter + count) & PWL_COUNTER_MAX;
}
