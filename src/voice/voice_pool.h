// All voices: which note gets one, which must give way, and their updating from tick to tick.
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
    ChipPool chip_pools[CHIP_KIND_COUNT];
} VoicePool;

#define FOR_EACH_VOICE(voice, pool)                                                                \
    for (Voice * (voice) = (pool)->voices; (voice) < (pool)->voices + (pool)->count; (voice)++)

// Only these two allocate. Close is safe on a zeroed pool, and after a failed open.
bool voice_pool_open(VoicePool *pool, size_t limit, ChipObserver observer);
void voice_pool_close(VoicePool *pool);

// Returns the new voice's serial. Pointers to voices do not outlast this call, nor
// voice_pool_update.
uint64_t voice_pool_start_note(VoicePool *pool, const Note *note, Glide glide);
// NULL if that note has ended or is fading.
Voice *voice_pool_find(const VoicePool *pool, uint64_t serial);
size_t voice_pool_sounding_count(const VoicePool *pool);

// Fades out the quietest voices until no more than `limit` are left.
void voice_pool_set_limit(VoicePool *pool, size_t limit);
void voice_pool_replace_preset(VoicePool *pool, const Preset *old, const Preset *replacement);

// Updates every voice at the start of a tick. Inside one, it only starts those that are waiting.
void voice_pool_update(VoicePool *pool, VoiceContext *context, bool is_new_tick);
