#include "instrument/monitor.h"

#include "base/numbers.h"

#include <string.h>

enum { CHUNK_FRAMES = 128 };

static const float peak_fall_db_per_second = 20;
static const float least_peak = 1e-4F;

bool monitor_open(Monitor *monitor) {
    return triple_buffer_open(&monitor->soundings, sizeof(Sounding)) &&
           ring_open(&monitor->frames, 2 * sizeof(float), 4 * SCOPE_FRAMES);
}

void monitor_close(Monitor *monitor) {
    triple_buffer_close(&monitor->soundings);
    ring_close(&monitor->frames);
}

static bool is_moving(const Levels *levels) {
    return !levels->silent || levels->peaks[0] > 0 || levels->peaks[1] > 0;
}

static void measure(Levels *levels, const Engine *engine, const Block *block) {
    const float seconds = (float)block->frame_count / (float)engine_rate_hz(engine);
    const float fall = decibels_to_gain(-peak_fall_db_per_second * seconds);
    levels->silent = engine_is_silent(engine);
    for (size_t side = 0; side < 2; side++) {
        const float *samples = side == 0 ? block->left : block->right;
        float peak = 0;
        for (size_t frame = 0; frame < block->frame_count; frame++) {
            const float size = fabsf(samples[frame * block->stride]);
            peak = size > peak ? size : peak;
        }
        levels->silent &= peak == 0;
        peak = fmaxf(peak, levels->peaks[side] * fall);
        levels->peaks[side] = peak < least_peak ? 0 : peak;
    }
}

static void fill_scope(Monitor *monitor, const Engine *engine, const Block *block) {
    for (size_t done = 0; done < block->frame_count; done += CHUNK_FRAMES) {
        float frames[2 * CHUNK_FRAMES];
        const size_t count = min_size(block->frame_count - done, CHUNK_FRAMES);
        for (size_t frame = 0; frame < count; frame++) {
            frames[2 * frame] = block->left[(done + frame) * block->stride];
            frames[2 * frame + 1] = block->right[(done + frame) * block->stride];
        }
        ring_write(&monitor->frames, frames, count);
    }
    if (!triple_buffer_is_unread(&monitor->soundings) || monitor->levels.silent) {
        Sounding *sounding = triple_buffer_draft(&monitor->soundings);
        sounding->levels = monitor->levels;
        sounding->voice_count = engine_view_voices(engine, sounding->voices, ENGINE_MAX_VOICES);
        triple_buffer_post(&monitor->soundings);
    }
}

bool monitor_write(Monitor *monitor, const Engine *engine, Block block, bool has_news) {
    has_news |= is_moving(&monitor->levels);
    measure(&monitor->levels, engine, &block);
    // Silence is not passed on: the front end sleeps through it, and would wake to a full ring.
    if (has_news && monitor->fills_scope) {
        fill_scope(monitor, engine, &block);
    }
    return has_news;
}

bool monitor_read(Monitor *monitor, Scope *scope) {
    const size_t waiting = ring_count(&monitor->frames);
    if (waiting > 0) {
        const size_t count = min_size(waiting, SCOPE_FRAMES);
        const size_t kept = SCOPE_FRAMES - count;
        ring_read(&monitor->frames, NULL, waiting - count);
        memmove(scope->frames, scope->frames + 2 * count, 2 * kept * sizeof(float));
        ring_read(&monitor->frames, scope->frames + 2 * kept, count);
    }
    const Sounding *sounding = triple_buffer_take(&monitor->soundings);
    if (sounding != NULL) {
        memcpy(&scope->sounding, sounding,
               offsetof(Sounding, voices) + sounding->voice_count * sizeof(VoiceView));
    }
    return waiting > 0 || sounding != NULL;
}
