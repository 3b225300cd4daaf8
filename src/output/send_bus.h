// The way from a bus's mix to the effects.
//
// Effects blur and darken what they get, so this does with less than the bus does: two poles in
// place of the circuit, and a spline between frames in place of the resampler. Four more
// channels through the resampler would cost more than the effects themselves.
#pragma once

#include "output/decimator.h"

// The first two carry the left and the right side, and the others their mean.
enum { SEND_CHANNEL_COUNT = 4, SEND_HISTORY_FRAMES = 4 };

typedef float SendFrame __attribute__((vector_size(4 * SEND_CHANNEL_COUNT), aligned(4), may_alias));

typedef struct {
    uint32_t rate_hz;
    uint32_t output_rate_hz;
    float highpass_share;
    float lowpass_share;
    SendFrame poles[3];
    SendFrame frames[SEND_HISTORY_FRAMES + DECIMATOR_MAX_FRAMES];
} SendBus;

void send_bus_init(SendBus *sends, uint32_t rate_hz, uint32_t output_rate_hz);

// Where a step's frames go.
static inline SendFrame *send_bus_input(SendBus *sends) {
    return sends->frames + SEND_HISTORY_FRAMES;
}

// Turns `input_count` of them into the output frames from number `first` on, and adds those to
// `output`.
void send_bus_run(SendBus *sends, size_t input_count, float *output, uint64_t first,
                  size_t output_count);
