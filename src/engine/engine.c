// The engine's life, its time and its state. Messages are in messages.c, presets in programs.c.
#include "base/numbers.h"
#include "engine/settings.h"
#include "engine/state.h"

#include <stdlib.h>
#include <string.h>

static double longest_delay_s(const Engine *engine) {
    double delay_s = 0;
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        delay_s = fmax(delay_s, bus_delay_s(&engine->mixers[kind].bus));
    }
    return delay_s;
}

static bool open_chips(Engine *engine, const EngineSettings *settings, Error *error) {
    VoicePool *pool = &engine->manager.pool;
    if (!voice_pool_open(pool, settings->voice_count, settings->observer)) {
        return error_set(error, "out of memory");
    }
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        if (!mixer_open(&engine->mixers[kind], &pool->chip_pools[kind], settings, error)) {
            return false;
        }
    }
    // Layers of different chips must start together.
    const double delay_s = longest_delay_s(engine);
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        bus_pad_delay(&engine->mixers[kind].bus, delay_s);
    }
    return true;
}

Engine *engine_create(const EngineSettings *settings, Error *error) {
    if (!settings_check_rate(settings->rate_hz, error)) {
        return NULL;
    }
    if (settings->voice_count < 1 || settings->voice_count > ENGINE_MAX_VOICES) {
        error_set(error, "cannot play %zu voices; use 1 to %d", settings->voice_count,
                  ENGINE_MAX_VOICES);
        return NULL;
    }
    Engine *engine = aligned_alloc(alignof(Engine), sizeof *engine);
    if (engine == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    memset(engine, 0, sizeof *engine);
    if (!open_chips(engine, settings, error)) {
        engine_free(engine);
        return NULL;
    }
    engine->rate_hz = settings->rate_hz;
    engine->voice_count = settings->voice_count;
    engine->volume_gain = 1;
    engine->limiter = limiter_make(settings->rate_hz);
    engine_set_bank(engine, settings->bank);
    engine_set_tuning(engine, NULL);
    system_reset(engine);
    return engine;
}

void engine_free(Engine *engine) {
    if (engine == NULL) {
        return;
    }
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        mixer_close(&engine->mixers[kind]);
    }
    voice_pool_close(&engine->manager.pool);
    free(engine);
}

// Ticks lie on a fixed grid of frames, which is why the cutting of blocks cannot be heard.
static void update(Engine *engine) {
    const bool is_new_tick = engine->frame == engine->tick_end_frame;
    if (is_new_tick) {
        engine->tick_end_frame += bus_step_frames(engine->rate_hz);
    }
    PartManager *manager = &engine->manager;
    manager->context.tick_left_s =
        (float)(engine->tick_end_frame - engine->frame) / (float)engine->rate_hz;
    for (Mixer *mixer = engine->mixers; mixer < engine->mixers + CHIP_KIND_COUNT; mixer++) {
        chip_pool_set_time(mixer->chip_pool, bus_time(&mixer->bus, engine->frame),
                           bus_time(&mixer->bus, engine->tick_end_frame));
    }
    part_manager_advance(manager, is_new_tick);
    for (Mixer *mixer = engine->mixers; mixer < engine->mixers + CHIP_KIND_COUNT; mixer++) {
        mixer_follow(mixer, &engine->buffer, engine->frame, engine->volume_gain, is_new_tick);
    }
}

void engine_render(Engine *engine, float *frames, size_t frame_count) {
    memset(frames, 0, 2 * frame_count * sizeof *frames);
    for (size_t done = 0; done < frame_count;) {
        update(engine);
        const size_t count = min_size(frame_count - done, engine->tick_end_frame - engine->frame);
        for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
            mixer_run(&engine->mixers[kind], frames + 2 * done, count);
        }
        done += count;
        engine->frame += count;
        engine->manager.context.clock.now_s = (double)engine->frame / engine->rate_hz;
    }
    limiter_run(&engine->limiter, frames, frame_count);
}

size_t engine_latency_frames(const Engine *engine) {
    return (size_t)lround(longest_delay_s(engine) * engine->rate_hz);
}

void engine_chip_times(const Engine *engine, uint64_t samples[CHIP_KIND_COUNT]) {
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        samples[kind] = bus_time(&engine->mixers[kind].bus, engine->frame);
    }
}

bool engine_is_silent(const Engine *engine) {
    bool is_silent = engine->manager.pool.count == 0;
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        is_silent &= !engine->mixers[kind].bus.awake;
    }
    FOR_EACH_BUSY_PART (part, &engine->manager) {
        is_silent &= part->style != STYLE_ARPEGGIO &&
                     (part->style != STYLE_CHIP_CHORD || part->arpeggiator.turn_count > 0);
    }
    return is_silent;
}

void engine_set_tuning(Engine *engine, const Tuning *tuning) {
    for (int key = 0; key < TUNING_KEY_COUNT; key++) {
        engine->manager.context.tuning.pitches[key] =
            tuning == NULL ? (float)key : tuning->pitches[key];
    }
}

void engine_set_tempo(Engine *engine, double tempo_bpm) {
    const double highest_bpm = 2000;
    engine->manager.context.clock.outside_bpm = tempo_bpm > 0 ? fmin(tempo_bpm, highest_bpm) : 0;
}

void engine_set_volume(Engine *engine, float volume_db) {
    engine->volume_gain =
        decibels_to_gain(clamp_float(volume_db, ENGINE_MIN_VOLUME_DB, ENGINE_MAX_VOLUME_DB));
}

void engine_limit_voices(Engine *engine, size_t voice_count) {
    voice_pool_set_limit(&engine->manager.pool,
                         voice_count == 0 ? 1 : min_size(voice_count, engine->voice_count));
}

void engine_status(const Engine *engine, EngineStatus *status) {
    const VoicePool *pool = &engine->manager.pool;
    *status = (EngineStatus){
        .voice_count = voice_pool_sounding_count(pool),
        .voice_limit = pool->limit,
        .note_count = pool->note_count,
        .stolen_count = pool->stolen_count,
        .limited_count = engine->limiter.limited_count,
        .scene = engine->scene,
    };
    for (const ChipPool *chip_pool = pool->chip_pools;
         chip_pool < pool->chip_pools + CHIP_KIND_COUNT; chip_pool++) {
        for (size_t number = 0; number < chip_pool->used_count; number++) {
            status->chip_count += chip_pool->instances[number].is_awake;
        }
    }
    for (size_t channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        const ChannelState *state = &engine->channels[channel];
        status->presets[channel] = engine->channels[state->master].preset;
        for (size_t key = 0; key < MIDI_KEY_COUNT; key++) {
            status->keys_down[key] |= state->keys[key].is_down;
        }
    }
}
