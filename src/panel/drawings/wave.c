// The sound's wave as the chip model makes it. The PWL chip's has handles on its edges.
#include "panel/drawings/handles.h"

#include "base/numbers.h"
#include "panel/model/editing.h"
#include "preset/tables/pwl.h"

enum { POINT_COUNT = 2048, CYCLE_COUNT = 2 };
enum { RISE_HANDLE, FALL_HANDLE, WIDTH_HANDLE, HANDLE_COUNT };

// Past this an edge is too short to follow the pointer, and steepens by distance instead.
enum { SHORTEST_EDGE_PIXELS = 8, PIXELS_PER_OCTAVE = 10 };

typedef struct {
    float points[POINT_COUNT];
    float peak;
} Picture;

typedef struct {
    HandleDrawing graph;
    Picture whole;
    Picture bare; // the shape that the handles are on, where more than that makes the sound
    bool shows_bare;
} Wave;

static const size_t handle_parameters[HANDLE_COUNT] = {PWL_RISE, PWL_FALL, PWL_WIDTH};

static Box plot_of(const Drawing *drawing) {
    return box_inset(drawing->area, 14, 26);
}

static double cycle_pixels(const Drawing *drawing) {
    return plot_of(drawing).width / CYCLE_COUNT;
}

// From an edge's zero crossing to its corner: a quarter of a cycle for a triangle.
static double edge_pixels(const Drawing *drawing, double octaves) {
    const double knee = log2(cycle_pixels(drawing) / 4 / SHORTEST_EDGE_PIXELS);
    return octaves < knee ? cycle_pixels(drawing) / 4 / exp2(octaves)
                          : SHORTEST_EDGE_PIXELS - (octaves - knee) * PIXELS_PER_OCTAVE;
}

static double edge_octaves(const Drawing *drawing, double pixels) {
    return log2(cycle_pixels(drawing) / 4 / fmax(pixels, SHORTEST_EDGE_PIXELS)) +
           fmax(0, SHORTEST_EDGE_PIXELS - pixels) / PIXELS_PER_OCTAVE;
}

static bool has_edges(const Sound *sound) {
    return sound->chip == CHIP_KIND_pwl && sound_choice(sound, PWL_WAVE) <= WAVE_PWL;
}

// A cycle starts where the wave rises through zero, and ends with its low part. The handles are on
// the first fall and the second rise, which lie around the middle of the picture.
static size_t place(const Drawing *drawing, const Sound *sound, Point places[HANDLES_MAX_COUNT]) {
    if (!has_edges(sound)) {
        return 0;
    }
    const Box plot = plot_of(drawing);
    const double high = 1 - sound->values[PWL_WIDTH] / 100.0;
    const double rise = 0.25 / exp2f(sound->values[PWL_RISE]);
    const double fall = 0.25 / exp2f(sound->values[PWL_FALL]);
    places[RISE_HANDLE] = box_point(plot, (1 + rise) / CYCLE_COUNT, 1);
    places[FALL_HANDLE] = box_point(plot, (high - fall) / CYCLE_COUNT, 1);
    places[WIDTH_HANDLE] = box_point(plot, high / CYCLE_COUNT, 0.5);
    return HANDLE_COUNT;
}

static void move(const Drawing *drawing, Sound *sound, size_t handle, Point by) {
    float *value = &sound->values[handle_parameters[handle]];
    if (handle == WIDTH_HANDLE) {
        *value -= (float)(100 * by.x / cycle_pixels(drawing));
    } else {
        const double longer = handle == RISE_HANDLE ? by.x : -by.x;
        *value = (float)edge_octaves(drawing, edge_pixels(drawing, *value) + longer);
    }
}

static Caption describe(const Drawing *drawing, const Sound *sound, size_t handle) {
    (void)drawing;
    return caption_for_setting(sound, handle_parameters[handle]);
}

static void take_picture(Picture *picture, const Sound *sound) {
    const bool is_drawn =
        view_draw_sound(sound, MIDI_MIDDLE_C, CYCLE_COUNT, picture->points, POINT_COUNT);
    picture->peak = 0.1F;
    for (size_t point = 0; point < POINT_COUNT; point++) {
        picture->points[point] = is_drawn ? picture->points[point] : 0;
        picture->peak = fmaxf(picture->peak, fabsf(picture->points[point]));
    }
}

static bool look_alike(const Picture *one, const Picture *other) {
    float distance = 0;
    for (size_t point = 0; point < POINT_COUNT; point++) {
        distance += fabsf(one->points[point] / one->peak - other->points[point] / other->peak);
    }
    return distance / POINT_COUNT < 0.04F;
}

static bool refresh(Drawing *drawing) {
    static const HandleRules rules = {place, move, describe};
    Wave *wave = (Wave *)drawing;
    const Sound *sound = editing_sound(drawing->model);
    wave->graph.rules = &rules;
    take_picture(&wave->whole, sound);
    wave->shows_bare = has_edges(sound);
    if (wave->shows_bare) {
        Sound bare;
        sound_init(&bare, sound->chip);
        for (size_t handle = 0; handle < HANDLE_COUNT; handle++) {
            bare.values[handle_parameters[handle]] = sound->values[handle_parameters[handle]];
        }
        take_picture(&wave->bare, &bare);
        wave->shows_bare = !look_alike(&wave->whole, &wave->bare);
    }
    return true;
}

static void draw_picture(const Paint *paint, Box plot, const Picture *picture, TraceStyle style) {
    style.bottom = -picture->peak;
    style.top = picture->peak;
    paint_trace(paint, plot, style, picture->points, POINT_COUNT);
}

static void draw(const Drawing *drawing, const Paint *paint) {
    const Wave *wave = (const Wave *)drawing;
    const Box plot = plot_of(drawing);
    paint_grid(paint, (Box){plot.x, 0, plot.width, drawing->area.height}, 4 * CYCLE_COUNT, 1);
    paint_grid(paint, (Box){0, plot.y - plot.height / 2, drawing->area.width, 2 * plot.height}, 1,
               4);
    if (wave->shows_bare) {
        draw_picture(paint, plot, &wave->bare,
                     (TraceStyle){.colour = COLOUR_FAINT, .base = NAN, .thickness = 1});
    }
    draw_picture(paint, plot, &wave->whole, (TraceStyle){.colour = paint->accent, .thickness = 2});
    paint_text(paint, (Point){10, 11}, (TextStyle){11, COLOUR_FAINT, ALIGN_LEFT, 0},
               wave->shows_bare ? "Middle C at full velocity, over the bare oscillator"
                                : "Middle C at full velocity");
    handles_draw(drawing, paint);
}

const DrawingKind wave_drawing = {
    .size = sizeof(Wave),
    .topics = TOPIC_VALUES,
    .refresh = refresh,
    .draw = draw,
    .point = handles_point,
    .press_key = handles_press_key,
    .describe = handles_describe,
};
