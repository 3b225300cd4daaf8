// Runs the chips of one rack and brings their sound to the output. Private to this folder.
#pragma once

#include "engine/engine.h"
#include "output/feed.h"
#include "voice/rack.h"

typedef struct {
    Feed feed;
    float gains[2];
} Strip;

typedef struct {
    Rack *rack;
    EngineObserver observer;
    Lane lane;
    Strip *strips; // one for each bay
} Mixer;

// Only these two allocate. Close is safe on a zeroed mixer, and after a failed open.
bool mixer_open(Mixer *mixer, Rack *rack, const EngineSettings *settings, Problem *problem);
void mixer_close(Mixer *mixer);

// Follows the rack after its voices have been steered: all chips at the start of a tick, and
// inside one only those that have just woken.
void mixer_follow(Mixer *mixer, FeedBuffer *buffer, uint64_t frame, float master_gain,
                  bool is_new_tick);

// Adds to `frames`. It must not pass the end of the tick.
void mixer_run(Mixer *mixer, float *frames, size_t frame_count);
