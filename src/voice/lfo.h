// A voice's low-frequency oscillator. `block` is its parameters, from LFO_SHAPE on.
#pragma once

#include "voice/clock.h"

typedef struct {
    double cycles;
    uint32_t seed;
    float depth; // 0 to 1, as its delay and fade-in allow
} Lfo;

// A free one takes its place from `now_s`, and ignores the seed, so that all notes agree.
Lfo lfo_start(const float *block, const Tempo *tempo, double now_s, uint32_t seed);
void lfo_advance(Lfo *lfo, const float *block, const Tempo *tempo, float age_s, float elapsed_s);
// From -1 to 1, without its depth.
float lfo_value(const Lfo *lfo, const float *block);
