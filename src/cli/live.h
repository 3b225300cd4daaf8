// The commands that use sound devices.
#pragma once

#include "cli/setup.h"

ExitStatus command_play(const Options *options);
ExitStatus command_devices(const Options *options);

// Plays a phrase for each preset in turn. On a terminal the arrow keys move through the list.
ExitStatus audition_live(const Setup *setup, const PresetId *presets, size_t preset_count);
