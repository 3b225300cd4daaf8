#include "panel/drawings/dial.h"

#include "base/numbers.h"
#include "panel/model/editing.h"

#include <math.h>
#include <string.h>

// How it is drawn: its label, under that the knob, choice or switch, and then the value.

enum { LINE_HEIGHT = 17, MAX_BODY_HEIGHT = 64 };

static const double start_angle = 0.75 * M_PI;
static const double sweep_angle = 1.5 * M_PI;

// In a large window, all of a dial is drawn larger.
static double zoom_of(const Dial *dial) {
    enum { FULL_HEIGHT = 136 };
    return fmin(fmax(dial->drawing.area.height / FULL_HEIGHT, 1), 1.4);
}

// These two are before the zoom.
static Box body_of(const Dial *dial) {
    const double room = dial->drawing.area.height / zoom_of(dial);
    const double height = fmin(room - 2 * LINE_HEIGHT, MAX_BODY_HEIGHT);
    return (Box){0, round((room - height) / 2) + 1, dial->drawing.area.width / zoom_of(dial),
                 height};
}

static Box value_line_of(const Dial *dial) {
    const Box body = body_of(dial);
    return (Box){0, body.y + body.height - 3, body.width, LINE_HEIGHT};
}

Box dial_value_box(const Dial *dial) {
    const Box line = value_line_of(dial);
    const double zoom = zoom_of(dial);
    return dial->is_field ? dial->drawing.area
                          : (Box){0, line.y * zoom, line.width * zoom, line.height * zoom};
}

// Where a bar or an arc grows from: zero, if the range has it.
static double origin_of(const Parameter *parameter) {
    return parameter_to_position(parameter, 0);
}

static void stroke_arc(const Paint *paint, Point centre, double radius, double from, double to,
                       Colour colour) {
    cairo_arc(paint->cairo, centre.x, centre.y, radius, start_angle + sweep_angle * fmin(from, to),
              start_angle + sweep_angle * fmax(from, to));
    paint_colour(paint, colour, 1);
    cairo_stroke(paint->cairo);
}

static void draw_knob(const Dial *dial, const Paint *paint, Box body) {
    cairo_t *cairo = paint->cairo;
    const Parameter *parameter = &dial->binding.parameter;
    const double position = parameter_to_position(parameter, dial->look.value);
    const Point centre = box_point(body, 0.5, 0.5);
    const double radius = fmin(body.width - 8, body.height) / 2 - 3.5;
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_width(cairo, 3);
    stroke_arc(paint, centre, radius, 0, 1, COLOUR_TRACK);
    stroke_arc(paint, centre, radius, origin_of(parameter), position, paint->accent);

    const double cap = radius - 5;
    const Colour top = colour_mix(COLOUR_TRACK, COLOUR_FAINT, paint->is_hovered ? 0.35 : 0.1);
    paint_disc(paint, (Point){centre.x, centre.y + 1.5}, cap + 0.5, COLOUR_GROUND);
    paint_disc(paint, centre, cap, colour_mix(top, COLOUR_FAINT, 0.35));
    paint_disc(paint, (Point){centre.x, centre.y + 0.5}, cap - 0.6, top);

    const double angle = start_angle + sweep_angle * position;
    cairo_move_to(cairo, centre.x + cos(angle) * cap * 0.35, centre.y + sin(angle) * cap * 0.35);
    cairo_line_to(cairo, centre.x + cos(angle) * (cap - 3), centre.y + sin(angle) * (cap - 3));
    cairo_set_line_width(cairo, 2);
    paint_colour(paint, COLOUR_TEXT, 1);
    cairo_stroke(cairo);
    if (dial->look.played_value != dial->look.value) {
        const double played =
            start_angle + sweep_angle * parameter_to_position(parameter, dial->look.played_value);
        paint_disc(paint, (Point){centre.x + cos(played) * radius, centre.y + sin(played) * radius},
                   3.5, COLOUR_TEXT);
    }
    if (dial->look.is_modulated) {
        paint_disc(paint, (Point){centre.x, centre.y + radius - 1}, 2, paint->accent);
    }
}

