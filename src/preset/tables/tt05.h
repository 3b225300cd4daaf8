// The numbers of the tt05 chip's parameters, and the values of their choices.
#pragma once

#include "preset/tables/common.h"

enum {
    TT05_FIRST_WAVE = COMMON_PARAMETER_COUNT,
    TT05_FIRST_ROUTE,

    TT05_SECOND_WAVE,
    TT05_SECOND_ROUTE,
    TT05_INTERVAL,
    TT05_DETUNE,

    TT05_FILTER_CUTOFF,
    TT05_FILTER_RESONANCE,
    TT05_FILTER_DRIVE,

    TT05_HUM,

    TT05_PARAMETER_END
};

// Waves and routes are the values of the chip's own fields: Tt05Wave and Tt05Route.

// The offset that the filter's rounding leaves doubles with each octave down. Lower than this, it
// would be heard as a thump.
#define TT05_LOWEST_CUTOFF_HZ 80.0F
