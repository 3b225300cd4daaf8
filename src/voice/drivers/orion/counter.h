// The orion chip's prenoise, drum and hihat have no pitch control: each is a function of a counter
// that gains one a sample. They are played at other speeds by rewriting that counter.
#pragma once

#include "voice/driver.h"

typedef struct {
    double position; // where the counter should be, in samples
    double cycle;    // through the prenoise's timbres, from 0 to 1
} Playhead;

// Each makes the writes for the rest of the tick.
void counter_play_prenoise(Playhead *playhead, ChipInstance *instance, const VoiceControl *control);
void counter_play_drum(Playhead *playhead, ChipInstance *instance, const VoiceControl *control);
void counter_play_hihat(Playhead *playhead, ChipInstance *instance, const VoiceControl *control);
