// Finds the header and the tracks among a MIDI file's chunks. Private to this folder.
#pragma once

#include "base/error.h"
#include "midi/span.h"

typedef struct {
    int format;
    size_t track_count;         // as declared
    uint32_t ticks_per_quarter; // one of these two is 0
    double ticks_per_second;
} FileHeader;

typedef struct {
    Span rest;
    size_t declared_count;
    size_t track_count; // given so far
    bool damaged;
} Chunks;

bool chunks_recognise(Span file);

// Takes off a RIFF wrapper and reads the header. The error does not name the file.
bool chunks_open(Chunks *chunks, Span file, FileHeader *header, Error *error);

// Gives the next track's events, or false if there is no other track.
bool chunks_next_track(Chunks *chunks, Span *events);
