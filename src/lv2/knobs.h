// Every row of every parameter table, in one list. Hosts know a knob by its URI alone, so the
// tables can grow anywhere.
#pragma once

#include "preset/preset.h"

#define KNOB_MAX_COUNT (COMMON_PARAMETER_COUNT + CHIP_KIND_COUNT * CHIP_PARAMETER_MAX_COUNT)

typedef struct {
    ChipKind chip; // means nothing for a shared one
    size_t number; // among that chip's parameters
    const Parameter *parameter;
} Knob;

size_t knob_count(void);
Knob knob_at(size_t index);

static inline bool knob_is_shared(Knob knob) {
    return knob.number < COMMON_PARAMETER_COUNT;
}

typedef struct {
    char text[128];
} KnobUri;

// Ends in GROUP.KEY, or in CHIP.GROUP.KEY for a chip's own.
KnobUri knob_uri(Knob knob);

// False for another chip's knob, and for those that a kit has only in its drums.
bool knob_suits(Knob knob, const Preset *preset);
