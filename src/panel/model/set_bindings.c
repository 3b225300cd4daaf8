// The bindings of a set.
#include "panel/model/binding.h"

#include "base/numbers.h"
#include "panel/model/scenes.h"

#include <string.h>

static const char *const channels[] = {"any", "1",  "2",  "3",  "4",  "5",  "6",  "7", "8",
                                       "9",   "10", "11", "12", "13", "14", "15", "16"};

// A part of the scene that is picked.

static size_t part_of(const PanelModel *model, const Binding *binding) {
    return binding->which == PICKED_PART ? model->set.part : binding->which;
}

static void unpack_part(const PartSettings *part, float values[PART_FIELD_COUNT]) {
    values[PART_CHANNEL] = (float)(part->channel - SET_ANY_CHANNEL);
    values[PART_LOW_KEY] = (float)part->low_key;
    values[PART_HIGH_KEY] = (float)part->high_key;
    values[PART_LOW_VELOCITY] = (float)part->low_velocity;
    values[PART_HIGH_VELOCITY] = (float)part->high_velocity;
    values[PART_TRANSPOSE] = (float)part->transpose_semitones;
    values[PART_LEVEL] = part->level_db;
    values[PART_PAN] = part->pan_percent;
    memcpy(values + PART_CHORUS, part->send_percents, sizeof part->send_percents);
}

static float get_part(const PanelModel *model, const Binding *binding) {
    const Scene scene = scenes_present(model);
    if (part_of(model, binding) >= scene.part_count) {
        return binding->parameter.initial;
    }
    float values[PART_FIELD_COUNT];
    unpack_part(&scene.parts[part_of(model, binding)], values);
    return values[binding->field];
}

static void set_part(PanelModel *model, const Binding *binding, float value) {
    Scene scene = scenes_present(model);
    if (part_of(model, binding) >= scene.part_count) {
        return;
    }
    PartSettings *part = &scene.parts[part_of(model, binding)];
    float values[PART_FIELD_COUNT];
    unpack_part(part, values);
    values[binding->field] = value;
    // One end of a range pushes the other along.
    for (size_t low = PART_LOW_KEY; low <= PART_LOW_VELOCITY; low += 2) {
        if (values[low] > values[low + 1]) {
            values[low] = values[low + 1] = value;
        }
    }
    part->channel = (int)values[PART_CHANNEL] + SET_ANY_CHANNEL;
    part->low_key = (int)values[PART_LOW_KEY];
    part->high_key = (int)values[PART_HIGH_KEY];
    part->low_velocity = (int)values[PART_LOW_VELOCITY];
    part->high_velocity = (int)values[PART_HIGH_VELOCITY];
    part->transpose_semitones = (int)values[PART_TRANSPOSE];
    part->level_db = values[PART_LEVEL];
    part->pan_percent = values[PART_PAN];
    memcpy(part->send_percents, values + PART_CHORUS, sizeof part->send_percents);
    model->set.part = part_of(model, binding);
    scenes_replace(model, &scene);
}

Binding binding_of_part(size_t part, PartField field) {
    static const Parameter parameters[PART_FIELD_COUNT] = {
        CHOICE("part", "channel", channels, 0, "The MIDI channel that plays the part."),
        INTEGER("part", "low_key", 0, 127, 0, UNIT_KEY, "The lowest key that plays it."),
        INTEGER("part", "high_key", 0, 127, 127, UNIT_KEY, "The highest key that plays it."),
        INTEGER("part", "softest", 1, 127, 1, "", "The lowest velocity that plays it."),
        INTEGER("part", "hardest", 1, 127, 127, "", "The highest velocity that plays it."),
        INTEGER("part", "transpose", -96, 96, 0, "st", "Shifts its notes."),
        LINEAR("part", "level", -48, 18, 0, "dB", "Adds to the preset's gain."),
        LINEAR("part", "pan", -100, 100, 0, "%", "Adds to the preset's pan."),
        LINEAR("part", "chorus", -100, 100, 0, "%", "Adds to the preset's send to the chorus."),
        LINEAR("part", "delay", -100, 100, 0, "%", "Adds to the preset's send to the delay."),
        LINEAR("part", "reverb", -100, 100, 0, "%", "Adds to the preset's send to the reverb."),
    };
    Binding binding = binding_describe(parameters[field], get_part, set_part, part, field);
    if (part != PICKED_PART) {
        binding.name =
            caption_format("Part %zu: %s", part + 1, title_of_key(&binding.parameter).text);
    }
    return binding;
}

// What picks scenes.

static float get_program(const PanelModel *model, const Binding *binding) {
    (void)binding;
    return (float)scenes_present(model).program + 1;
}

static void set_program(PanelModel *model, const Binding *binding, float value) {
    (void)binding;
    if (scenes_set(model) == NULL) {
        return;
    }
    // A dial passes over many programs on its way, and only the last is to be swapped.
    if (model->set.history.is_in_gesture && model->set.is_turning_program) {
        scenes_step(model, -1);
    }
    // The wheel can come here in the middle of another control's gesture.
    history_end_gesture(&model->set.history);
    scenes_set_program(model, (int)value - 1);
    model->set.is_turning_program = true;
}

Binding binding_of_scene_program(void) {
    const Parameter parameter = INTEGER("scene", "program", 1, BANK_PROGRAM_COUNT, 1, "",
                                        "The program change that picks the scene.");
    return binding_describe(parameter, get_program, set_program, 0, 0);
}

static float get_control_channel(const PanelModel *model, const Binding *binding) {
    (void)binding;
    const Set *set = scenes_set(model);
    return set == NULL ? 0 : (float)(set->control_channel - SET_ANY_CHANNEL);
}

static void set_control_channel(PanelModel *model, const Binding *binding, float value) {
    (void)binding;
    if (scenes_set(model) != NULL) {
        Set draft = *scenes_set(model);
        draft.control_channel = (int)value + SET_ANY_CHANNEL;
        scenes_commit(model, &draft);
    }
}

Binding binding_of_control_channel(void) {
    const Parameter parameter =
        CHOICE("switching", "channel", channels, 0,
               "The MIDI channel whose pedals, keys and programs pick scenes.");
    return binding_describe(parameter, get_control_channel, set_control_channel, 0, 0);
}
