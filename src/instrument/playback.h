// A MIDI file, a phrase or a register script, played beside whatever comes in live.
#pragma once

#include "engine/script_player.h"
#include "formats/input.h"
#include "instrument/file_player.h"

// A shared value, for the sake of freeing it. Once it is given to an instrument, only the audio
// thread may look inside.
typedef struct {
    Input input;
    Phrase phrase;
    const Preset *preset;
    ScriptPlayer *script_player; // NULL for music
    uint32_t script_rate_hz;
    double total_seconds;
    bool yields_to_keys; // it stops when the player begins

    Engine *engine;
    FilePlayer file_player;
    double played_seconds;
    float script_gain;
    bool is_stopping;
    bool is_finished;
} Playback;

// Takes over an open input, also on failure, when it returns NULL. `path` names it in messages. A
// MIDI file plays only `preset`; or with NULL, the player's set or else General MIDI. A script can
// be played only at the settings' rate.
Playback *playback_of_input(Input *input, const char *path, const Preset *preset,
                            const EngineSettings *settings, Error *error);
// A phrase that suits the preset, after a rest. NULL on failure.
Playback *playback_of_phrase(const Preset *preset, double rest_seconds, Error *error);
// For a MIDI file that is yet to be played, wherever it has been read to.
void playback_seek(Playback *playback, double seconds);

// The rest is for the instrument's audio thread.
void playback_start(Playback *playback, Engine *engine);
// Takes the place of engine_render. Returns how many frames it made before it finished.
size_t playback_render(Playback *playback, float *frames, size_t frame_count);
// Silences a song, lets a phrase ring out, or fades a script out.
void playback_stop(Playback *playback);
