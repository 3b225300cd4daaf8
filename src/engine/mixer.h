// Runs the chips of one chip pool and brings their sound to the output. Private to this folder.
#pragma once

#include "engine/engine.h"
#include "output/send_bus.h"
#include "voice/chip_pool.h"

typedef struct {
    BusInput input;
    ChipMix mix; // as far as it has followed the chip instance's
    float highpass_share;
    PinHistory history;
    SendGains send_gains;
} Strip;

typedef struct {
    ChipPool *chip_pool;
    Bus bus;
    SendBus sends;
    Strip *strips; // one for each chip instance
} Mixer;

// Only these two allocate. Close is safe on a zeroed mixer, and after a failed open.
bool mixer_open(Mixer *mixer, ChipPool *chip_pool, const EngineSettings *settings, Error *error);
void mixer_close(Mixer *mixer);

// Follows the chip pool after its voices have been updated: all chips at the start of a tick, and
// inside one only those that have just woken.
void mixer_follow(Mixer *mixer, BusBuffer *buffer, uint64_t frame, uint64_t tick_end_frame,
                  float master_gain, bool is_new_tick);

// Adds to `frames`, and to `sends` if it has any. It must not pass the end of the tick.
void mixer_run(Mixer *mixer, float *frames, float *sends, size_t frame_count);

static inline bool mixer_has_sends(const Mixer *mixer) {
    return mixer->bus.awake && mixer->sends.is_used;
}
