// What is remembered between runs, in $XDG_CONFIG_HOME/pwlsynth/settings.json.
#pragma once

#include "device/rig.h"

#define SETTINGS_MIDI_SIZE 1024
#define SETTINGS_CONTROLLER_COUNT 120
#define SETTINGS_PARAMETER_NAME_SIZE 64

// Empty text and 0 stand for the defaults.
typedef struct {
    char device[RIG_NAME_SIZE];
    int rate_hz;
    int buffer_frames;
    char midi[SETTINGS_MIDI_SIZE];
    char learned[SETTINGS_CONTROLLER_COUNT][SETTINGS_PARAMETER_NAME_SIZE]; // by controller
} Settings;

// A missing file gives the defaults. So does one that is broken or too new, with an error.
bool settings_load(Settings *settings, Error *error);

// Replaces the file in one step; but never one that settings_load would refuse.
bool settings_save(const Settings *settings, Error *error);
