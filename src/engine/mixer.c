#include "engine/mixer.h"

#include "effects/effects.h"
#include "voice/smoothing.h"

#include <stdlib.h>

bool mixer_open(Mixer *mixer, ChipPool *chip_pool, const EngineSettings *settings, Error *error) {
    mixer->chip_pool = chip_pool;
    mixer->strips = calloc(chip_pool->instance_count, sizeof *mixer->strips);
    if (mixer->strips == NULL) {
        return error_set(error, "out of memory");
    }
    return bus_open(&mixer->bus, chip_pool->kind, circuit_of(settings->circuit), settings->rate_hz,
                    error);
}

void mixer_close(Mixer *mixer) {
    bus_close(&mixer->bus);
    free(mixer->strips);
    mixer->strips = NULL;
}

_Static_assert((int)SEND_COUNT == (int)SEND_CHANNEL_COUNT, "the send bus carries the sends");

// Slides to the strip's mix, at `level`, by the given frame.
static void slide(Strip *strip, const Bus *bus, float level, uint64_t until) {
    const ChipMix *mix = &strip->mix;
    const float gains[2] = {level * mix->gains[0], level * mix->gains[1]};
    // Pan does not change how much a room hears.
    const float middle = sqrtf((gains[0] * gains[0] + gains[1] * gains[1]) / 2);
    const float sends[SEND_COUNT] = {
        [SEND_CHORUS_LEFT] = gains[0] * mix->sends[EFFECT_CHORUS],
        [SEND_CHORUS_RIGHT] = gains[1] * mix->sends[EFFECT_CHORUS],
        [SEND_DELAY] = middle * mix->sends[EFFECT_DELAY],
        [SEND_REVERB] = middle * mix->sends[EFFECT_REVERB],
    };
    bus_input_slide_gains(&strip->input, gains, bus_time(bus, until));
    send_gains_slide(&strip->send_gains, bus, sends, until);
    strip->highpass_share = 2 * (float)M_PI * mix->highpass_hz / (float)bus->rate_hz;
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

static void wake(Mixer *mixer, ChipInstance *instance, BusBuffer *buffer, const ChipMix *mix,
                 uint64_t frame) {
    instance->has_just_woken = false;
    if (!mixer->bus.awake) {
        bus_wake(&mixer->bus, frame);
        mixer->sends = (SendBus){0};
    }
    Strip *strip = &mixer->strips[instance->number];
    *strip = (Strip){.input = bus_input_make(&mixer->bus, buffer, (float[2]){0}), .mix = *mix};
    slide(strip, &mixer->bus, instance->plan.is_smooth ? 0 : 1, frame);
}

void mixer_follow(Mixer *mixer, BusBuffer *buffer, uint64_t frame, uint64_t tick_end_frame,
                  float master_gain, bool is_new_tick) {
    ChipPool *chip_pool = mixer->chip_pool;
    const float tick_s =
        (float)(chip_pool->tick_end - chip_pool->now) / (float)mixer->bus.model->rate_hz;
    for (size_t number = 0; number < chip_pool->used_count; number++) {
        ChipInstance *instance = &chip_pool->instances[number];
        Strip *strip = &mixer->strips[number];
        ChipMix target = instance->mix;
        target.gains[0] *= master_gain;
        target.gains[1] *= master_gain;
        if (instance->has_just_woken) {
            wake(mixer, instance, buffer, &target, frame);
        } else if (instance->is_awake && is_new_tick) {
            follow_mix(&strip->mix, &target, tick_s);
        } else {
            continue;
        }
        slide(strip, &mixer->bus, target.level, tick_end_frame);
        mixer->sends.is_used |= !send_gains_are_zero(&strip->send_gains);
    }
    if (is_new_tick && chip_pool->used_count == 0) {
        bus_sleep_if_drained(&mixer->bus);
    }
}

static void run_chip(ChipInstance *instance, BusInput *input, uint64_t until) {
    const ChipObserver *observer = &instance->observer;
    while (instance->now < until) {
        const uint64_t next_write = chip_next_write(instance);
        const uint64_t stop = next_write < until ? next_write : until;
        const BusLevels levels =
            bus_input_run(input, instance->chip, instance->plan.pin_options, stop);
        if (observer->on_levels != NULL) {
            observer->on_levels(observer->context, instance->kind, instance->number, instance->now,
                                levels.left, levels.right, stop - instance->now);
        }
        chip_arrive(instance, stop);
    }
}

static void mix_chip(Mixer *mixer, Strip *strip) {
    BusPins pins = bus_input_take_pins(&strip->input);
    const bool has_sends = !send_gains_are_zero(&strip->send_gains);
    if (has_sends || strip->highpass_share > 0) {
        PinMeans means;
        pin_means_find(&means, &strip->history, &pins, mixer->bus.pins->decimation,
                       strip->highpass_share);
        if (has_sends) {
            send_bus_add(&mixer->sends, &mixer->bus, &means, &strip->send_gains);
        }
    }
    bus_input_add(&strip->input, pins);
}

void mixer_run(Mixer *mixer, float *frames, float *sends, size_t frame_count) {
    Bus *bus = &mixer->bus;
    if (!bus->awake) {
        return;
    }
    const uint64_t until = bus_time(bus, bus->output_frame + frame_count);
    for (size_t number = 0; number < mixer->chip_pool->used_count; number++) {
        ChipInstance *instance = &mixer->chip_pool->instances[number];
        if (instance->is_awake) {
            run_chip(instance, &mixer->strips[number].input, until);
            mix_chip(mixer, &mixer->strips[number]);
        }
    }
    send_bus_finish_step(&mixer->sends, bus, sends, frame_count);
    bus_finish_step(bus, frames, frame_count);
}
