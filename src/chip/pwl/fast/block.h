// A whole block: the channels one after another, then the mix.
#pragma once

#include "chip/pwl/fast/waves.h"

_Static_assert(LANE_COUNT <= CHIP_RENDER_SLACK, "the last vector of a block may be partly unused");

// The shares that are added up on one side.
typedef struct {
    const uint16_t *shares[PWL_CHANNEL_COUNT * SUB_CHANNEL_COUNT];
    unsigned count;
} Side;

// A sample's remainder is that of all the totals so far, which is a running sum.
static inline void mix_side(const Side *side, unsigned idle_level, uint8_t *remainder, size_t count,
                            int16_t *levels, int16_t *copy) {
    Lanes carried = lanes_of(*remainder);
    Lanes running = carried;
    for (size_t at = 0; at < count; at += LANE_COUNT) {
        Lanes total = lanes_of(16 * idle_level);
        for (unsigned i = 0; i < side->count; i++) {
            total += lanes_load(side->shares[i] + at);
        }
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
    bool is_first_term = role_of(chip, index, 1) == ROLE_FIRST_TERM;
    return !sweep_leaves_silent(chip->channels[is_first_term ? 1 : index]);
}

static inline void render_block(PwlChip *chip, int16_t *left, int16_t *right, unsigned count) {
    bool is_stereo = pwl_cfg_unpack(chip->cfg).stereo_en;
    bool shares_noise = pwl_shares_noise(chip);
    Phases phases[2]; // the second only for channel 3's shared noise
    Shares shares[PWL_CHANNEL_COUNT];
    Side sides[2];
    sides[0].count = sides[1].count = 0;

    if (shares_noise) {
        run_shared_noise(chip, count, phases);
    }
    for (unsigned index = 0; index < PWL_CHANNEL_COUNT; index++) {
        bool has_run = shares_noise && pwl_channel_has_long_noise(index);
        if (!is_heard(chip, index)) {
            if (!has_run) {
                pwl_pass_oscillator(chip, index, count);
            }
            pwl_pass_shape_sweeps(chip, index, count);
            continue;
        }
        if (!has_run) {
            run_oscillator(chip, index, count, &phases[0]);
        }
        draw_channel(chip, index, &phases[has_run && index == 3], count, shares);
        for (unsigned sub = 0; sub < SUB_CHANNEL_COUNT; sub++) {
            Side *side = &sides[is_stereo ? sub : 1];
            if (role_of(chip, index, sub) != ROLE_FIRST_TERM) {
                side->shares[side->count++] = shares[index].of[sub];
            }
        }
    }

    if (is_stereo) {
        mix_side(&sides[0], PWL_IDLE_LEVEL_STEREO, &chip->remainders[0], count, left, left);
        mix_side(&sides[1], PWL_IDLE_LEVEL_STEREO, &chip->remainders[1], count, right, right);
    } else {
        mix_side(&sides[1], PWL_IDLE_LEVEL_MONO, &chip->remainders[1], count, right, left);
    }
    chip->counter = (chip->counter + count) & PWL_COUNTER_MAX;
}
