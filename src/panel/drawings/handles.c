#include "panel/drawings/handles.h"

#include "panel/model/editing.h"

#include <math.h>
#include <string.h>

enum { GRAB_PIXELS = 60, KEY_PIXELS = 4 };

static size_t place(const Drawing *drawing, Point places[HANDLES_MAX_COUNT]) {
    return ((const HandleDrawing *)drawing)
        ->rules->place(drawing, editing_sound(drawing->model), places);
}

static void grab(HandleDrawing *graph, Point at) {
    Point places[HANDLES_MAX_COUNT];
    const size_t count = place(&graph->drawing, places);
    double nearest = GRAB_PIXELS;
    for (size_t handle = 0; handle < count; handle++) {
        const double distance = hypot(places[handle].x - at.x, places[handle].y - at.y);
        if (distance < nearest) {
            nearest = distance;
            graph->picked = handle;
            graph->is_dragging = true;
        }
    }
    graph->dragged = (Point){0, 0};
    memcpy(graph->values_at_press, editing_sound(graph->drawing.model)->values,
           sizeof graph->values_at_press);
}

// Takes over only what the handle changes, as a controller may be moving other values meanwhile.
static void move_from(HandleDrawing *graph, const float *values, Point by) {
    Sound sound = *editing_sound(graph->drawing.model);
    Sound moved = sound;
    memcpy(moved.values, values, sizeof moved.values);
    graph->rules->move(&graph->drawing, &moved, graph->picked, by);
    bool has_changed = false;
    for (size_t number = 0; number < parameter_count(sound.chip); number++) {
        if (moved.values[number] != values[number]) {
            const float value = parameter_constrain(parameter_at(sound.chip, number),
                                                    roundf(moved.values[number] * 100) / 100);
            has_changed |= value != sound.values[number];
            sound.values[number] = value;
        }
    }
    if (has_changed) {
        editing_commit_sound(graph->drawing.model, &sound);
    }
}

void handles_point(Drawing *drawing, const Pointer *pointer) {
    HandleDrawing *graph = (HandleDrawing *)drawing;
    Point places[HANDLES_MAX_COUNT];
    if (pointer->phase == POINTER_PRESS) {
        grab(graph, pointer->at);
    } else if (pointer->phase == POINTER_RELEASE || graph->picked >= place(drawing, places)) {
        graph->is_dragging = false;
    } else if (graph->is_dragging) {
        const double share = pointer->is_fine ? 0.1 : 1;
        graph->dragged.x += pointer->moved.x * share;
        graph->dragged.y += pointer->moved.y * share;
        move_from(graph, graph->values_at_press, graph->dragged);
    }
}

bool handles_press_key(Drawing *drawing, DrawingKey key, bool is_fine) {
    HandleDrawing *graph = (HandleDrawing *)drawing;
    Point places[HANDLES_MAX_COUNT];
    const size_t count = place(drawing, places);
    if (count == 0 || key > DRAWING_KEY_DOWN) {
        if (count > 0 && key == DRAWING_KEY_SPACE) {
            graph->picked = (graph->picked + 1) % count;
        }
        return key == DRAWING_KEY_SPACE;
    }
    const double pixels = drawing_key_steps(key) * (is_fine ? 1 : KEY_PIXELS);
    const bool is_sideways = key == DRAWING_KEY_LEFT || key == DRAWING_KEY_RIGHT;
    move_from(graph, editing_sound(drawing->model)->values,
              is_sideways ? (Point){pixels, 0} : (Point){0, -pixels});
    return true;
}

Caption handles_describe(const Drawing *drawing) {
    const HandleDrawing *graph = (const HandleDrawing *)drawing;
    Point places[HANDLES_MAX_COUNT];
    return graph->picked < place(drawing, places)
               ? graph->rules->describe(drawing, editing_sound(drawing->model), graph->picked)
               : (Caption){""};
}

void handles_draw(const Drawing *drawing, const Paint *paint) {
    const HandleDrawing *graph = (const HandleDrawing *)drawing;
    const bool shows_pick = graph->is_dragging || paint->has_focus;
    Point places[HANDLES_MAX_COUNT];
    const size_t count = place(drawing, places);
    for (size_t handle = 0; handle < count; handle++) {
        const bool is_picked = shows_pick && handle == graph->picked;
        paint_disc(paint, places[handle], paint->is_hovered ? 6.5 : 5.5,
                   is_picked ? COLOUR_TEXT : paint->accent);
        paint_disc(paint, places[handle], paint->is_hovered ? 4.5 : 3.5,
                   is_picked ? paint->accent : COLOUR_WELL);
    }
    if (shows_pick) {
        const Caption caption = handles_describe(drawing);
        paint_text(paint, (Point){drawing->area.width - 10, 12},
                   (TextStyle){11, COLOUR_TEXT, ALIGN_RIGHT, 0}, caption.text);
    }
}
