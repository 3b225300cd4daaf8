// The tt05 synthesizer: two oscillators into a resonant, saturating two-pole filter, with sweeps.
// docs/chips/tt05.md describes it, and what is left out.
//
// A sample's left number is the length of its PWM pulse in clocks, 0..31. Its right number is the
// byte on the sample pins, where 128 stands for zero. One thread at a time may use a chip.
#pragma once

#include "chip/chip.h"
#include "chip/tt05/registers.h"

enum {
    TT05_CONTROL_COUNT = TT05_WORD_COUNT - TT05_CUTOFF,
    TT05_PARKING_SAMPLES = 1024,
};

// What a driver can ask of the pin's model.
enum { TT05_PIN_TRUE, TT05_PIN_WITHOUT_HUM };

typedef struct {
    uint16_t left; // until the phase moves, in quarters of a tick
    uint16_t phase;
} Tt05Oscillator;

// Cutoff, damping and volume can only shift. They get the values between two octaves by shifting
// one place further on some of the samples.
typedef struct {
    uint8_t accumulator;
    uint8_t half; // 1 on those samples
} Tt05Control;

typedef struct {
    int32_t y; // the output; 20 bits, signed
    int32_t v; // its rate of change; the same
} Tt05Filter;

typedef struct {
    uint16_t words[TT05_WORD_COUNT];
    uint8_t sweeps[TT05_WORD_COUNT];
    uint8_t cfg;

    uint16_t sample; // n, which wraps: it clocks the octave divider and the dither
    uint16_t noise;  // 15 bits, shared by the oscillators
    Tt05Oscillator oscillators[TT05_OSCILLATOR_COUNT];
    Tt05Control controls[TT05_CONTROL_COUNT]; // cutoff, damping, volume
    uint8_t sweep_waits[TT05_WORD_COUNT];     // ticks until the next step
    Tt05Filter filter;
} Tt05;

// At rest means: oscillators stopped, sweeps off, and the filter standing still within 1/1024 of
// full scale from zero. The pulse's dither and hum do not count as sound.
//
// Reset is not at rest, nor is a note that has faded. A driver parks the chip by writing
//   TT05_SWEEP_OFF       to all five sweeps,
//   TT05_PERIOD_STOPPED  to both periods,
//   TT05_CONTROL_IDLE    to cutoff and damping, and
//   TT05_CONTROL_MAX     to volume.
// From any state and with any cfg, it is then at rest within TT05_PARKING_SAMPLES.
extern const ChipModel tt05_chip;
