// What all voices can see of the instrument around them.
#pragma once

#include "preset/tuning.h"
#include "voice/channel.h"
#include "voice/clock.h"

typedef struct {
    Channel channels[MIDI_CHANNEL_COUNT];
    Clock clock;
    float tick_left_s; // from now to the end of the tick
    Tuning tuning;
    float master_fine_semitones;
    float master_coarse_semitones;
    float master_gain; // by MIDI
} VoiceContext;
