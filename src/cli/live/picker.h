// Choosing one of a preset's parameters for MIDI learn, by typing part of its name.
#pragma once

#include "cli/live/display.h"

typedef struct {
    bool is_open;
    char typed[32];
    size_t choice; // among the parameters that match
} Picker;

// While it is open, it takes every key.
void picker_press(Picker *picker, Instrument *instrument, int key);
void picker_describe(const Picker *picker, const Instrument *instrument, DisplayLine *line);
