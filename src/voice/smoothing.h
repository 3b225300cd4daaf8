// Takes the steps out of a control that jumps.
#pragma once

#include <math.h>

// Long enough to join up a knob's messages, and too short to be felt.
#define SMOOTHING_S 0.008F

// A one-pole lag that does arrive, so that work can stop when all is still.
static inline float smooth(float value, float target, float elapsed_s, float lag_s) {
    const float distance = target - value;
    if (fabsf(distance) <= 1e-5F * (1 + fabsf(target))) {
        return target;
    }
    return value + distance * elapsed_s / (elapsed_s + lag_s);
}
