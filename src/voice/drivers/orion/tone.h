// Pitch for the orion chip's melodic channels, and how to change it without a click.
#pragma once

#include "preset/sound.h"

// A channel's FREQ and OCT.
typedef struct {
    int freq;
    int octave;
} OrionPitch;

// What a note can reach, and what it can while its second channel keeps up.
float orion_highest_hz(const float *values);
float orion_highest_shared_hz(const float *values);

// Stays in the octave of `present`, if that has a FREQ, for as long as it tunes well enough.
OrionPitch orion_pitch_for(const float *values, float frequency_hz, OrionPitch present);

// The TIME at which both copies rise through zero together, and the pulse is all but square.
uint32_t orion_starting_time(OrionPitch pitch);
// The TIME at which both copies at the pitch `to` are where they are at `time` with `from`.
uint32_t orion_matching_time(uint32_t time, OrionPitch from, OrionPitch to);
