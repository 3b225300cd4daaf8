// What a player meets in the first minute: how notes die away, answer touch, and hold up over the
// keyboard and in mono. docs/maintainers/bank.md explains each figure.
#pragma once

#include "preset/preset.h"

// In decibels, and larger is worse. A figure that does not apply is -INFINITY.
typedef enum {
    FIGURE_TAIL_FLOOR,
    FIGURE_TAIL_BUZZ,
    FIGURE_SOFT_TOUCH,
    FIGURE_THUMP,
    FIGURE_KEYBOARD_RANGE,
    FIGURE_RESTRIKE_RANGE,
    FIGURE_MONO_LOSS,
    FIGURE_COUNT
} Figure;

// `name` is how a take finds the preset.
void playing_measure(double figures_db[FIGURE_COUNT], const Preset *preset, const char *name);
