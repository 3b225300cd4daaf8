// The numbers of the orion chip's parameters, and the values of their choices.
#pragma once

#include "preset/tables/common.h"

enum {
    ORION_SOURCE = COMMON_PARAMETER_COUNT,
    ORION_DETUNE,

    ORION_SECOND_WAVE,
    ORION_SECOND_OCTAVES,
    ORION_SECOND_LEVEL,

    ORION_PRENOISE_CYCLE,
    ORION_PRENOISE_POSITION,

    ORION_PARAMETER_END
};

// The second channel has the first two.
typedef enum {
    ORION_SOURCE_SAW,
    ORION_SOURCE_PULSE,
    ORION_SOURCE_PRENOISE,
    ORION_SOURCE_DRUM,
    ORION_SOURCE_HIHAT,
} OrionSource;

typedef enum { ORION_DETUNE_NARROW, ORION_DETUNE_DEMO, ORION_DETUNE_WIDE } OrionDetune;
