// Brings the mix of a kind of chip from its pin rate down to about 62.5 kHz, through one FIR filter
// that is both the guard against aliasing and the circuit's low-pass.
#pragma once

#include "output/circuit.h"

#include <stdalign.h>
#include <stdint.h>

#define DECIMATOR_MAX_FACTOR 25
#define DECIMATOR_MAX_FRAMES 80
#define DECIMATOR_MAX_INPUT (DECIMATOR_MAX_FRAMES * DECIMATOR_MAX_FACTOR)
#define DECIMATOR_MAX_TAPS 544

typedef struct {
    size_t factor;
    size_t tap_count;
    double delay_s;                             // without the circuit's own
    alignas(64) float taps[DECIMATOR_MAX_TAPS]; // the last one meets the newest sample
    alignas(64) float samples[2][DECIMATOR_MAX_TAPS + DECIMATOR_MAX_INPUT]; // history, then input
} Decimator;

// With a factor of 1 it only passes the input on.
void decimator_init(Decimator *decimator, uint32_t input_rate_hz, size_t factor,
                    const Circuit *circuit);
void decimator_clear(Decimator *decimator);

// Where the next run's input is to be added up, for side 0 or 1. It starts out as zeros.
static inline float *decimator_input(Decimator *decimator, size_t side) {
    return decimator->samples[side] + decimator->tap_count;
}

// Turns frame_count * factor samples of input into frames of left and right.
void decimator_run(Decimator *decimator, float *frames, size_t frame_count);
