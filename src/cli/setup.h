// The instrument that the command line asks for: its presets, its set and its tuning.
#pragma once

#include "cli/options.h"
#include "formats/preset_index.h"

typedef struct {
    const Options *options;
    PresetIndex *preset_index; // the factory's presets and the user's
    const Preset *preset;      // NULL without --preset
    Set *set;                  // NULL without --set
    Tuning tuning;
} Setup;

// The factory's presets and the user's, with a warning for each broken file. NULL on failure.
PresetIndex *setup_open_index(Error *error);

// Loads every file that the options name. After success the caller must call setup_close.
bool setup_open(Setup *setup, const Options *options, Error *error);
void setup_close(Setup *setup);

// An engine with all of that in force, which borrows the setup's presets. NULL on failure.
Engine *setup_create_engine(const Setup *setup, uint32_t rate_hz, ChipObserver observer,
                            Error *error);
