// Soft takeover: a knob changes nothing until it has reached the value, so no sound ever jumps.
#pragma once

#include "preset/parameter.h"

// Starts as all zeros.
typedef struct {
    bool has_moved;
    float position; // where the knob last stood, from 0 to 1
    float value;    // what that stands for
} Takeover;

// For a knob that has moved to `position`: true if `takeover->value` is to replace `present`.
// The knob loses control whenever something else, such as another preset, changes the value.
bool takeover_move(Takeover *takeover, float position, const Parameter *parameter, float present);
