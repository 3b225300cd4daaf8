// The voices of the demo "Orion Iron Ion": four channels of two detuned voices, the prenoise, a
// bass drum and a hihat. docs/chips/orion.md describes them, and what is left out.
//
// Both numbers of a sample are the length of its PWM pulse in clocks, of 800; silence is 401.
// One thread at a time may use a chip.
#pragma once

#include "chip/chip.h"
#include "chip/orion/registers.h"

typedef struct {
    int32_t ctrl;
    int32_t freq;
    int32_t octave;
    int32_t age; // 17 bits; stops at its end, as the other ages do
    int32_t rate;
} OrionChannel;

// No voice stores a phase: each is a function of its controls and of `time`.
typedef struct {
    OrionChannel channels[ORION_CHANNEL_COUNT];
    int32_t drum_on;
    int32_t drum_age;
    int32_t hat_mode; // OrionHatMode
    int32_t hat_age;
    int32_t prenoise_mode; // OrionPrenoiseMode
    int32_t time;          // 23 bits; wraps
    int32_t leftover;      // the output of the last voice computed, which disturbs octave 7
} Orion;

// At rest means: every voice is off or has faded to nothing.
extern const ChipModel orion_chip;
