// The way from all chips of one kind to the effects, beside their bus and in step with it.
//
// Effects blur and darken what they get, so this does with less than the bus does: two poles in
// place of the circuit, and a spline between frames in place of the resampler. Three more
// channels through the bus would cost more than the effects themselves.
#pragma once

#include "output/pin_means.h"

// The first two carry the left and the right side, and the others their mean.
enum { SEND_CHANNEL_COUNT = 4, SEND_HISTORY_FRAMES = 4 };

// Starts zeroed, and is zeroed again when its bus wakes.
typedef struct {
    bool is_used; // set it before adding anything
    float poles[3][SEND_CHANNEL_COUNT];
    float frames[SEND_HISTORY_FRAMES + DECIMATOR_MAX_FRAMES][SEND_CHANNEL_COUNT];
} SendBus;

// Gains that slide in a straight line from one frame of the bus to another.
typedef struct {
    uint64_t start_frame;
    uint64_t end_frame;
    float starts[SEND_CHANNEL_COUNT];
    float ends[SEND_CHANNEL_COUNT];
} SendGains;

// From now to `until`, which counts output frames. The gains are as bus_input_slide_gains has them.
void send_gains_slide(SendGains *gains, const Bus *bus, const float targets[SEND_CHANNEL_COUNT],
                      uint64_t until);
bool send_gains_are_zero(const SendGains *gains);

void send_bus_add(SendBus *sends, const Bus *bus, const PinMeans *means, const SendGains *gains);
// Adds the step's frames, of SEND_CHANNEL_COUNT samples each. Call it before bus_finish_step.
void send_bus_finish_step(SendBus *sends, const Bus *bus, float *frames, size_t frame_count);
