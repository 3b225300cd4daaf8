// The way from all chips of one kind to the output. Everything after the pins is linear, so the
// chips are mixed first and then share one circuit, one decimator and one resampler.
//
// A bus moves in steps of output frames. In each step, run every chip up to bus_time of the
// step's end (see bus_input.h), then call bus_finish_step.
#pragma once

#include "output/decimator.h"
#include "output/pins.h"
#include "output/resampler.h"

// The most frames that a step can have, at the highest output rate.
#define BUS_MAX_STEP_FRAMES 384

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
} Bus;

// About a millisecond: the longest that a step may be.
size_t bus_step_frames(uint32_t output_rate_hz);

// Opens it asleep, with the least delay. Only open and close allocate; close is safe on a zeroed
// bus and after a failed open.
bool bus_open(Bus *bus, ChipKind kind, const Circuit *circuit, uint32_t output_rate_hz,
              Error *error);
void bus_close(Bus *bus);

double bus_delay_s(const Bus *bus);
// Lengthens the delay, to bring buses into line. Call it before the first wake.
void bus_pad_delay(Bus *bus, double delay_s);

// The bus's own frame, and the native sample, that an output frame falls on.
uint64_t bus_frame(const Bus *bus, uint64_t output_frame);
uint64_t bus_time(const Bus *bus, uint64_t output_frame);

void bus_wake(Bus *bus, uint64_t output_frame);
// Puts a bus that has no chips to sleep, once all that they played has come out.
void bus_sleep_if_drained(Bus *bus);

// Adds the step's frames to `frames`.
void bus_finish_step(Bus *bus, float *frames, size_t frame_count);
