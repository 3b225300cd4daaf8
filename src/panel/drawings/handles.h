// Points on a graph that are dragged, or picked with Space and moved with the arrow keys.
#pragma once

#include "panel/drawings/drawing.h"

#define HANDLES_MAX_COUNT 3

typedef struct {
    // Where they are for this sound. Returns how many it has.
    size_t (*place)(const Drawing *drawing, const Sound *sound, Point places[HANDLES_MAX_COUNT]);
    // Changes the sound's values as moving a handle this far does.
    void (*move)(const Drawing *drawing, Sound *sound, size_t handle, Point by);
    // What a handle stands for, with its present value.
    Caption (*describe)(const Drawing *drawing, const Sound *sound, size_t handle);
} HandleRules;

// The start of the struct of a drawing with handles. Its `refresh` must set the rules.
typedef struct {
    Drawing drawing;
    const HandleRules *rules;
    size_t picked;
    bool is_dragging;
    Point dragged;
    float values_at_press[PARAMETER_MAX_COUNT];
} HandleDrawing;

// These fit a DrawingKind.
void handles_point(Drawing *drawing, const Pointer *pointer);
bool handles_press_key(Drawing *drawing, DrawingKey key, bool is_fine);
Caption handles_describe(const Drawing *drawing);
void handles_draw(const Drawing *drawing, const Paint *paint);
