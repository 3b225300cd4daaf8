// Bindings in general, and those of a preset.
#include "panel/model/binding.h"

#include "formats/layout.h"
#include "panel/model/editing.h"
#include "preset/sound.h"

float binding_get(const PanelModel *model, const Binding *binding) {
    return parameter_constrain(&binding->parameter, binding->get(model, binding));
}

void binding_set(PanelModel *model, const Binding *binding, float value) {
    const float inside = parameter_constrain(&binding->parameter, value);
    if (inside != binding_get(model, binding)) {
        binding->set(model, binding, inside);
    }
}

void binding_set_once(PanelModel *model, const Binding *binding, float value) {
    editing_end_gesture(model);
    binding_set(model, binding, value);
    editing_end_gesture(model);
}

Binding binding_describe(Parameter parameter, float (*get)(const PanelModel *, const Binding *),
                         void (*set)(PanelModel *, const Binding *, float), size_t which,
                         size_t field) {
    return (Binding){parameter, caption_for_parameter(&parameter), get, set, which, field, false};
}

// A sound's parameter. `field` is the chip.

static bool sound_has(const PanelModel *model, const Binding *binding) {
    return binding->which < COMMON_PARAMETER_COUNT ||
           (size_t)editing_sound(model)->chip == binding->field;
}

const char *binding_idle_reason(const PanelModel *model, const Binding *binding) {
    return binding->is_of_sound && sound_has(model, binding)
               ? editing_idle_reason(model, binding->which)
               : NULL;
}

static float get_parameter(const PanelModel *model, const Binding *binding) {
    return sound_has(model, binding) ? editing_sound(model)->values[binding->which]
                                     : binding->parameter.initial;
}

static void set_parameter(PanelModel *model, const Binding *binding, float value) {
    if (sound_has(model, binding)) {
        editing_set_value(model, binding->which, value);
    }
}

Binding binding_of_parameter(ChipKind chip, size_t number) {
    Binding binding =
        binding_describe(*parameter_at(chip, number), get_parameter, set_parameter, number, chip);
    binding.is_of_sound = true;
    return binding;
}

// The length of a sequence.

static float get_step_count(const PanelModel *model, const Binding *binding) {
    return (float)editing_sound(model)->sequences[binding->which].step_count;
}

static void set_step_count(PanelModel *model, const Binding *binding, float value) {
    Sound sound = *editing_sound(model);
    sequence_resize(&sound, (Target)binding->which, (size_t)value);
    editing_commit_sound(model, &sound);
}

Binding binding_of_step_count(Target target) {
    const char *group = common_parameters[sequence_start(target)].group;
    const Parameter parameter = INTEGER(group, "steps", 0, SEQUENCE_MAX_STEPS, 0, "",
                                        "Length of the sequence; at 0 there is none.");
    return binding_describe(parameter, get_step_count, set_step_count, target, 0);
}

// The amount of a route.

static float get_amount(const PanelModel *model, const Binding *binding) {
    const Sound *sound = editing_sound(model);
    return binding->which < sound->route_count ? sound->routes[binding->which].amount : 0;
}

static void set_amount(PanelModel *model, const Binding *binding, float value) {
    Sound sound = *editing_sound(model);
    if (binding->which < sound.route_count) {
        sound.routes[binding->which].amount = value;
        editing_commit_sound(model, &sound);
    }
}

Binding binding_of_route_amount(const Sound *sound, size_t route) {
    const Parameter *target = parameter_at(sound->chip, sound->routes[route].target);
    const float reach = route_amount_limit(target);
    const char *unit = target->kind == PARAMETER_LOGARITHMIC ? "oct" : target->unit;
    const Parameter parameter = LINEAR("route", "amount", -reach, reach, 0, unit,
                                       "What the source adds to the target when it is at 1.");
    Binding binding = binding_describe(parameter, get_amount, set_amount, route, 0);
    binding.name = caption_format("Route %zu: Amount", route + 1);
    return binding;
}

// What a kit has beside its drums' sounds.

static float get_kit(const PanelModel *model, const Binding *binding) {
    if (model->drum == NO_DRUM) {
        return binding->parameter.initial;
    }
    const Preset *kit = model->preset;
    const Drum *drum = &kit->drums[model->drum];
    const float values[KIT_FIELD_COUNT] = {(float)drum->key, drum->note, (float)drum->choke_group,
                                           kit->sound.values[MIX_GAIN], kit->sound.values[MIX_PAN]};
    return values[binding->field];
}

// A dial passes over many keys on its way, and must not shuffle the drums that are on them.
static void move_drum_to_free_key(PanelModel *model, int key) {
    const int direction = key > model->preset->drums[model->drum].key ? 1 : -1;
    while (preset_drum(model->preset, key) != NULL) {
        key += direction;
    }
    if (key >= 0 && key < PRESET_KEY_COUNT) {
        editing_move_drum(model, key);
    }
}

static void set_kit(PanelModel *model, const Binding *binding, float value) {
    if (model->drum != NO_DRUM && binding->field == DRUM_KEY) {
        move_drum_to_free_key(model, (int)value);
        return;
    }
    Preset *kit = model->drum == NO_DRUM ? NULL : editing_draft(model);
    if (kit == NULL) {
        return;
    }
    if (binding->field == DRUM_NOTE) {
        kit->drums[model->drum].note = value;
    } else if (binding->field == DRUM_CHOKE_GROUP) {
        kit->drums[model->drum].choke_group = (int)value;
    } else {
        kit->sound.values[binding->field == KIT_GAIN ? MIX_GAIN : MIX_PAN] = value;
    }
    editing_commit(model, kit);
}

Binding binding_of_kit(KitField field) {
    Parameter parameters[KIT_FIELD_COUNT] = {
        INTEGER("drum", "key", 0, 127, 36, UNIT_KEY,
                "The key that plays it. Keys that have a drum are passed over."),
        LINEAR("drum", "pitch", 0, 127, DRUM_DEFAULT_NOTE, "",
               "The pitch it is played at, as a MIDI key."),
        INTEGER("drum", "choke", 0, DRUM_MAX_CHOKE_GROUP, 0, "",
                "Drums of one group cut each other off; 0 is no group."),
        common_parameters[MIX_GAIN],
        common_parameters[MIX_PAN],
    };
    parameters[KIT_GAIN].group = parameters[KIT_PAN].group = "whole_kit";
    return binding_describe(parameters[field], get_kit, set_kit, 0, field);
}
