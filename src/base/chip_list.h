// The playable chips. For each NAME here there is a NAME_chip in chip/, a NAME_parameters in
// preset/, a NAME_driver in voice/ and a NAME_pins in output/; every layer makes its own table
// from this list. Add at the end: a chip's place is also its MIDI bank number.
#pragma once

// clang-format off
#define FOR_EACH_CHIP(CHIP) \
    CHIP(pwl) \
    CHIP(tt05) \
    CHIP(fmicro) \
    CHIP(orion)
// clang-format on

#define CHIP_ENUMERATOR(name) CHIP_KIND_##name,
typedef enum { FOR_EACH_CHIP(CHIP_ENUMERATOR) CHIP_KIND_COUNT } ChipKind;
#undef CHIP_ENUMERATOR
