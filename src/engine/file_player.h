// Plays a MIDI file or a phrase into an engine, each message at its own frame and with its tempo.
// The sound is the same however the rendering is cut into blocks. All of it is safe on the audio
// thread.
#pragma once

#include "engine/engine.h"
#include "engine/phrase.h"

// The tail never lasts longer than this: what would is silenced in time. The longest release fits.
#define FILE_PLAYER_MAX_TAIL_SECONDS 64

// The caller owns it, and it owns nothing: the engine and the file or phrase are borrowed.
typedef struct {
    Engine *engine;
    uint32_t rate_hz;
    MidiFile *file; // one of these two is NULL
    const Phrase *phrase;
    size_t phrase_position;

    MidiFileEvent next; // not yet sent; valid if `has_next`
    bool has_next;
    double tempo_bpm;

    uint64_t frame;     // rendered so far
    uint64_t end_frame; // where the music ends and its tail begins
    bool has_ended;     // every message is sent and every key let go
    bool is_finished;   // and the tail has died away
} FilePlayer;

// Both start from the beginning. `rate_hz` is the engine's.
void file_player_start(FilePlayer *player, Engine *engine, uint32_t rate_hz, MidiFile *file);
void file_player_start_phrase(FilePlayer *player, Engine *engine, uint32_t rate_hz,
                              const Phrase *phrase);

// Right after starting: goes on from that frame, with all before it sent but the notes.
void file_player_skip_to(FilePlayer *player, uint64_t frame);

// Takes the place of engine_render; other messages may be sent to the engine between calls.
// Returns how many frames it made, which is less than `frame_count` only once it is finished.
// Where someone may be playing along, go back to engine_render as soon as `has_ended` is set, or
// their notes will count as the tail.
size_t file_player_render(FilePlayer *player, float *frames, size_t frame_count);

// Ends the music here: lets go of every key and pedal, and leaves the tail to ring.
void file_player_stop(FilePlayer *player);
