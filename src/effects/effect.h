// What chorus, delay and reverb have in common. Each takes a stereo or a mono send, and makes a
// stereo return with none of the dry sound in it.
#pragma once

#include "effects/delay_line.h"

#include <math.h>
#include <stdint.h>

#define EFFECT_MAX_LINES 20
#define EFFECT_MAX_RUN_FRAMES 64

// Added to every input, so that nothing becomes denormal as it dies away.
#define EFFECT_TINY 1e-18F

typedef struct {
    const float *values; // the shared parameters, by number
    float beats_per_s;
    uint32_t owner; // changes when the values become those of another sound
} EffectControl;

typedef struct {
    float rate_hz;
    DelayLine lines[EFFECT_MAX_LINES];
    void *state; // the kind's own
} EffectUnit;

typedef struct {
    size_t state_size;
    size_t line_count;
    double (*longest_s)(size_t line);

    // With zeroed state and empty lines.
    void (*start)(EffectUnit *unit, const EffectControl *control);
    // Once a tick: heads for the control, smoothly. Returns for how many seconds the return can be
    // silent while the effect still holds sound.
    float (*update)(EffectUnit *unit, const EffectControl *control, size_t tick_frames);
    // Makes up to EFFECT_MAX_RUN_FRAMES of left and right, within one tick. The send's frames lie
    // `stride` floats apart.
    void (*run)(EffectUnit *unit, const float *send, size_t stride, float *frames,
                size_t frame_count);
} EffectKind;

extern const EffectKind chorus_effect;
extern const EffectKind delay_effect;
extern const EffectKind reverb_effect;

// One tick of a setting's lag behind its knob.
static inline float effect_follow(float value, float target) {
    const float distance = target - value;
    return fabsf(distance) <= 1e-4F * (1 + fabsf(target)) ? target : value + distance / 40;
}
