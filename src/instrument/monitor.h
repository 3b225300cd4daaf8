// What an instrument puts out, on its way from the audio thread to meters and scopes.
#pragma once

#include "base/ring.h"
#include "base/triple_buffer.h"
#include "engine/view.h"
#include "instrument/instrument.h"

#define SCOPE_FRAMES 8192

typedef struct {
    bool silent;    // the output is exactly zero
    float peaks[2]; // left and right, from 0 to 1, falling by 20 dB a second
} Levels;

typedef struct {
    Levels levels;
    size_t voice_count;
    VoiceView voices[ENGINE_MAX_VOICES];
} Sounding;

// Only as many voices as sound need be copied, so they come last.
typedef struct {
    float frames[2 * SCOPE_FRAMES]; // the latest output, oldest first, left and right in turn
    Sounding sounding;
} Scope;

typedef struct {
    atomic_bool fills_scope;
    Levels levels; // the audio thread's
    Ring frames;
    TripleBuffer soundings;
} Monitor;

// False if memory runs out; close it then too.
bool monitor_open(Monitor *monitor);
void monitor_close(Monitor *monitor);

// [audio] After a block. `has_news` is whether anything happened in it. Returns that, or whether
// the meters have moved.
bool monitor_write(Monitor *monitor, const Engine *engine, Block block, bool has_news);
// [control] False if nothing is new.
bool monitor_read(Monitor *monitor, Scope *scope);

// The bytes of it that are in use.
static inline size_t scope_size(const Scope *scope) {
    return offsetof(Scope, sounding.voices) + scope->sounding.voice_count * sizeof(VoiceView);
}
