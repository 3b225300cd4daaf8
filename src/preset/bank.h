// What MIDI bank and program numbers stand for.
#pragma once

#include "preset/preset.h"

#define BANK_PROGRAM_COUNT 128

// Bank select (CC 0) with this value reaches presets by their own `program`; CC 32 picks the chip.
#define BANK_OF_CHIPS 80
// A chip has two banks. This is added to CC 32 for its programs from 129 on.
#define BANK_SECOND_OF_CHIP 16
#define CHIP_PROGRAM_COUNT (2 * BANK_PROGRAM_COUNT)

// An entry is NULL where there is none.
typedef struct {
    const Preset *general_midi[BANK_PROGRAM_COUNT];
    const Preset *kits[BANK_PROGRAM_COUNT]; // by program on a drum channel; NULL means kits[0]
    const Preset *by_chip[CHIP_KIND_COUNT][CHIP_PROGRAM_COUNT];
} Bank;

// A shared value that equals the draft and holds on to its presets; NULL if memory runs out.
const Bank *bank_share(const Bank *draft);
