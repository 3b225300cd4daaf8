// The way from the chips to the output. Everything after the pins is linear, so chips are mixed
// first and then share one circuit, one decimator and one resampler.
//
// A bus moves in steps of output frames. In each step, add every chip to the mix (see bus_input.h),
// then call bus_finish_step and bus_resample.
#pragma once

#include "output/pins.h"
#include "output/resampler.h"
#include "output/send_bus.h"

// The most frames that a step can have, at the highest output rate.
#define BUS_MAX_STEP_FRAMES 384
#define BUS_MAX_MIX_SAMPLES (2 * DECIMATOR_MAX_FRAMES)

// Left and right, then the sends.
enum { BUS_FIRST_SEND = 2, BUS_CHANNEL_COUNT = BUS_FIRST_SEND + SEND_CHANNEL_COUNT };

typedef struct {
    BusKind kind;
    uint32_t rate_hz;    // of its own frames, which go into the resampler
    size_t oversampling; // samples of the mix for each of those
    uint32_t output_rate_hz;
    size_t delay_frames; // at rate_hz

    bool is_awake;
    bool has_just_woken;
    bool has_sends;        // since it woke
    uint64_t output_frame; // where the present step began
    uint64_t frame;        // the same at rate_hz
    size_t silent_frames;  // the latest run of zeros into the resampler

    alignas(64) float mix[BUS_CHANNEL_COUNT][BUS_MAX_MIX_SAMPLES];
    Decimator decimator;
    Coupling coupling;
    SendBus sends;
    alignas(64) Resampler resampler; // only bus_resample touches it, perhaps from another thread
} Bus;

// A step on its way to the resampler.
typedef struct {
    bool is_first; // since the bus woke
    size_t frame_count;
    float frames[2 * DECIMATOR_MAX_FRAMES];
} BusStep;

// About a millisecond: the longest that a step may be.
size_t bus_step_frames(uint32_t output_rate_hz);

// Opens it asleep, with the least delay. Only open and close allocate; close is safe on a zeroed
// bus and after a failed open.
bool bus_open(Bus *bus, BusKind kind, const Circuit *circuit, uint32_t output_rate_hz,
              Error *error);
void bus_close(Bus *bus);

double bus_delay_s(const Bus *bus);
// Lengthens the delay, to bring buses into line. Call it before the first wake.
void bus_pad_delay(Bus *bus, double delay_s);

// The bus's own frame that an output frame falls on.
uint64_t bus_frame(const Bus *bus, uint64_t output_frame);

void bus_wake(Bus *bus, uint64_t output_frame);
// Puts a bus that has no chips to sleep, once all that they played has come out.
void bus_sleep_if_drained(Bus *bus);

// Ends a step of `frame_count` output frames. If the bus has sends, it adds them to `sends`, in
// frames of SEND_CHANNEL_COUNT.
void bus_finish_step(Bus *bus, BusStep *step, float *sends, size_t frame_count);
// Adds the step to `frames`.
void bus_resample(Bus *bus, const BusStep *step, float *frames, size_t frame_count);
