// From a voice's tone and level to the tt05 chip's three controls.
#pragma once

#include "voice/driver.h"

// The chip thinks of all three as frequencies. Resonance is cutoff over damping, and the gain is
// volume over cutoff.
typedef struct {
    float cutoff_hz;
    float damping_hz;
    float volume_hz;
} Filter;

// Wide open at the lowest volume: the quietest that the chip can be while it runs.
Filter filter_idle(void);
bool filter_is_idle(Filter filter);

// `fall_hz` is how fast the level is falling: its rate of decay, over 2 pi.
Filter filter_for(const VoiceControl *control, float level, float fall_hz);

// Between a control's word and its frequency.
float filter_word_hz(int word);
int filter_nearest_word(float frequency_hz);
