// The numbers of the PWL chip's parameters, and the values of their choices.
#pragma once

#include "preset/tables/common.h"

enum {
    PWL_WAVE = COMMON_PARAMETER_COUNT,
    PWL_RISE,
    PWL_FALL,
    PWL_WIDTH,
    PWL_FOUR_BIT,
    PWL_LOW_STEPS,

    PWL_DETUNE,
    PWL_DETUNE_METHOD,
    PWL_MULTIPLIERS,
    PWL_SATURATE,
    PWL_SPREAD,

    PWL_SECOND,
    PWL_SECOND_RATIO,
    PWL_SECOND_LEVEL,

    PWL_ORION_OFFSET,
    PWL_ORION_MASK,

    PWL_SAMPLE_ROOT,
    PWL_SAMPLE_LOOP,

    PWL_PARAMETER_END
};

typedef enum {
    WAVE_LINEAR,
    WAVE_PWL,
    WAVE_NOISE,
    WAVE_SHORT_NOISE,
    WAVE_ORION,
    WAVE_SAMPLE,
} PwlWave;

typedef enum { DETUNE_AUTO, DETUNE_COARSE, DETUNE_FINE, DETUNE_PAIR } PwlDetuneMethod;

typedef enum {
    SECOND_OFF,
    SECOND_LAYER,
    SECOND_HARD_SYNC,
    SECOND_SOFT_SYNC,
    SECOND_SATURATE,
} PwlSecond;

// The first eight multiplier choices are the values of the chip's freq_mults field, and the last
// four are its odd values with 5x in place of 3x.
enum { MULTIPLIERS_FIRST_5X = 8 };

// From SPREAD_FIRST_POSITION on, the choices are the values of the chip's stereo_pos field.
enum { SPREAD_MONO, SPREAD_STEREO, SPREAD_FIRST_POSITION };
