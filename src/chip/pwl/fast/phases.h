// Step 1 for a block: the phase of an oscillator in every sample.
#pragma once

#include "chip/pwl/fast/oscillator.h"
#include "chip/pwl/fast/row.h"
#include "chip/pwl/fast/sweep.h"

typedef struct {
    Row now;
    Row pending; // filled only for a channel that uses it
} Phases;

// A vector no wider than a group.
enum { GROUP_LANE_COUNT = LANE_COUNT < GROUP_PLACES ? LANE_COUNT : GROUP_PLACES };
typedef uint16_t GroupLanes
    __attribute__((vector_size(2 * GROUP_LANE_COUNT), aligned(2), may_alias));

ALWAYS_INLINE void store_group(uint16_t *to, const uint16_t *visits, uint16_t step,
                               GroupLanes start) {
    for (unsigned i = 0; i < GROUP_PLACES; i += GROUP_LANE_COUNT) {
        *(GroupLanes *)(to + i) = start + *(const GroupLanes *)(visits + i) * step;
    }
}

// Whole groups of a linear oscillator, from phase `first` on. A group's first key is below 256, and
// its others follow at steps of 256, so groups differ by one slow pair at most.
ALWAYS_INLINE void list_linear_groups(Oscillator tone, unsigned first, GroupLanes start,
                                      uint16_t *list, const uint16_t *end) {
    size_t fewest_steps = GROUP_PAIRS + tone.slow_limit / 256;
    unsigned slow_limit = (tone.slow_limit % 256 + (1U << tone.step_exp) - 1) >> tone.step_exp;
    uint16_t lists[2][GROUP_PLACES];
    for (size_t i = 0; i < 2; i++) {
        store_group(lists[i], pwl_group_visits[0][fewest_steps - GROUP_PAIRS + i],
                    (uint16_t)(UNIT << tone.step_exp), (GroupLanes){0});
    }
    uint8_t group = (uint8_t)(first / GROUP_PLACES);
    while (list < end) {
        size_t is_slower = pwl_reversed_bytes[group] < slow_limit;
        store_group(list, lists[is_slower], 1, start);
        list += fewest_steps + is_slower;
        group = (uint8_t)(group + (1U << tone.step_exp));
        start += (uint16_t)(UNIT * tone_span_width(tone, GROUP_BITS));
    }
}

// The phases after each of `count` steps.
ALWAYS_INLINE void list_tone(Oscillator tone, unsigned phase, unsigned count, uint16_t *list) {
    TonePlace place = tone_place_of(tone, phase);
    unsigned width = tone_span_width(tone, GROUP_BITS);
    uint16_t step = (uint16_t)(UNIT << tone.step_exp);
    GroupLanes start =
        (GroupLanes){0} + (uint16_t)(UNIT * (place.start + tone_fixed_bits(tone, phase)));
    size_t behind = place.visit + 1;
    const uint16_t *end = list + count;
    do {
        size_t slow_pairs = tone_slow_pairs(tone, place.start, GROUP_BITS);
        store_group(list, pwl_group_visits[tone.is_pwl][slow_pairs] + behind, step, start);
        list += GROUP_PAIRS + slow_pairs - behind;
        behind = 0;
        place.start += width;
        start += (uint16_t)(UNIT * width);
    } while (tone.is_pwl && list < end);
    if (list < end) {
        list_linear_groups(tone, place.start, start, list, end);
    }
}

// The phases after each of `count` steps, and the one that is pending after them.
static inline void list_steps(PwlChip *chip, unsigned index, Oscillator oscillator, unsigned count,
                              uint16_t *list) {
    unsigned phase = chip->channels[index].phase;
    if (!oscillator.is_noise) {
        list_tone(oscillator, phase, count + 1, list);
        return;
    }
    uint16_t high = chip->noise_high;
    bool is_long = pwl_channel_has_long_noise(index);
    for (unsigned i = 0; i <= count; i++) {
        chip->noise_high = high;
        phase =
            is_long ? noise_after(oscillator, phase, &high) : noise_after(oscillator, phase, NULL);
        list[i] = (uint16_t)(UNIT * phase);
    }
}

