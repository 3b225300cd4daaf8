#include "engine/renderer.h"

#include "base/numbers.h"
#include "voice/voice_pool.h"

#include <string.h>

double renderer_delay_s(const Renderer *renderer) {
    double delay_s = 0;
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        delay_s = fmax(delay_s, bus_delay_s(&renderer->mixers[kind].bus));
    }
    return delay_s;
}

static bool open_chips(Renderer *renderer, const EngineSettings *settings, Error *error) {
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        ChipPool *chip_pool = &renderer->chip_pools[kind];
        if (!chip_pool_open(chip_pool, kind, voice_pool_capacity(settings->voice_count),
                            settings->observer)) {
            return error_set(error, "out of memory");
        }
        if (!mixer_open(&renderer->mixers[kind], chip_pool, settings, error)) {
            return false;
        }
    }
    // Layers of different chips must start together.
    const double delay_s = renderer_delay_s(renderer);
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        bus_pad_delay(&renderer->mixers[kind].bus, delay_s);
    }
    return true;
}

static void finish(void *value) {
    Renderer *renderer = value;
    effects_close(&renderer->effects);
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        mixer_close(&renderer->mixers[kind]);
        chip_pool_close(&renderer->chip_pools[kind]);
    }
}

Renderer *renderer_create(const EngineSettings *settings, Error *error) {
    if (!check_output_rate(settings->rate_hz, error)) {
        return NULL;
    }
    if (settings->voice_count < 1 || settings->voice_count > ENGINE_MAX_VOICES) {
        error_set(error, "cannot play %zu voices; use 1 to %d", settings->voice_count,
                  ENGINE_MAX_VOICES);
        return NULL;
    }
    Renderer *renderer = shared_create(sizeof *renderer, finish);
    if (renderer == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    renderer->rate_hz = settings->rate_hz;
    renderer->limiter = limiter_make(settings->rate_hz);
    if (!open_chips(renderer, settings, error) ||
        !(effects_open(&renderer->effects, settings->rate_hz) ||
          error_set(error, "out of memory"))) {
        shared_release(renderer);
        return NULL;
    }
    return renderer;
}

// Ticks lie on a fixed grid of frames, which is why the cutting of blocks cannot be heard.
bool renderer_begin(Renderer *renderer) {
    const bool is_new_tick = renderer->frame == renderer->tick_end_frame;
    if (is_new_tick) {
        renderer->tick_end_frame += bus_step_frames(renderer->rate_hz);
    }
    for (Mixer *mixer = renderer->mixers; mixer < renderer->mixers + CHIP_KIND_COUNT; mixer++) {
        chip_pool_set_time(mixer->chip_pool, bus_time(&mixer->bus, renderer->frame),
                           bus_time(&mixer->bus, renderer->tick_end_frame));
    }
    return is_new_tick;
}

size_t renderer_run(Renderer *renderer, float *frames, size_t frame_count, float gain,
                    const EffectControl controls[EFFECT_COUNT], bool is_new_tick) {
    const size_t left_count = renderer->tick_end_frame - renderer->frame;
    const size_t count = min_size(frame_count, left_count);
    float sends[SEND_COUNT * BUS_MAX_STEP_FRAMES];
    bool has_sends = false;
    for (Mixer *mixer = renderer->mixers; mixer < renderer->mixers + CHIP_KIND_COUNT; mixer++) {
        mixer_follow(mixer, &renderer->buffer, renderer->frame, renderer->tick_end_frame, gain,
                     is_new_tick);
        if (mixer_has_sends(mixer) && !has_sends) {
            has_sends = true;
            memset(sends, 0, SEND_COUNT * count * sizeof *sends);
        }
        mixer_run(mixer, frames, sends, count);
    }
    if (is_new_tick) {
        effects_begin_tick(&renderer->effects, controls, left_count);
    }
    effects_run(&renderer->effects, controls, has_sends ? sends : NULL, frames, count);
    renderer->frame += count;
    return count;
}

bool renderer_is_silent(const Renderer *renderer) {
    bool is_silent = effects_are_silent(&renderer->effects) && limiter_is_empty(&renderer->limiter);
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        is_silent &= !renderer->mixers[kind].bus.awake;
    }
    return is_silent;
}

size_t renderer_awake_count(const Renderer *renderer) {
    size_t count = 0;
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        const ChipPool *chip_pool = &renderer->chip_pools[kind];
        for (size_t number = 0; number < chip_pool->used_count; number++) {
            count += chip_pool->instances[number].is_awake;
        }
    }
    return count;
}
