// All of an engine that depends on the output's rate: the chips, their way to the output, and the
// count of frames. Private to this folder.
#pragma once

#include "base/worker.h"
#include "effects/effects.h"
#include "engine/engine.h"
#include "engine/mixer.h"
#include "output/limiter.h"

struct Renderer {
    uint32_t rate_hz;
    uint64_t frame; // the next one
    uint64_t tick_end_frame;
    ChipPool chip_pools[CHIP_KIND_COUNT];
    Mixer mixers[CHIP_KIND_COUNT];
    Bus buses[BUS_KIND_COUNT];
    Effects effects;
    Worker *finisher; // resamples and limits, as nothing before that depends on the result
    alignas(64) Limiter limiter; // the finisher's: wait for it before reading
};

// A stretch of frames takes these two in turn, with the voices updated between them. The first
// returns whether a tick begins. The second stops at the end of the tick. It takes `frames` zeroed,
// and they are complete once the finisher is done.
bool renderer_begin(Renderer *renderer);
size_t renderer_run(Renderer *renderer, float *frames, size_t frame_count, float gain,
                    const EffectControl controls[EFFECT_COUNT], bool is_new_tick);

double renderer_delay_s(const Renderer *renderer);
bool renderer_is_silent(const Renderer *renderer);
size_t renderer_awake_count(const Renderer *renderer);
