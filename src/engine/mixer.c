#include "engine/mixer.h"

#include "engine/settings.h"
#include "voice/smoothing.h"

#include <stdlib.h>

bool mixer_open(Mixer *mixer, Rack *rack, const EngineSettings *settings, Problem *problem) {
    mixer->rack = rack;
    mixer->observer = settings->observer;
    mixer->strips = calloc(rack->bay_count, sizeof *mixer->strips);
    if (mixer->strips == NULL) {
        return problem_set(problem, "out of memory");
    }
    return lane_open(&mixer->lane, rack->kind, settings_circuit(settings->circuit),
                     settings->rate_hz, problem);
}

void mixer_close(Mixer *mixer) {
    lane_close(&mixer->lane);
    free(mixer->strips);
    mixer->strips = NULL;
}

void mixer_follow(Mixer *mixer, FeedBuffer *buffer, uint64_t frame, float master_gain,
                  bool is_new_tick) {
    Rack *rack = mixer->rack;
    const float tick_s = (float)(rack->tick_end - rack->now) / (float)mixer->lane.model->rate_hz;
    for (size_t number = 0; number < rack->used_count; number++) {
        Bay *bay = &rack->bays[number];
        Strip *strip = &mixer->strips[number];
        const float targets[2] = {bay->gains[0] * master_gain, bay->gains[1] * master_gain};
        if (bay->has_just_woken) {
            bay->has_just_woken = false;
            lane_wake(&mixer->lane, frame);
            *strip = (Strip){feed_make(&mixer->lane, buffer, targets), {targets[0], targets[1]}};
        } else if (bay->is_awake && is_new_tick) {
            for (size_t side = 0; side < 2; side++) {
                strip->gains[side] = smooth(strip->gains[side], targets[side], tick_s, SMOOTHING_S);
            }
            feed_slide_gains(&strip->feed, strip->gains, rack->tick_end);
        }
    }
    if (is_new_tick && rack->used_count == 0) {
        lane_sleep_if_drained(&mixer->lane);
    }
}

static void run_chip(const Mixer *mixer, Bay *bay, Feed *feed, uint64_t until) {
    const EngineObserver *observer = &mixer->observer;
    Slot *slot = &bay->slot;
    while (slot->now < until) {
        const uint64_t next_write = slot_next_write(slot);
        const uint64_t stop = next_write < until ? next_write : until;
        const FeedLevels levels = feed_run(feed, slot->chip, bay->plan.pin_options, stop);
        if (observer->on_levels != NULL) {
            observer->on_levels(observer->context, slot->kind, slot->number, slot->now, levels.left,
                                levels.right, stop - slot->now);
        }
        slot_arrive(slot, stop);
    }
    feed_flush(feed);
}

void mixer_run(Mixer *mixer, float *frames, size_t frame_count) {
    Lane *lane = &mixer->lane;
    if (!lane->awake) {
        return;
    }
    const uint64_t until = lane_time(lane, lane->output_frame + frame_count);
    for (size_t number = 0; number < mixer->rack->used_count; number++) {
        Bay *bay = &mixer->rack->bays[number];
        if (bay->is_awake) {
            run_chip(mixer, bay, &mixer->strips[number].feed, until);
        }
    }
    lane_finish_step(lane, frames, frame_count);
}