// Fills `count` samples: `wait` of them with `first`, then 2^bits with each of the list's phases.
static inline void hold_steps(unsigned first, size_t wait, const uint16_t *list, unsigned bits,
                              size_t count, uint16_t *samples) {
    fill(samples, first, wait < count ? wait : count);
    size_t length = (size_t)1 << bits;
    if (bits == 1) {
        UNROLLED
        for (size_t i = wait; i < count; i += LANE_COUNT, list += LANE_COUNT / 2) {
            lanes_store(samples + i, lanes_doubled(lanes_load(list)));
        }
    } else if (bits == 2) {
        UNROLLED
        for (size_t i = wait; i < count; i += LANE_COUNT, list += LANE_COUNT / 4) {
            lanes_store(samples + i, lanes_doubled(lanes_doubled(lanes_load(list))));
        }
    } else if (length <= LANE_COUNT) {
        UNROLLED
        for (size_t i = wait; i < count; i += length) {
            lanes_store(samples + i, lanes_of(*list++));
        }
    } else {
        for (size_t i = wait; i < count; i += length) {
            fill(samples + i, *list++, length < count - i ? length : count - i);
        }
    }
}

// Samples `at` to `at + count` of the block, in which f_period stands still.
static inline void run_steady_oscillator(PwlChip *chip, unsigned index, unsigned at, unsigned count,
                                         Phases *phases) {
    Oscillator oscillator = oscillator_of(&chip->channels[index]);
    unsigned counter = chip->counter + at;
    unsigned steps = (unsigned)oscillator_steps(oscillator, counter, count);
    unsigned phase = chip->channels[index].phase;
    unsigned bits = oscillator.wait_bits;
    uint16_t held[PWL_BLOCK_MAX / 2 + ROW_SLACK];
    uint16_t *list = bits == 0 ? phases->now.at + at : held;
    list_steps(chip, index, oscillator, steps, list);

    unsigned wait = oscillator_wait(oscillator, counter);
    if (bits > 0) {
        hold_steps(UNIT * phase, wait, list, bits, count, phases->now.at + at);
    }
    if (pwl_uses_pending(chip, index)) {
        if (bits > 0) {
            hold_steps(list[0], wait + 1, list + 1, bits, count, phases->pending.at + at);
        } else {
            memcpy(phases->pending.at + at, list, count * sizeof *list);
        }
    }
    oscillator_finish(chip, index, oscillator, counter + count - 1,
                      steps > 0 ? list[steps - 1] / UNIT : phase);
}

static inline void run_oscillator(PwlChip *chip, unsigned index, unsigned count, Phases *phases) {
    Sweep sweep = sweep_of_period(chip, index);
    for (unsigned at = 0, length; at < count; at += length) {
        length = (unsigned)sweep_steady_samples(sweep, chip->counter + at, count - at);
        run_steady_oscillator(chip, index, at, length, phases);
        sweep.value = chip->channels[index].f_period =
            sweep_after(sweep, chip->counter + at, length);
    }
}

// Channels 0 and 3 when both are noise: each shifts the other's upper bits, so their steps must be
// taken in order of time. fast.c ends such a block where either's f_period moves.
static inline void run_shared_noise(PwlChip *chip, unsigned count, Phases phases[2]) {
    PwlChannel *channels[] = {&chip->channels[0], &chip->channels[3]};
    Oscillator noises[] = {oscillator_of(channels[0]), oscillator_of(channels[1])};
    Oscillator faster = noises[noises[1].wait_bits < noises[0].wait_bits];
    unsigned wait = oscillator_wait(faster, chip->counter);
    unsigned latest[] = {channels[0]->phase, channels[1]->phase};
    uint16_t high = chip->noise_high;
    uint16_t lists[2][PWL_BLOCK_MAX / 8 + ROW_SLACK];
    for (size_t at = wait, step = 0; at < count; at += (size_t)1 << faster.wait_bits, step++) {
        unsigned counter = chip->counter + (unsigned)at;
        for (unsigned i = 0; i < 2; i++) {
            if (oscillator_wait(noises[i], counter) == 0) {
                latest[i] = noise_after(noises[i], latest[i], &high);
            }
            lists[i][step] = (uint16_t)(UNIT * latest[i]);
        }
    }
    chip->noise_high = high;
    for (unsigned i = 0; i < 2; i++) {
        hold_steps(UNIT * channels[i]->phase, wait, lists[i], faster.wait_bits, count,
                   phases[i].now.at);
        channels[i]->phase = (uint16_t)latest[i];
        channels[i]->f_period = sweep_after(sweep_of_period(chip, 3 * i), chip->counter, count);
    }
}
