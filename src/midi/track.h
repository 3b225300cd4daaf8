// Decodes the events of one track of a MIDI file. Private to this folder.
//
// It never fails: it skips what is wrong, and ends where it can make no more sense of the bytes.
#pragma once

#include "midi/parser.h"
#include "midi/span.h"

typedef enum { TRACK_MESSAGE, TRACK_TEMPO, TRACK_OTHER, TRACK_END } TrackEventKind;

typedef struct {
    TrackEventKind kind;
    uint64_t tick; // from the track's start
    uint32_t quarter_microseconds;
    MidiMessage message;
} TrackEvent;

#define TRACK_NO_PORT 256

// Starts zeroed but for `rest`, `number` and `port`.
typedef struct {
    Span rest;
    TrackEvent event; // the latest
    uint16_t number;
    uint16_t port; // as the latest port event has it
    uint8_t running_status;
    // System exclusive and escape events hold bytes as they would go down a cable. One message
    // may be spread over several of them, and one of them may hold several messages.
    Span packet;
    MidiParser packet_parser;
    bool damaged;
} Track;

// Reads the next event into `event`. Do not call it again after TRACK_END.
void track_advance(Track *track);
