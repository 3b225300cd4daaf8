// What a live session shows: a few lines that are redrawn in place on a terminal, and elsewhere a
// plain line for each change.
#pragma once

#include "standalone/standalone.h"

#define DISPLAY_LINE_COUNT 4
#define DISPLAY_LINE_SIZE 512

typedef struct {
    char text[DISPLAY_LINE_SIZE];
} DisplayLine;

// Starts as all zeros.
typedef struct {
    DisplayLine drawn[DISPLAY_LINE_COUNT];
    bool is_drawn;
    int64_t drawn_ns;

    // As last printed in plain lines.
    DisplayLine sound;
    PresetId presets[MIDI_CHANNEL_COUNT];
    uint64_t dropout_count;
    int64_t dropouts_ns;
    uint32_t buffer_frames;
    bool is_overloaded;
} Display;

__attribute__((format(printf, 2, 3))) void display_append(DisplayLine *line, const char *format,
                                                          ...);

// `hint` is the last line, which tells of the keys.
void display_update(Display *display, const Standalone *standalone, const char *hint,
                    size_t voice_count);
// Takes the status off the screen, so that something can be printed in its place.
void display_clear(Display *display);
