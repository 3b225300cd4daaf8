// Streams sound into the file that -o names, with progress on a terminal and a clean end on Ctrl-C.
#pragma once

#include "cli/options.h"

typedef struct {
    const char *title;
    double seconds;          // as far as it is known beforehand
    double max_tail_seconds; // how much longer it may turn out
    // Returns how many frames it made, which is less than `frame_count` only at the end.
    size_t (*render)(void *context, float *frames, size_t frame_count);
    // May be NULL. Called after the last frame of a run that was not interrupted, before the sound
    // file takes its name; a failure keeps it from doing so.
    bool (*finish)(void *context, Error *error);
    void *context;
} ExportSource;

// Reports its own failures. An interruption counts as one, though what was rendered is kept.
ExitStatus export_sound(const Options *options, const ExportSource *source);
