// Stereo frames from one rate to another through libsamplerate, with a constant delay.
//
// A sinc converter holds back its last frames until it has seen what follows them. Starting it on a
// run of silence makes up for that, so output can be taken exactly in step with the input.
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

// Enough for the delay at the lowest output rate, and one push on top.
#define RESAMPLER_QUEUE_FRAMES 512

typedef struct {
    struct SRC_STATE_tag *converter; // NULL when the two rates are equal
    double ratio;
    size_t least_delay_frames; // of input
    size_t queued_frames;
    float queue[2 * RESAMPLER_QUEUE_FRAMES];
} Resampler;

// Only open and close allocate. Close is safe on a zeroed resampler, and after a failed open.
bool resampler_open(Resampler *resampler, uint32_t input_rate_hz, uint32_t output_rate_hz,
                    Error *error);
void resampler_close(Resampler *resampler);

// Forgets all input. The delay is in frames of input, and at least least_delay_frames.
void resampler_restart(Resampler *resampler, size_t delay_frames);

// The two counts must cover the same stretch of time, to within a frame of input since the restart.
void resampler_run(Resampler *resampler, const float *input, size_t input_count, float *output,
                   size_t output_count);
