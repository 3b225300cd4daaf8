// Every row of every parameter table, in one list. Hosts know a parameter by its URI alone, so the
// tables can grow anywhere.
#pragma once

#include "preset/preset.h"

#define HOST_PARAMETER_MAX_COUNT                                                                   \
    (COMMON_PARAMETER_COUNT + CHIP_KIND_COUNT * CHIP_PARAMETER_MAX_COUNT)

typedef struct {
    ChipKind chip; // means nothing for a shared one
    size_t number; // among that chip's parameters
    const Parameter *parameter;
} HostParameter;

size_t host_parameter_count(void);
HostParameter host_parameter_at(size_t index);

static inline bool host_parameter_is_shared(HostParameter entry) {
    return entry.number < COMMON_PARAMETER_COUNT;
}

typedef struct {
    char text[128];
} ParameterUri;

// Ends in GROUP.KEY, or in CHIP.GROUP.KEY for a chip's own.
ParameterUri host_parameter_uri(HostParameter entry);

// False for another chip's parameter, and for those that a kit has only in its drums.
bool host_parameter_suits(HostParameter entry, const Preset *preset);
// The default where it does not suit.
float host_parameter_value(HostParameter entry, const Preset *preset);
