// A safety limiter without delay. Below its knee it changes nothing at all.
#pragma once

#include <stddef.h>
#include <stdint.h>

#define LIMITER_KNEE 0.8F
#define LIMITER_CEILING 0.98F

typedef struct {
    float peak;    // what the gain is set for; idle while this is at or below the knee
    float release; // the peak's factor for each frame, once the hold is over
    uint32_t hold_frames;
    uint32_t held_frames;
    uint64_t limited_count; // frames touched so far
} Limiter;

Limiter limiter_make(uint32_t rate_hz);
// Works in place on frames of left and right.
void limiter_run(Limiter *limiter, float *frames, size_t frame_count);
