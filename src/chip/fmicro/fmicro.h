// FMicrosynth: a sound processor that runs its 64 instruction slots once for every sample.
// docs/chips/fmicro.md describes it, and what is left out.
//
// A sample is the left and the right output latch, signed. One thread at a time may use a chip.
#pragma once

#include "chip/chip.h"
#include "chip/fmicro/registers.h"

// What instructions pass on to each other outside the data cells. Nothing clears it between passes.
typedef struct {
    int16_t accumulator;
    int16_t dither; // 0..32767
    int16_t left;
    int16_t right;
    int16_t wrapped; // 1 if the last phase update or integration did; clocks the noise
} FmicroCore;

typedef struct {
    uint16_t code[FMICRO_SLOT_COUNT];
    int16_t data[FMICRO_SLOT_COUNT];
    FmicroCore core;
    uint16_t first_word; // slot 0's word, fetched as the previous pass ended
    bool has_first_word;
    bool disabled; // instructions are being skipped
    bool held;     // in reset
} Fmicro;

// At rest means: both latches are zero, and the chip is held or its program changes nothing.
// A running phase or loop update is a change, so a driver parks the chip: once the latches read
// zero it writes 1 to FMICRO_ADDRESS_RESET. Writing 0 goes on from there, with the memories kept.
extern const ChipModel fmicro_chip;
