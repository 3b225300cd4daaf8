// Chorus, delay and reverb side by side, each fed by its own send.
//
// An effect sleeps, and costs nothing, until its send carries sound, and again once it has died
// away. As in the engine, the result does not depend on how ticks are cut into runs.
#pragma once

#include "effects/effect.h"
#include "preset/sound.h"

// A frame of the sends. The chorus has two channels.
typedef enum {
    SEND_CHORUS_LEFT,
    SEND_CHORUS_RIGHT,
    SEND_DELAY,
    SEND_REVERB,
    SEND_COUNT
} SendChannel;

typedef struct {
    EffectUnit unit;
    bool is_awake;
    float peak; // of its send and its return, in this tick so far
    float quiet_s;
    float gain; // of its return; below 1 it is being cut off
} EffectSlot;

typedef struct {
    EffectSlot slots[EFFECT_COUNT];
} Effects;

// Only these two allocate. Close is safe on zeroed effects, and after a failed open.
bool effects_open(Effects *effects, uint32_t rate_hz);
void effects_close(Effects *effects);

// A tick is one call of the first, and then runs that add up to its frames. They add to `frames`.
// `sends` is NULL for silence.
void effects_begin_tick(Effects *effects, const EffectControl controls[EFFECT_COUNT],
                        size_t tick_frames);
void effects_run(Effects *effects, const EffectControl controls[EFFECT_COUNT], const float *sends,
                 float *frames, size_t frame_count);

// Fades out what they hold, within some milliseconds.
void effects_cut(Effects *effects);
bool effects_are_silent(const Effects *effects);
