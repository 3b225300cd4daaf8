// What a voice's control means for each slot of its patch.
#pragma once

#include "preset/patch/patch.h"
#include "voice/driver.h"

typedef struct {
    // By slot: a frequency in Hz, an index in radians, a gain, a pulse's share of the cycle or a
    // filter's coefficient, each within what the chip can do. Other slots get 0.
    float values[PATCH_MAX_SLOTS];
    float mean;      // of the patch's signal, as far as it can be foreseen
    bool is_centred; // it is sure to have no mean and nothing else below hearing
} PatchSettings;

void patch_settings_find(PatchSettings *settings, const Patch *patch, const VoiceControl *control);
