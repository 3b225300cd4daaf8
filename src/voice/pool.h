// All voices: which note gets one, which must give way, and their steering from tick to tick.
//
// A new note only waits in the pool until the next frame is rendered. So it starts with every
// message of its instant taken in, in whatever order they came.
#pragma once

#include "voice/voice.h"

typedef struct {
    Voice *voices; // those in use come first, in no order
    size_t count;
    size_t capacity; // more than the limit, so that a stolen voice has time to fade
    size_t limit;
    bool has_waiting;
    uint64_t note_count;
    uint64_t stolen_count;
    Rack racks[CHIP_KIND_COUNT];
} Pool;

#define FOR_EACH_VOICE(voice, pool)                                                                \
    for (Voice * (voice) = (pool)->voices; (voice) < (pool)->voices + (pool)->count; (voice)++)

// Only these two allocate. Close is safe on a zeroed pool, and after a failed open.
bool pool_open(Pool *pool, size_t limit, WriteWatcher watcher);
void pool_close(Pool *pool);

// Returns the new voice's serial. Pointers to voices do not outlast this call, nor pool_steer.
uint64_t pool_start_note(Pool *pool, const Note *note, Glide glide);
// NULL if that note has ended or is fading.
Voice *pool_find(const Pool *pool, uint64_t serial);
size_t pool_sounding_count(const Pool *pool);

// Fades out the quietest voices until no more than `limit` are left.
void pool_set_limit(Pool *pool, size_t limit);
void pool_replace_preset(Pool *pool, const Preset *old, const Preset *replacement);

// Steers every voice at the start of a tick. Inside one, it only starts those that are waiting.
void pool_steer(Pool *pool, Surroundings *surroundings, bool is_new_tick);
