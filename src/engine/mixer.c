#include "engine/mixer.h"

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

void mixer_follow(Mixer *mixer, BusBuffer *buffer, uint64_t frame, float master_gain,
                  bool is_new_tick) {
    ChipPool *chip_pool = mixer->chip_pool;
    const float tick_s =
        (float)(chip_pool->tick_end - chip_pool->now) / (float)mixer->bus.model->rate_hz;
    for (size_t number = 0; number < chip_pool->used_count; number++) {
        ChipInstance *instance = &chip_pool->instances[number];
        Strip *strip = &mixer->strips[number];
        const float targets[2] = {instance->gains[0] * master_gain,
                                  instance->gains[1] * master_gain};
        if (instance->has_just_woken) {
            instance->has_just_woken = false;
            bus_wake(&mixer->bus, frame);
            *strip =
                (Strip){bus_input_make(&mixer->bus, buffer, targets), {targets[0], targets[1]}};
        } else if (instance->is_awake && is_new_tick) {
            for (size_t side = 0; side < 2; side++) {
                strip->gains[side] = smooth(strip->gains[side], targets[side], tick_s, SMOOTHING_S);
            }
            bus_input_slide_gains(&strip->input, strip->gains, chip_pool->tick_end);
        }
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
    bus_input_flush(input);
}

void mixer_run(Mixer *mixer, float *frames, size_t frame_count) {
    Bus *bus = &mixer->bus;
    if (!bus->awake) {
        return;
    }
    const uint64_t until = bus_time(bus, bus->output_frame + frame_count);
    for (size_t number = 0; number < mixer->chip_pool->used_count; number++) {
        ChipInstance *instance = &mixer->chip_pool->instances[number];
        if (instance->is_awake) {
            run_chip(instance, &mixer->strips[number].input, until);
        }
    }
    bus_finish_step(bus, frames, frame_count);
}
