#include "output/limiter.h"

#include <math.h>

// The hold outlasts a cycle of the lowest notes, so the gain does not ripple with them.
#define HOLD_S 0.04F
#define RELEASE_S 0.25F

Limiter limiter_make(uint32_t rate_hz) {
    return (Limiter){
        .release = expf(-1 / (RELEASE_S * (float)rate_hz)),
        .hold_frames = (uint32_t)(HOLD_S * (float)rate_hz),
    };
}

// With no look-ahead the gain must fall at once. A curve that leaves the knee at a slope of 1 and
// only nears the ceiling rounds that first peak off instead of putting a corner in it.
static float gain_for(float peak) {
    const float room = LIMITER_CEILING - LIMITER_KNEE;
    const float excess = peak - LIMITER_KNEE;
    return (LIMITER_KNEE + room * excess / (room + excess)) / peak;
}

static void follow(Limiter *limiter, float magnitude) {
    if (limiter->held_frames < limiter->hold_frames) {
        limiter->held_frames++;
    } else {
        limiter->peak *= limiter->release;
    }
    if (magnitude >= limiter->peak) {
        limiter->peak = magnitude;
        limiter->held_frames = 0;
    }
}

void limiter_run(Limiter *limiter, float *frames, size_t frame_count) {
    for (float *frame = frames; frame < frames + 2 * frame_count; frame += 2) {
        const float left = fabsf(frame[0]);
        const float right = fabsf(frame[1]);
        const float magnitude = left > right ? left : right;
        if (magnitude <= LIMITER_KNEE && limiter->peak <= LIMITER_KNEE) {
            continue;
        }
        follow(limiter, magnitude);
        if (limiter->peak > LIMITER_KNEE) {
            const float gain = gain_for(limiter->peak);
            frame[0] *= gain;
            frame[1] *= gain;
            limiter->limited_count++;
        }
    }
}
