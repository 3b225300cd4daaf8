// What all parts and voices can see of the instrument around them.
#pragma once

#include "base/shared.h"
#include "preset/sound.h"
#include "preset/tuning.h"
#include "voice/channel.h"
#include "voice/clock.h"

// How far what is played lies from what the presets store. All zeros changes nothing.
typedef struct {
    float amounts[COMMON_PARAMETER_COUNT];              // see parameter_add
    float shares[CHIP_KIND_COUNT][PARAMETER_MAX_COUNT]; // see parameter_shift
} Offsets;

typedef struct {
    Channel channels[CHANNEL_COUNT];
    Clock clock;
    float tick_left_s; // from now to the end of the tick
    Tuning tuning;
    Offsets offsets;
    bool is_dry;     // nothing is sent to the effects
    Garbage garbage; // takes the presets that parts and voices have done with
} VoiceContext;

// A shallow copy of a stored sound, with the offsets that apply on that channel.
Sound context_played_sound(const VoiceContext *context, int channel, const Sound *stored);
