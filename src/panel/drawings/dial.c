// How a dial answers the pointer and the keys.
#include "panel/drawings/dial.h"

#include "base/numbers.h"
#include "panel/model/editing.h"

#include <string.h>

enum { SWEEP_PIXELS = 220, FINE_FACTOR = 10, STEPS_IN_SWEEP = 100, CLICK_PIXELS = 3 };

static bool refresh(Drawing *drawing) {
    Dial *dial = (Dial *)drawing;
    const Binding *binding = &dial->binding;
    const float value = binding_get(drawing->model, binding);
    DialLook look = {value, value, KNOB_NONE, false, false};
    if (binding->is_of_sound) {
        const Caption name = binding_full_name(binding);
        const char *learning = instrument_learning(drawing->model->instrument);
        look.controller = model_learned_controller(drawing->model, name.text);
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
           look.is_modulated != old.is_modulated;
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
        return stored;
    }
    const Caption played = caption_for_value(&dial->binding.parameter, dial->look.played_value);
    return caption_format("%s, played at %s", stored.text, played.text);
}

const DrawingKind dial_drawing = {
    .size = sizeof(Dial),
    .topics = TOPIC_VALUES | TOPIC_SET,
    .refresh = refresh,
    .draw = dial_draw,
    .point = point,
    .press_key = press_key,
    .let_go = let_go,
    .scroll = scroll,
    .describe = describe,
};