static void draw_choice(const Paint *paint, Box box, const char *text) {
    enum { ARROW_WIDTH = 14 };
    paint_rounded(paint, box, 5, paint->is_hovered ? COLOUR_TRACK : COLOUR_RAISED);
    const Point end = box_point(box, 1, 0.5);
    const double room = box.width - ARROW_WIDTH;
    paint_text(paint, (Point){box.x + room / 2 + 2, end.y},
               (TextStyle){12, COLOUR_TEXT, ALIGN_CENTRE, room - 8}, text);
    cairo_move_to(paint->cairo, end.x - 13, end.y - 1.5);
    cairo_rel_line_to(paint->cairo, 3, 3);
    cairo_rel_line_to(paint->cairo, 3, -3);
    cairo_set_line_width(paint->cairo, 1.3);
    paint_colour(paint, COLOUR_MUTED, 1);
    cairo_stroke(paint->cairo);
}

static void draw_switch(const Paint *paint, Point centre, bool is_on) {
    const Colour off = paint->is_hovered ? COLOUR_TEXT : COLOUR_MUTED;
    paint_rounded(paint, (Box){round(centre.x) - 17, round(centre.y) - 9, 34, 18}, 9,
                  is_on ? paint->accent : COLOUR_TRACK);
    paint_disc(paint, (Point){round(centre.x) + (is_on ? 8 : -8), round(centre.y)}, 6,
               is_on ? COLOUR_GROUND : off);
}

static void draw_field(const Dial *dial, const Paint *paint, const char *text) {
    const double zoom = fmin(dial->drawing.area.height / DIAL_FIELD_HEIGHT, 1.25);
    const Box area = {0, 0, dial->drawing.area.width / zoom, dial->drawing.area.height / zoom};
    cairo_scale(paint->cairo, zoom, zoom);
    const Parameter *parameter = &dial->binding.parameter;
    if (parameter->kind == PARAMETER_CHOICE) {
        draw_choice(paint, area, text);
        return;
    }
    paint_rounded(paint, area, 5, paint->is_hovered ? COLOUR_TRACK : COLOUR_RAISED);
    const double position = parameter_to_position(parameter, dial->look.value);
    const double room = area.width - 12;
    paint_rectangle(paint,
                    (Box){5 + room * fmin(position, origin_of(parameter)), area.height - 4,
                          2 + room * fabs(position - origin_of(parameter)), 2},
                    paint->accent);
    paint_text(paint, box_point(area, 0.5, 0.53), (TextStyle){12, COLOUR_TEXT, ALIGN_CENTRE, room},
               text);
}

static void draw_label(const Dial *dial, const Paint *paint, Box body) {
    TextStyle style = {11, COLOUR_MUTED, ALIGN_CENTRE, body.width - 2};
    Caption label = caption_format("%s", title_of_key(&dial->binding.parameter).text);
    if (dial->look.is_learning) {
        style.colour = paint->accent;
        label = caption_format("Move a CC");
    } else if (dial->look.controller != KNOB_NONE) {
        style.colour = paint->accent;
        label = paint->is_hovered ? caption_format("CC %d", dial->look.controller) : label;
    }
    paint_text(paint, (Point){body.width / 2, body.y - 9}, style, label.text);
}

static void draw_dial(const Dial *dial, const Paint *paint) {
    const Parameter *parameter = &dial->binding.parameter;
    const Caption value = caption_for_value(parameter, dial->look.value);
    if (dial->is_field) {
        draw_field(dial, paint, value.text);
        return;
    }
    cairo_scale(paint->cairo, zoom_of(dial), zoom_of(dial));
    const Box body = body_of(dial);
    const Point centre = box_point(body, 0.5, 0.5);
    draw_label(dial, paint, body);
    if (parameter->kind == PARAMETER_CHOICE) {
        const double width = fmin(body.width - 6, 108);
        draw_choice(paint, (Box){round(centre.x - width / 2), round(centre.y) - 14, width, 28},
                    value.text);
        return;
    }
    if (parameter->kind == PARAMETER_SWITCH) {
        draw_switch(paint, centre, dial->look.value > 0);
    } else {
        draw_knob(dial, paint, body);
    }
    const Colour colour = dial->look.value == parameter->initial ? COLOUR_MUTED : COLOUR_TEXT;
    paint_text(paint, box_point(value_line_of(dial), 0.5, 0.5),
               (TextStyle){11.5, colour, ALIGN_CENTRE, body.width - 2}, value.text);
}

