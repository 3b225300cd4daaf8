// The way from all chips of one kind to the output. Everything after the pins is linear, so the
// chips are mixed first and then share one circuit, one decimator and one resampler.
//
// A lane moves in steps of output frames. In each step, feed every chip up to lane_time of the
// step's end (see feed.h), then call lane_finish_step.
#pragma once

#include "output/decimator.h"
#include "output/pins.h"
#include "output/resampler.h"

// The most frames that a step can have, at the highest output rate.
#define LANE_MAX_STEP_FRAMES 384

typedef struct {
    const ChipModel *model;
    const PinModel *pins;
    uint32_t rate_hz; // between the decimator and the resampler
    uint32_t output_rate_hz;
    size_t delay_frames; // at rate_hz

    bool awake;
    uint64_t output_frame; // where the present step began
    size_t silent_frames;  // the latest run of zeros into the resampler

    Decimator decimator;
    Coupling coupling;
    Resampler resampler;
} Lane;

// About a millisecond: the longest that a step may be.
size_t lane_step_frames(uint32_t output_rate_hz);

// Opens it asleep, with the least delay. Only open and close allocate; close is safe on a zeroed
// lane and after a failed open.
bool lane_open(Lane *lane, ChipKind kind, const Circuit *circuit, uint32_t output_rate_hz,
               Problem *problem);
void lane_close(Lane *lane);

double lane_delay_s(const Lane *lane);
// Lengthens the delay, to bring lanes into line. Call it before the first wake.
void lane_pad_delay(Lane *lane, double delay_s);

// The native sample that an output frame falls on.
uint64_t lane_time(const Lane *lane, uint64_t output_frame);

void lane_wake(Lane *lane, uint64_t output_frame);
// Puts a lane that has no chips to sleep, once all that they played has come out.
void lane_sleep_if_drained(Lane *lane);

// Adds the step's frames to `frames`.
void lane_finish_step(Lane *lane, float *frames, size_t frame_count);
