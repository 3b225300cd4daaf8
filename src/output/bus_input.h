// One chip's way into its bus: its levels, through its pins, at its gain.
//
// In each step of the bus, call bus_input_run for every stretch between register writes, then
// bus_input_take_pins and bus_input_add. Chips take turns, so they can all share one BusBuffer that
// stays in the cache.
#pragma once

#include "output/bus.h"

// The output level of a chip's largest swing at a gain of 1. The coupling capacitor can double a
// swing and the filters add a fifth, which still stays under the limiter's knee.
#define BUS_FULL_SCALE 0.32F

enum { BUS_INPUT_LEAD = 32 }; // room for PIN_HISTORY that keeps the levels aligned

typedef struct {
    alignas(64) int16_t levels[2][BUS_INPUT_LEAD + DECIMATOR_MAX_INPUT + CHIP_RENDER_SLACK];
    alignas(64) int16_t pins[2][DECIMATOR_MAX_INPUT];
} BusBuffer;

// A straight line in time, so that it does not depend on how steps are cut.
typedef struct {
    float start;
    float slope; // for each pin sample
    float end;
} BusGain;

typedef struct {
    int16_t *sides[2]; // both the same for mono
    size_t count;
} BusPins;

typedef struct {
    Bus *bus;
    BusBuffer *buffer;
    uint64_t sample;      // the chip's next native sample
    size_t pending_count; // levels in the buffer that have not gone through the pins
    BusPins converted;    // those of this step that have
    unsigned pin_mode;
    bool has_history;
    int16_t history[2][PIN_HISTORY];
    uint64_t gain_start_sample;
    BusGain gains[2];
} BusInput;

typedef struct {
    const int16_t *left;
    const int16_t *right;
} BusLevels;

// What a pin sample is multiplied by at this gain.
float bus_pin_gain(const Bus *bus, float gain);

// Joins an awake bus at the start of a step.
BusInput bus_input_make(Bus *bus, BusBuffer *buffer, const float gains[2]);

// Slides the left and right gain to new values, between now and the native sample `until`.
void bus_input_slide_gains(BusInput *input, const float gains[2], uint64_t until);

// Runs the chip up to the native sample `until`. The levels are valid until the next call.
BusLevels bus_input_run(BusInput *input, void *chip, unsigned pin_options, uint64_t until);
// All of the step's. They may be changed, and are valid until another chip is run.
BusPins bus_input_take_pins(BusInput *input);
void bus_input_add(BusInput *input, BusPins pins);
