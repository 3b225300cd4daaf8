// An envelope with a handle at the end of each stage. A stage is as long as its knob is turned far,
// so that milliseconds and seconds can both be seen and dragged.
#include "panel/drawings/handles.h"

#include "panel/model/editing.h"

#include <math.h>

enum { ATTACK_HANDLE, DECAY_HANDLE, RELEASE_HANDLE, HANDLE_COUNT, POINT_COUNT = 1024 };

static const double stage_share = 0.3; // of the width, at the longest
static const size_t handle_times[HANDLE_COUNT] = {ENVELOPE_ATTACK, ENVELOPE_DECAY,
                                                  ENVELOPE_RELEASE};

// Where each stage ends, as shares of the width.
typedef struct {
    double attack, decay, hold, release;
    double sustain;
    bool is_linear;
} Outline;

static Box plot_of(const Drawing *drawing) {
    return box_inset(drawing->area, 16, 16);
}

static size_t number_of(const Drawing *drawing, size_t offset) {
    return envelope_start((Target)drawing->which) + offset;
}

static double position_of(const Drawing *drawing, const Sound *sound, size_t offset) {
    const size_t number = number_of(drawing, offset);
    return parameter_to_position(&common_parameters[number], sound->values[number]);
}

static Outline outline_of(const Drawing *drawing, const Sound *sound) {
    Outline outline;
    outline.attack = stage_share * position_of(drawing, sound, ENVELOPE_ATTACK);
    outline.decay = outline.attack + stage_share * position_of(drawing, sound, ENVELOPE_DECAY);
    outline.hold = 1 - stage_share;
    outline.release = outline.hold + stage_share * position_of(drawing, sound, ENVELOPE_RELEASE);
    outline.sustain = position_of(drawing, sound, ENVELOPE_SUSTAIN);
    outline.is_linear = sound_choice(sound, number_of(drawing, ENVELOPE_CURVE)) == CURVE_LINEAR;
    return outline;
}

// From 1 at the start of a falling stage to 0 at its end.
static double left_of_fall(const Outline *outline, double at, double start, double end) {
    const double gone = (at - start) / (end - start);
    return outline->is_linear ? 1 - gone : (exp(-5 * gone) - exp(-5)) / (1 - exp(-5));
}

static double level_at(const Outline *outline, double at) {
    if (at <= outline->attack) {
        return at > 0 ? at / outline->attack : 0;
    }
    if (at < outline->decay) {
        return outline->sustain +
               (1 - outline->sustain) * left_of_fall(outline, at, outline->attack, outline->decay);
    }
    if (at <= outline->hold) {
        return outline->sustain;
    }
    return at < outline->release
               ? outline->sustain * left_of_fall(outline, at, outline->hold, outline->release)
               : 0;
}

static size_t place(const Drawing *drawing, const Sound *sound, Point places[HANDLES_MAX_COUNT]) {
    const Outline outline = outline_of(drawing, sound);
    places[ATTACK_HANDLE] = box_point(plot_of(drawing), outline.attack, 1);
    // Set off a little, so that it can be grabbed even when the decay takes no time.
    places[DECAY_HANDLE] =
        box_point(plot_of(drawing), fmax(outline.decay, outline.attack + 0.002), outline.sustain);
    places[RELEASE_HANDLE] = box_point(plot_of(drawing), outline.release, 0);
    return HANDLE_COUNT;
}

static void shift(const Drawing *drawing, Sound *sound, size_t offset, double by) {
    const size_t number = number_of(drawing, offset);
    if (by != 0) {
        const double position = position_of(drawing, sound, offset) + by;
        sound->values[number] =
            parameter_from_position(&common_parameters[number], (float)position);
    }
}

static void move(const Drawing *drawing, Sound *sound, size_t handle, Point by) {
    const Box plot = plot_of(drawing);
    shift(drawing, sound, handle_times[handle], by.x / (plot.width * stage_share));
    if (handle == DECAY_HANDLE) {
        shift(drawing, sound, ENVELOPE_SUSTAIN, -by.y / plot.height);
    }
}

static Caption describe(const Drawing *drawing, const Sound *sound, size_t handle) {
    const Caption time = caption_for_setting(sound, number_of(drawing, handle_times[handle]));
    const Caption sustain = caption_for_setting(sound, number_of(drawing, ENVELOPE_SUSTAIN));
    return handle == DECAY_HANDLE ? caption_format("%s, %s", time.text, sustain.text) : time;
}

static bool refresh(Drawing *drawing) {
    static const HandleRules rules = {place, move, describe};
    ((HandleDrawing *)drawing)->rules = &rules;
    return true;
}

// An envelope with no depth does nothing, unless a route reads it.
static bool is_idle(const Drawing *drawing, const Sound *sound) {
    const Source source = (Source)(SOURCE_LEVEL_ENVELOPE + drawing->which);
    for (size_t route = 0; route < sound->route_count; route++) {
        if (sound->routes[route].source == source || sound->routes[route].via == source) {
            return false;
        }
    }
    return drawing->which != TARGET_LEVEL && sound->values[number_of(drawing, ENVELOPE_SIZE)] == 0;
}

static void draw(const Drawing *drawing, const Paint *paint) {
    const Outline outline = outline_of(drawing, editing_sound(drawing->model));
    const Box plot = plot_of(drawing);
    const double key_up = box_point(plot, outline.hold, 0).x;
    paint_grid(paint, (Box){0, plot.y - plot.height / 2, drawing->area.width, 2 * plot.height}, 1,
               4);
    paint_rectangle(paint, (Box){key_up, 0, 1, drawing->area.height}, COLOUR_RAISED);
    paint_text(paint, (Point){key_up + 6, plot.y + plot.height / 2 - 8},
               (TextStyle){9, COLOUR_FAINT, ALIGN_LEFT, 0}, "key up");
    float levels[POINT_COUNT];
    for (size_t point = 0; point < POINT_COUNT; point++) {
        levels[point] = (float)level_at(&outline, (double)point / (POINT_COUNT - 1));
    }
    Paint tinted = *paint;
    if (is_idle(drawing, editing_sound(drawing->model))) {
        tinted.accent = COLOUR_FAINT;
        paint_text(paint, (Point){key_up - 10, plot.y + plot.height / 4},
                   (TextStyle){11, COLOUR_FAINT, ALIGN_RIGHT, 0}, "Give it some depth to hear it");
    }
    paint_trace(paint, plot, (TraceStyle){tinted.accent, 0, 1, 0, 2}, levels, POINT_COUNT);
    handles_draw(drawing, &tinted);
}

const DrawingKind envelope_drawing = {
    .size = sizeof(HandleDrawing),
    .topics = TOPIC_VALUES,
    .refresh = refresh,
    .draw = draw,
    .point = handles_point,
    .press_key = handles_press_key,
    .describe = handles_describe,
};
