// A chip's pins, averaged over each frame of the bus. That is far cheaper than the decimator, and
// clean enough to feed the effects and to find a wave's DC offset.
#pragma once

#include "output/bus_input.h"

// Starts zeroed.
typedef struct {
    int32_t moments[2]; // of the last frame
    float offsets[2];
} PinHistory;

typedef struct {
    float sides[2][DECIMATOR_MAX_FRAMES]; // in the pins' own units
    size_t frame_count;
} PinMeans;

// With a `highpass_share` above 0 it also takes the offset out, of the means and of the pins. That
// is the share of the distance to the signal that the offset moves in a frame.
void pin_means_find(PinMeans *means, PinHistory *history, BusPins *pins, size_t samples_per_frame,
                    float highpass_share);
