// Six-bit samples from sound files, and as text inside a preset.
#pragma once

#include "preset/sound.h"

#define SAMPLE_MIN_RATE_HZ 1000
#define SAMPLE_MAX_RATE_HZ 32000
// The longest sample, in a file at the highest rate.
#define SAMPLE_MAX_LOOP_POINT (12 * SAMPLE_MAX_FRAMES)

// A preset's own loop points, in the frames of the file or the text. Each is -1 if it gives none.
typedef struct {
    int start;
    int end;
} SampleLoop;

// Mixes the channels, lowers the rate to SAMPLE_MAX_RATE_HZ if it is above, and scales the peak to
// fill the six bits. It takes the file's first loop, and sets `root_key` if the file has one. After
// a failure the sample owns nothing.
bool sample_load(Sample *sample, float *root_key, SampleLoop own_loop, const char *path,
                 Error *error);

// As text, a frame is one digit of base 64: A is -32, g is 0 and / is 31.
bool sample_decode(Sample *sample, const char *text, SampleLoop own_loop, Error *error);
// For the caller to free; NULL if memory runs out.
char *sample_encode(const Sample *sample);
