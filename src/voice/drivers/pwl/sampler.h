// Plays a sample through the Orion wave. With its mask at 0, that wave is three times its offset,
// so writes to the offset make it a 6-bit converter.
#pragma once

#include "voice/driver.h"

// Starts zeroed.
typedef struct {
    double position; // in frames
    double wait;     // native samples from the start of the tick to the next write
    float level;     // at the start of the tick
    float filtered;
    uint8_t written;
} Sampler;

// Schedules the tick's writes. The channel's amp must be full: it would clip the sample, so the
// level is in the written values instead.
ChipVoiceState sampler_update(Sampler *sampler, ChipInstance *instance, size_t chip_voice,
                              unsigned channel, const VoiceControl *control);