// One that is idle still turns, so that it can be set before it is switched in.
static void draw(const Drawing *drawing, const Paint *paint) {
    const Dial *dial = (const Dial *)drawing;
    if (!dial->look.is_idle) {
        draw_dial(dial, paint);
        return;
    }
    Paint grey = *paint;
    grey.accent = COLOUR_MUTED;
    cairo_push_group(paint->cairo);
    draw_dial(dial, &grey);
    cairo_pop_group_to_source(paint->cairo);
    cairo_paint_with_alpha(paint->cairo, paint->is_hovered || paint->has_focus ? 0.6 : 0.35);
}

// How it answers the pointer and the keys.

enum { SWEEP_PIXELS = 220, FINE_FACTOR = 10, STEPS_IN_SWEEP = 100, CLICK_PIXELS = 3 };

static bool refresh(Drawing *drawing) {
    Dial *dial = (Dial *)drawing;
    const Binding *binding = &dial->binding;
    const float value = binding_get(drawing->model, binding);
    DialLook look = {value, value, KNOB_NONE,
                     .is_idle = binding_idle_reason(drawing->model, binding) != NULL};
    if (binding->is_of_sound) {
        const ParameterName name = parameter_name(&binding->parameter);
        const char *learning = instrument_learning(drawing->model->instrument);
        look.controller = model_learned_controller(drawing->model, &binding->parameter);
        look.is_learning = learning != NULL && strcmp(learning, name.text) == 0;
        look.is_modulated = sound_modulates(editing_sound(drawing->model), binding->which);
    }
    if (look.controller != KNOB_NONE) {
        const float share = instrument_status(drawing->model->instrument)->shares[look.controller];
        look.played_value = parameter_shift(&binding->parameter, value, share);
    }
    const DialLook old = dial->look;
    dial->look = look;
    return look.value != old.value || look.played_value != old.played_value ||
           look.controller != old.controller || look.is_learning != old.is_learning ||
           look.is_modulated != old.is_modulated || look.is_idle != old.is_idle;
}

// The power of ten that is nearest below a step of the knob at this position.
static float grain_at(const Parameter *parameter, float position, float step) {
    const float from = fminf(position, 1 - step);
    const float change =
        parameter_from_position(parameter, from + step) - parameter_from_position(parameter, from);
    return powf(10, floorf(log10f(change) + 0.001F));
}

// Values that are set by hand come out round, so that presets stay pleasant to read.
static float round_value_at(const Parameter *parameter, float position, float step) {
    const float value = parameter_from_position(parameter, position);
    if (!parameter_is_continuous(parameter) || position <= 0 || position >= 1) {
        return value;
    }
    const float grain = grain_at(parameter, position, step);
    const float grains = roundf(value / grain);
    return grain < 1 ? grains / roundf(1 / grain) : grains * grain;
}

static void step_by(Dial *dial, int steps, bool is_fine) {
    const Parameter *parameter = &dial->binding.parameter;
    const float value = binding_get(dial->drawing.model, &dial->binding);
    float wanted = value + (float)steps;
    if (parameter_is_continuous(parameter)) {
        const float step = 1.0F / (float)(is_fine ? STEPS_IN_SWEEP * FINE_FACTOR : STEPS_IN_SWEEP);
        const float position = parameter_to_position(parameter, value) + (float)steps * step;
        wanted = round_value_at(parameter, clamp_float(position, 0, 1), step);
    }
    binding_set(dial->drawing.model, &dial->binding, wanted);
    // A choice that the chip refuses must not bar the way to those beyond it.
    while (parameter->kind == PARAMETER_CHOICE && wanted > parameter->minimum &&
           wanted < parameter->maximum &&
           binding_get(dial->drawing.model, &dial->binding) == value) {
        wanted += steps > 0 ? 1 : -1;
        binding_set(dial->drawing.model, &dial->binding, wanted);
    }
}

