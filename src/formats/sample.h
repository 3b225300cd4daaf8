// Six-bit samples from sound files, and as text inside a preset.
#pragma once

#include "preset/sound.h"

#define SAMPLE_MIN_RATE_HZ 1000
#define SAMPLE_MAX_RATE_HZ 32000

// Mixes the channels, lowers the rate to SAMPLE_MAX_RATE_HZ if it is above, and scales the peak to
// fill the six bits. After a failure the sample owns nothing.
bool sample_load(Sample *sample, const char *path, Error *error);

// As text, a frame is one digit of base 64: A is -32, g is 0 and / is 31.
bool sample_decode(Sample *sample, const char *text, Error *error);
// For the caller to free; NULL if memory runs out.
char *sample_encode(const Sample *sample);
