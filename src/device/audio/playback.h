// A MIDI file, a phrase or a register script, played beside whatever comes in live.
#pragma once

#include "engine/file_player.h"
#include "engine/script_player.h"
#include "formats/input.h"

// One of `input.midi`, `phrase` and `script_player` is set. From `engine` on, it belongs to the
// audio thread.
typedef struct {
    Input input;
    Phrase *phrase;
    ScriptPlayer *script_player;
    double total_seconds;

    Engine *engine;
    uint32_t rate_hz;
    FilePlayer file_player;
    uint64_t frame; // played so far
    float script_gain;
    bool is_stopping;
    bool is_finished;
} Playback;

// Both return NULL on failure. A script can be played at `rate_hz` only.
Playback *playback_load(const char *path, uint32_t rate_hz, EngineCircuit circuit, Error *error);
Playback *playback_compose(const Preset *preset, Error *error);
void playback_free(Playback *playback);

// The rest is safe on the audio thread.
void playback_start(Playback *playback, Engine *engine, uint32_t rate_hz);
// Goes on from the same moment on another engine. A script cannot, and ends.
void playback_move(Playback *playback, Engine *engine, uint32_t rate_hz);
// Takes the place of engine_render.
void playback_render(Playback *playback, float *frames, size_t frame_count);
// Lets go of the notes, or fades a script out.
void playback_stop(Playback *playback);
