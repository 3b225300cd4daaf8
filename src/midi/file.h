// Reads Standard MIDI Files of formats 0, 1 and 2, bare or in a RIFF wrapper.
//
// It hands out the events of all tracks in the order in which to send them.
#pragma once

#include "base/error.h"
#include "midi/message.h"

#include <stddef.h>

#define MIDI_FILE_MAX_BYTES ((size_t)32 << 20)

typedef struct MidiFile MidiFile;

typedef struct {
    int format;
    size_t track_count;
    size_t port_count;    // beyond MIDI_PORT_COUNT, ports share their channels
    size_t note_on_count; // those with a velocity above 0
    double seconds;       // to the last end of track
    bool damaged;         // something was skipped or missing, and the rest is played
} MidiFileSummary;

typedef struct {
    double seconds;      // from the start; never decreases
    double tempo_bpm;    // in force from this event on
    MidiMessage message; // of size 0 when there is nothing to send
    int port;            // below MIDI_PORT_COUNT
    int layer; // a note-off ends the note on its key that has its layer, and any on layer 0
} MidiFileEvent;

// Whether the bytes start as a MIDI file does.
bool midi_file_recognise(const uint8_t *data, size_t size);

// Checks the whole file, and returns NULL if it cannot be played. `origin` names it in
// messages.
MidiFile *midi_file_parse(const uint8_t *data, size_t size, const char *origin, Error *error);
void midi_file_free(MidiFile *file);

const MidiFileSummary *midi_file_summary(const MidiFile *file);

// These two are safe on the audio thread. `midi_file_next` returns false after the last event.
bool midi_file_next(MidiFile *file, MidiFileEvent *event);
void midi_file_rewind(MidiFile *file);
