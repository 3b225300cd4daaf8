// The drawing of a control for one value: a knob, a choice, a switch, or a field in a table's row.
#pragma once

#include "panel/drawings/drawing.h"
#include "panel/model/binding.h"

#define DIAL_WIDTH 68
#define DIAL_CHOICE_WIDTH 88
#define DIAL_HEIGHT 80
#define DIAL_FIELD_HEIGHT 28

// All that its picture depends on.
typedef struct {
    float value;
    float played_value; // with the offset of its learned controller
    int controller;
    bool is_learning;
    bool is_modulated;
    bool is_idle; // it does nothing as the sound is set
} DialLook;

typedef struct {
    Drawing drawing;
    Binding binding;
    bool is_field;
    // For the widget, which shows the list of choices and the entry for a typed value.
    void (*open)(void *context);
    void *context;

    DialLook look;
    double position; // while it is dragged; finer than the value
    double dragged_pixels;
    double scrolled_steps; // what is left over from a touchpad
    bool is_key_down;
} Dial;

extern const DrawingKind dial_drawing;

// Where the value is written.
Box dial_value_box(const Dial *dial);
