// From a chip's levels to the signal on its pins.
//
// A pin is only ever high or low, at a clock far above the sample rate. What is computed here is a
// sampled signal with the same content in the audio band, less the pin's idle level, so that
// silence is zero and neither waking a chip nor changing its mode thumps.
#pragma once

#include "base/chip_list.h"
#include "chip/chip.h"

// A converter may read this many levels before the first.
#define PIN_HISTORY 3

typedef struct {
    const int16_t *left;
    const int16_t *right;
    size_t count;
    uint64_t first_sample; // counted from the chip's reset
    unsigned mode;
} PinInput;

// Pulses go through the pin filter and the whole circuit. FMicrosynth's samples need only the
// coupling capacitor.
typedef enum { BUS_PWM, BUS_DIRECT, BUS_KIND_COUNT } BusKind;

typedef struct {
    uint32_t oversampling; // pin samples for each native sample
    BusKind bus;
    float full_scale; // the pin signal at the chip's largest swing

    // Whatever besides the levels decides how the pins move. `options` come from the chip's driver
    // and are 0 for a script. May be NULL, for a mode that is always 0.
    unsigned (*mode)(const void *chip, unsigned options);
    // Makes count * oversampling samples. Returns false, having filled only `left`, for mono.
    bool (*convert)(const PinInput *input, int16_t *left, int16_t *right);
} PinModel;

const PinModel *pin_model(ChipKind kind);
