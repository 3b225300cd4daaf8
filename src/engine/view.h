// Looking inside the instrument, for scopes and register displays.
#pragma once

#include "engine/engine.h"

#include <stdalign.h>

#define VIEW_STATE_SIZE 1024

// A snapshot of one sounding voice that points to nothing, so it can be passed between threads.
typedef struct {
    uint64_t serial; // the same for as long as the note lasts
    int channel;
    int key;
    float frequency_hz;
    float level; // 0 to 1
    float brightness_octaves;
    float values[PARAMETER_MAX_COUNT];
    ChipKind kind;
    size_t chip;
    size_t chip_voice; // which of the chip's voices it is
    uint64_t sample;   // the chip's next, counted from its reset
    uint32_t taken_voices;
    float gain;
    unsigned pin_options;
    alignas(max_align_t) uint8_t chip_state[VIEW_STATE_SIZE]; // for ChipModel's peek
    alignas(max_align_t) uint8_t driver_state[VIEW_STATE_SIZE];
} VoiceView;

// On the thread that renders. Returns how many views it filled.
size_t engine_view_voices(const Engine *engine, VoiceView *views, size_t capacity);

// The rest is for any thread but the audio thread, and returns false if memory runs out. Both fill
// `points` with the chip's real output over `cycle_count` cycles, as the mean of its two sides.
// They span -1 to 1 for a voice at full level.

// What the voice plays next, with the chip's other voices muted.
bool view_draw_voice(const VoiceView *view, float cycle_count, float *points, size_t point_count);

// A sound at full level, unmodulated, from the start of a cycle. Points stay in place from one
// call to the next, so the picture is steady while values change.
bool view_draw_sound(const Sound *sound, int key, float cycle_count, float *points,
                     size_t point_count);
