// One chip's way into its bus: its levels, through its pins and the pin filter, at its gains.
//
// In each step of the bus, render the chip into bus_input_extend for every stretch between register
// writes, then call bus_input_mix.
#pragma once

#include "output/bus.h"
#include "output/dc_blocker.h"

// The output level of a chip's largest swing at a gain of 1. The coupling capacitor can double a
// swing and the filters add a fifth, which still stays under the limiter's knee.
#define BUS_FULL_SCALE 0.32F

enum {
    BUS_MAX_PIN_SAMPLES = 25 * DECIMATOR_MAX_FRAMES, // at the tt05 chip's rate
    BUS_LEVEL_LEAD = 32, // room for PIN_HISTORY that keeps the levels aligned
};

// What all chips of one kind have in common. They take turns, so they share buffers that stay in
// the cache.
typedef struct {
    Bus *bus;
    const ChipModel *model;
    const PinModel *pin_model;
    PinFilter filter;
    alignas(64) int16_t levels[2][BUS_LEVEL_LEAD + BUS_MAX_PIN_SAMPLES + CHIP_RENDER_SLACK];
    alignas(64) int16_t pins[2][PIN_FILTER_HISTORY + BUS_MAX_PIN_SAMPLES];
    alignas(64) float filtered[DC_BLOCKER_HISTORY + BUS_MAX_MIX_SAMPLES];
    alignas(64) float samples[3][BUS_MAX_MIX_SAMPLES]; // left, right and their mean
} BusPort;

// `bus` must be of the kind that the chip's pins ask for.
void bus_port_init(BusPort *port, ChipKind kind, Bus *bus);
// The native sample that an output frame falls on.
uint64_t bus_port_time(const BusPort *port, uint64_t output_frame);

// A straight line in time, so that it does not depend on how steps are cut.
typedef struct {
    float start;
    float slope; // for each sample of the mix
    float end;
} BusGain;

// What the filters remember of one side.
typedef struct {
    int16_t pins[PIN_FILTER_HISTORY];
    DcBlocker dc_blocker;
} BusHistory;

typedef struct {
    BusPort *port;
    uint64_t sample;      // the chip's next native sample
    size_t pending_count; // levels in the buffer that have not gone through the pins
    size_t pin_count;     // pin samples that this step has so far
    unsigned pin_mode;
    bool has_levels; // in this mode, to look back on
    bool is_stereo;  // once it has been; until then only the left side is worked on
    int16_t last_levels[2][PIN_HISTORY];
    BusHistory histories[2];
    float highpass_hz; // or 0; set it between steps
    uint64_t gain_start_frame;
    BusGain gains[BUS_CHANNEL_COUNT];
} BusInput;

typedef struct {
    int16_t *left;
    int16_t *right;
} BusLevels;

// Joins an awake bus at the start of a step, with all gains at 0.
BusInput bus_input_make(BusPort *port);

// Slides to new gains, between the start of this step and the bus's own frame `until`.
void bus_input_slide_gains(BusInput *input, const float gains[BUS_CHANNEL_COUNT], uint64_t until);

// Returns where the chip is to render its next `count` samples, one or more, in the pin mode that
// it has now.
BusLevels bus_input_extend(BusInput *input, const void *chip, unsigned pin_options, size_t count);
// Adds the step, which is `frame_count` of the bus's own frames, to the mix.
void bus_input_mix(BusInput *input, size_t frame_count);