static void activate(Dial *dial) {
    PanelModel *model = dial->drawing.model;
    if (dial->binding.parameter.kind == PARAMETER_SWITCH) {
        binding_set_once(model, &dial->binding, 1 - binding_get(model, &dial->binding));
    } else {
        dial->open(dial->context);
    }
}

static void drag(Dial *dial, const Pointer *pointer) {
    const double pixels = pointer->moved.x - pointer->moved.y;
    const double step = 1.0 / (pointer->is_fine ? SWEEP_PIXELS * FINE_FACTOR : SWEEP_PIXELS);
    dial->dragged_pixels += fabs(pixels);
    dial->position = fmin(1, fmax(0, dial->position + pixels * step));
    if (dial->dragged_pixels >= CLICK_PIXELS) {
        binding_set(dial->drawing.model, &dial->binding,
                    round_value_at(&dial->binding.parameter, (float)dial->position, (float)step));
    }
}

static void point(Drawing *drawing, const Pointer *pointer) {
    Dial *dial = (Dial *)drawing;
    const Parameter *parameter = &dial->binding.parameter;
    const bool turns = parameter->kind != PARAMETER_CHOICE && parameter->kind != PARAMETER_SWITCH;
    if (pointer->phase == POINTER_PRESS) {
        if (turns && pointer->is_double_click) {
            binding_set_once(drawing->model, &dial->binding, parameter->initial);
        }
        dial->position =
            parameter_to_position(parameter, binding_get(drawing->model, &dial->binding));
        dial->dragged_pixels = 0;
    } else if (pointer->phase == POINTER_DRAG) {
        if (turns) {
            drag(dial, pointer);
        }
    } else if (!turns ? box_contains(drawing->area, pointer->at)
                      : !dial->is_field && dial->dragged_pixels < CLICK_PIXELS &&
                            box_contains(dial_value_box(dial), pointer->at)) {
        activate(dial);
    }
}

static bool press_key(Drawing *drawing, DrawingKey key, bool is_fine) {
    Dial *dial = (Dial *)drawing;
    const Parameter *parameter = &dial->binding.parameter;
    if (key == DRAWING_KEY_HOME || key == DRAWING_KEY_END) {
        binding_set_once(drawing->model, &dial->binding,
                         key == DRAWING_KEY_HOME ? parameter->minimum : parameter->maximum);
    } else if (key == DRAWING_KEY_DELETE) {
        binding_set_once(drawing->model, &dial->binding, parameter->initial);
    } else if (key == DRAWING_KEY_SPACE) {
        if (!dial->is_key_down) {
            activate(dial);
        }
        dial->is_key_down = true;
    } else {
        step_by(dial, drawing_key_steps(key), is_fine);
    }
    return true;
}

static void let_go(Drawing *drawing) {
    ((Dial *)drawing)->is_key_down = false;
}

static void scroll(Drawing *drawing, double steps_up, bool is_fine) {
    Dial *dial = (Dial *)drawing;
    dial->scrolled_steps += steps_up;
    const int steps = (int)dial->scrolled_steps;
    dial->scrolled_steps -= steps;
    if (steps != 0) {
        step_by(dial, steps, is_fine);
    }
}

static Caption describe(const Drawing *drawing) {
    const Dial *dial = (const Dial *)drawing;
    const Caption stored = caption_for_value(&dial->binding.parameter, dial->look.value);
    if (dial->look.played_value == dial->look.value) {
        return caption_format("%s%s", stored.text, dial->look.is_idle ? ", unused" : "");
    }
    const Caption played = caption_for_value(&dial->binding.parameter, dial->look.played_value);
    return caption_format("%s, played at %s", stored.text, played.text);
}

const DrawingKind dial_drawing = {
    .size = sizeof(Dial),
    .topics = TOPIC_VALUES | TOPIC_SET,
    .refresh = refresh,
    .draw = draw,
    .point = point,
    .press_key = press_key,
    .let_go = let_go,
    .scroll = scroll,
    .describe = describe,
};
