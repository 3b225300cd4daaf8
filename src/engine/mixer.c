#include "engine/mixer.h"

#include "effects/effects.h"
#include "voice/smoothing.h"

#include <stdlib.h>
#include <string.h>

bool mixer_open(Mixer *mixer, ChipPool *chip_pool, Bus *bus) {
    mixer->chip_pool = chip_pool;
    mixer->strips = calloc(chip_pool->instance_count, sizeof *mixer->strips);
    bus_port_init(&mixer->port, chip_pool->kind, bus);
    return mixer->strips != NULL;
}

void mixer_close(Mixer *mixer) {
    free(mixer->strips);
    mixer->strips = NULL;
}

_Static_assert((int)SEND_COUNT == (int)SEND_CHANNEL_COUNT, "the bus carries the sends");

// Slides to the strip's mix, at `level`, by the given frame of the bus.
static void slide(Strip *strip, float level, uint64_t until) {
    const ChipMix *mix = &strip->mix;
    const float left = level * mix->gains[0];
    const float right = level * mix->gains[1];
    // Pan does not change how much a room hears.
    const float middle = sqrtf((left * left + right * right) / 2);
    const float gains[BUS_CHANNEL_COUNT] = {
        left,
        right,
        [BUS_FIRST_SEND + SEND_CHORUS_LEFT] = left * mix->sends[EFFECT_CHORUS],
        [BUS_FIRST_SEND + SEND_CHORUS_RIGHT] = right * mix->sends[EFFECT_CHORUS],
        [BUS_FIRST_SEND + SEND_DELAY] = middle * mix->sends[EFFECT_DELAY],
        [BUS_FIRST_SEND + SEND_REVERB] = middle * mix->sends[EFFECT_REVERB],
    };
    bus_input_slide_gains(&strip->input, gains, until);
    strip->input.highpass_hz = mix->highpass_hz;
}

static void follow_mix(ChipMix *mix, const ChipMix *target, float tick_s) {
    for (size_t side = 0; side < 2; side++) {
        mix->gains[side] = smooth(mix->gains[side], target->gains[side], tick_s, SMOOTHING_S);
    }
    for (Effect effect = 0; effect < EFFECT_COUNT; effect++) {
        mix->sends[effect] = smooth(mix->sends[effect], target->sends[effect], tick_s, SMOOTHING_S);
    }
    mix->highpass_hz = target->highpass_hz;
}

static void wake(Mixer *mixer, ChipInstance *instance, const ChipMix *mix, uint64_t frame) {
    instance->has_just_woken = false;
    bus_wake(mixer->port.bus, frame);
    Strip *strip = &mixer->strips[instance->number];
    *strip = (Strip){.input = bus_input_make(&mixer->port), .mix = *mix};
    slide(strip, instance->plan.is_smooth ? 0 : 1, mixer->port.bus->frame);
}

void mixer_follow(Mixer *mixer, uint64_t frame, uint64_t tick_end_frame, float master_gain,
                  bool is_new_tick) {
    ChipPool *chip_pool = mixer->chip_pool;
    const float tick_s =
        (float)(chip_pool->tick_end - chip_pool->now) / (float)mixer->port.model->rate_hz;
    const uint64_t until = bus_frame(mixer->port.bus, tick_end_frame);
    for (size_t number = 0; number < chip_pool->used_count; number++) {
        ChipInstance *instance = &chip_pool->instances[number];
        Strip *strip = &mixer->strips[number];
        ChipMix target = instance->mix;
        target.gains[0] *= master_gain;
        target.gains[1] *= master_gain;
        if (instance->has_just_woken) {
            wake(mixer, instance, &target, frame);
        } else if (instance->is_awake && is_new_tick) {
            follow_mix(&strip->mix, &target, tick_s);
        } else {
            continue;
        }
        slide(strip, target.level, until);
    }
}

static void run_chip(Mixer *mixer, ChipInstance *instance, uint64_t until, size_t frame_count) {
    BusInput *input = &mixer->strips[instance->number].input;
    while (instance->now < until) {
        const size_t count = chip_stretch_length(instance, until);
        const BusLevels levels =
            bus_input_extend(input, instance->chip, instance->plan.pin_options, count);
        chip_run_stretch(instance, levels.left, levels.right, count);
    }
    bus_input_mix(input, frame_count);
}

static void run_group(Mixer *mixer, ChipInstance *const *instances, size_t chip_count,
                      uint64_t until, size_t frame_count) {
    const size_t count = until - instances[0]->now;
    ChipGroupMember members[CHIP_GROUP_SIZE];
    for (size_t i = 0; i < chip_count; i++) {
        members[i] = (ChipGroupMember){instances[i]->chip, mixer->group_levels[i][0],
                                       mixer->group_levels[i][1]};
    }
    chip_run_group(instances, members, chip_count, until);
    for (size_t i = 0; i < chip_count; i++) {
        BusInput *input = &mixer->strips[instances[i]->number].input;
        const BusLevels levels =
            bus_input_extend(input, instances[i]->chip, instances[i]->plan.pin_options, count);
        memcpy(levels.left, mixer->group_levels[i][0], count * sizeof *levels.left);
        memcpy(levels.right, mixer->group_levels[i][1], count * sizeof *levels.right);
        bus_input_mix(input, frame_count);
    }
}

void mixer_run(Mixer *mixer, uint64_t end_frame) {
    const ChipPool *chip_pool = mixer->chip_pool;
    const Bus *bus = mixer->port.bus;
    const uint64_t until = bus_port_time(&mixer->port, end_frame);
    const size_t frame_count = bus_frame(bus, end_frame) - bus->frame;
    if (frame_count == 0) {
        return;
    }
    ChipInstance *group[CHIP_GROUP_SIZE];
    size_t group_count = 0;
    for (size_t number = 0; number < chip_pool->used_count; number++) {
        ChipInstance *instance = &chip_pool->instances[number];
        if (instance->is_awake && mixer->port.model->render_group == NULL) {
            run_chip(mixer, instance, until, frame_count);
        } else if (instance->is_awake) {
            group[group_count++] = instance;
        }
        const bool is_last = number + 1 == chip_pool->used_count;
        if (group_count == CHIP_GROUP_SIZE || (is_last && group_count > 0)) {
            run_group(mixer, group, group_count, until, frame_count);
            group_count = 0;
        }
    }
}
