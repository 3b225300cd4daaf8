// What is remembered between runs, in $XDG_CONFIG_HOME/pwlsynth/settings.json.
#pragma once

#include "backend/midi_inputs.h"
#include "instrument/knobs.h"
#include "midi/velocity_curve.h"

// Empty text and 0 stand for the defaults.
typedef struct {
    char device[DEVICE_NAME_SIZE];
    int rate_hz;
    int buffer_frames;
    char midi[INPUT_NAMES_SIZE];
    VelocityCurve velocity_curve;
    bool ignores_programs;
    LearnedControllers learned;
} Settings;

// A missing file gives the defaults. So does one that is broken or too new, with an error.
bool settings_load(Settings *settings, Error *error);

// Replaces the file in one step; but never one that settings_load would refuse.
bool settings_save(const Settings *settings, Error *error);
