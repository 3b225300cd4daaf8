// The instrument that the command line asks for: its presets, its set and its tuning.
#pragma once

#include "cli/options.h"
#include "instrument/instrument.h"

typedef struct {
    const Options *options;
    PresetIndex *preset_index; // the factory's presets and the user's
    InstrumentState state;     // holds references to its preset and set
} Setup;

// The factory's presets and the user's, with a warning for each broken file. NULL on failure.
PresetIndex *setup_open_index(Error *error);

// Loads every file that the options name. After success the caller must call setup_close.
bool setup_open(Setup *setup, const Options *options, Error *error);
void setup_close(Setup *setup);

// For writing a file.
EngineSettings setup_file_settings(const Options *options);
