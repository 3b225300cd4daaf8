// A sound's list of routes, applied to one voice.
#pragma once

#include "voice/voice.h"

// From 0 to 1: the greatest of channel, key and note pressure.
float modulation_pressure(const Voice *voice, const Channel *channel);
// -1 to 1: CC 74, and the note's own under MPE.
float modulation_timbre(const Voice *voice, const Channel *channel);

// Fills the voice's `values` from its `base_values`.
void modulation_apply(Voice *voice, const Channel *channel);

// Whether the notes of a sound can differ in the mixer, and so need a chip each.
bool modulation_splits_mix(const Sound *sound);
