// Makes up for a keyboard that is too heavy or too light to the touch.
#pragma once

#include "midi/message.h"

// A soft curve makes notes louder, for a soft touch.
typedef enum {
    VELOCITY_LINEAR,
    VELOCITY_SOFT,
    VELOCITY_SOFTER,
    VELOCITY_HARD,
    VELOCITY_HARDER,
    VELOCITY_FIXED,
    VELOCITY_CURVE_COUNT
} VelocityCurve;

// The names above in lower case, without VELOCITY_.
extern const char *const velocity_curve_names[VELOCITY_CURVE_COUNT];

// Only a note-on changes, and it never becomes a note-off.
MidiMessage velocity_curve_apply(VelocityCurve curve, const MidiMessage *message);
