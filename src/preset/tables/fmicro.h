// The numbers of FMicrosynth's parameters, and the values of their choices.
#pragma once

#include "preset/tables/common.h"

enum {
    FM_TYPE = COMMON_PARAMETER_COUNT,
    FM_WIDTH,
    FM_CUTOFF,

    FM_RATIO,
    FM_INDEX,
    FM_FEEDBACK,
    FM_CARRIER,
    FM_MODULATOR,

    FM_KNOB_RATIO_A,
    FM_KNOB_RATIO_B,
    FM_KNOB_INDEX_A,
    FM_KNOB_INDEX_B,
    FM_KNOB_LEVEL_A,
    FM_KNOB_LEVEL_B,

    FM_PARAMETER_END
};

// An operator's choices are those from FM_TYPE_SINE to FM_TYPE_SQUARE, counted from 0.
typedef enum {
    FM_TYPE_TWO_OPERATORS,
    FM_TYPE_SINE,
    FM_TYPE_PARABOLA,
    FM_TYPE_TRIANGLE,
    FM_TYPE_SAW,
    FM_TYPE_SQUARE,
    FM_TYPE_PULSE,
    FM_TYPE_NOISE,
} FmType;
