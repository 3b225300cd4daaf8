// Plays a MIDI file or a phrase on an engine's playback channels, each message at its own frame and
// with its tempo. The sound is the same however the rendering is cut into blocks.
#pragma once

#include "engine/engine.h"
#include "instrument/phrase.h"

// The tail never lasts longer than this: what would is silenced in time. The longest release fits.
#define FILE_PLAYER_MAX_TAIL_SECONDS 64

// The caller owns it, and it owns nothing: the engine and the file or phrase are borrowed.
typedef struct {
    MidiFile *file; // one of these two is NULL
    const Phrase *phrase;
    size_t phrase_position;
    double seconds;       // to the end of the music
    double start_seconds; // set it before starting, to begin there
    bool loops;
    bool has_scene; // of its own, in place of the player's
    size_t scene;

    MidiFileEvent next; // not yet sent; valid if `has_next`
    bool has_next;
    double tempo_bpm;
    size_t event_allowance; // at 0, events wait until the caller raises it; unlimited at first

    // On the way to `start_seconds`: the velocity of each key that is down, or 0.
    bool is_seeking;
    uint8_t held[SONG_CHANNEL_COUNT][MIDI_KEY_COUNT];

    Engine *engine;
    const Preset *preset;
    uint32_t rate_hz;   // at which the next two count
    uint64_t frame;     // rendered so far
    uint64_t end_frame; // where the music ends and its tail begins
    bool has_ended;     // every message is sent and every key let go
    bool is_finished;   // and the tail has died away
} FilePlayer;

// Both stand at the beginning. The first looks at every track, so it is not for the audio thread,
// as all the rest is.
FilePlayer file_player_of_file(MidiFile *file);
FilePlayer file_player_of_phrase(const Phrase *phrase);

// `preset` is as engine_begin_playback has it.
void file_player_start(FilePlayer *player, Engine *engine, const Preset *preset);

// Takes the place of engine_render. Between calls, others may play along and the rate may change.
// Returns how many frames it made, which is less than `frame_count` only once it is finished.
size_t file_player_render(FilePlayer *player, float *frames, size_t frame_count);

double file_player_position_seconds(const FilePlayer *player);

// Ends the music here: lets go of its keys and pedals, and leaves the tail to ring.
void file_player_stop(FilePlayer *player);
