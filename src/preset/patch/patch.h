// One FMicrosynth voice as a run of slots, before it has a place on a chip. The driver gives each
// slot its instruction word and keeps its cell up to date. docs/chips/fmicro.md has the language.
//
// A signal passes from slot to slot. A patch names only its own cells, starts with a signal of its
// own and is followed by its volume, so whatever it does, it cannot touch a neighbour.
#pragma once

#include "preset/sound.h"

#define PATCH_MAX_SLOTS 60 // the chip's 64, less those that all voices share
#define PATCH_VALUE_PARAMETERS 2

#define PATCH_MAX_INDEX 12 // radians
#define PATCH_MAX_RATIO 1024
#define PATCH_MIN_WIDTH 1 // percent
#define PATCH_MAX_WIDTH 99

typedef enum {
    BRIGHTNESS_IGNORED,
    BRIGHTNESS_SCALES, // each octave doubles the value
    BRIGHTNESS_LIFTS,  // the same, and it raises even an index of 0
} BrightnessUse;

// A constant times some of the sound's parameters.
typedef struct {
    float factor;
    uint8_t parameters[PATCH_VALUE_PARAMETERS]; // their numbers; 0 for none
    uint8_t brightness;                         // a BrightnessUse
    bool is_hertz;                              // a frequency is otherwise against the note's
} PatchValue;

typedef enum {
    PATCH_PHASE, // advances the cell at a frequency, and gives it
    PATCH_SINE,
    PATCH_PARABOLA,
    PATCH_TRIANGLE,
    PATCH_SQUARE,
    PATCH_PULSE,
    PATCH_NOISE,    // steps when the phase before it wraps
    PATCH_MODULATE, // gives the cell plus the signal times an index
    PATCH_ADD,      // adds the signal times a gain to the cell
    PATCH_READ,     // gives the cell

    PATCH_LOWPASS_FEED, // these three are a one-pole filter
    PATCH_LOWPASS_STATE,
    PATCH_LOWPASS_LEAK,

    PATCH_CENTRE, // these two halve the signal and take its mean away
    PATCH_CENTRE_LEAK,
    PATCH_OUTPUT,
    PATCH_RAMP,  // slides the cell of an earlier slot to its next value
    PATCH_SPARE, // only lends its cell
} PatchOp;

typedef struct {
    PatchValue value;
    uint16_t op;  // a PatchOp
    uint8_t cell; // the slot whose cell it works on, counted from the patch's first
    uint8_t ramp; // the slot that slides its value; 0 if the value just jumps
} PatchSlot;

// It has no padding, so two can be compared byte by byte.
typedef struct {
    PatchSlot slots[PATCH_MAX_SLOTS];
    uint32_t slot_count;
} Patch;

// The sound's own patch, or else the one that its values choose. Safe on the audio thread.
void patch_of_sound(Patch *patch, const Sound *sound);
