// Points on a graph that are dragged, or picked with Space and moved with the arrow keys.
#pragma once

#include "panel/faces/face.h"

#define HANDLES_MAX_COUNT 3

typedef struct {
    // Where they are for this sound. Returns how many it has.
    size_t (*place)(const Face *face, const Sound *sound, Point places[HANDLES_MAX_COUNT]);
    // Changes the sound's values as moving a handle this far does.
    void (*move)(const Face *face, Sound *sound, size_t handle, Point by);
    // What a handle stands for, with its present value.
    Caption (*describe)(const Face *face, const Sound *sound, size_t handle);
} HandleRules;

// The start of the struct of a face with handles. Its `refresh` must set the rules.
typedef struct {
    Face face;
    const HandleRules *rules;
    size_t picked;
    bool is_dragging;
    Point dragged;
    float values_at_press[PARAMETER_MAX_COUNT];
} HandleFace;

// These fit a FaceKind.
void handles_point(Face *face, const Pointer *pointer);
bool handles_press_key(Face *face, FaceKey key, bool is_fine);
Caption handles_describe(const Face *face);
void handles_draw(const Face *face, const Paint *paint);
