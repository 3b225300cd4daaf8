#include "panel/model/binding.h"

#include "base/numbers.h"
#include "formats/layout.h"
#include "panel/model/editing.h"
#include "panel/model/scenes.h"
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

static Binding describe(Parameter parameter, float (*get)(const PanelModel *, const Binding *),
                        void (*set)(PanelModel *, const Binding *, float), size_t which,
                        size_t field) {
    return (Binding){parameter, caption_for_parameter(&parameter), get, set, which, field, false};
}

// A sound's parameter. `field` is the chip.

static bool sound_has(const PanelModel *model, const Binding *binding) {
    return binding->which < COMMON_PARAMETER_COUNT ||
           (size_t)editing_sound(model)->chip == binding->field;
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
        describe(*parameter_at(chip, number), get_parameter, set_parameter, number, chip);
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
    return describe(parameter, get_step_count, set_step_count, target, 0);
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
    Binding binding = describe(parameter, get_amount, set_amount, route, 0);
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
    const float values[KIT_FIELD_COUNT] = {drum->note, (float)drum->choke_group,
                                           kit->sound.values[MIX_GAIN], kit->sound.values[MIX_PAN]};
    return values[binding->field];
}

static void set_kit(PanelModel *model, const Binding *binding, float value) {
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
        LINEAR("drum", "note", 0, 127, DRUM_DEFAULT_NOTE, "",
               "The pitch it is played at, as a MIDI key."),
        INTEGER("drum", "choke", 0, DRUM_MAX_CHOKE_GROUP, 0, "",
                "Drums of one group cut each other off; 0 is no group."),
        common_parameters[MIX_GAIN],
        common_parameters[MIX_PAN],
    };
    parameters[KIT_GAIN].group = parameters[KIT_PAN].group = "whole_kit";
    return describe(parameters[field], get_kit, set_kit, 0, field);
}

// A part of the scene that is picked.

static bool scene_has(const PanelModel *model, const Binding *binding) {
    const Scene *scene = scenes_present(model);
    return scene != NULL && binding->which < scene->part_count;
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
}

static float get_part(const PanelModel *model, const Binding *binding) {
    if (!scene_has(model, binding)) {
        return binding->parameter.initial;
    }
    float values[PART_FIELD_COUNT];
    unpack_part(&scenes_present(model)->parts[binding->which], values);
    return values[binding->field];
}

static void set_part(PanelModel *model, const Binding *binding, float value) {
    if (!scene_has(model, binding)) {
        return;
    }
    Scene scene = *scenes_present(model);
    PartSettings *part = &scene.parts[binding->which];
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
    scenes_replace(model, &scene);
}

Binding binding_of_part(size_t part, PartField field) {
    static const char *const channels[] = {"any", "1",  "2",  "3",  "4",  "5",  "6",  "7", "8",
                                           "9",   "10", "11", "12", "13", "14", "15", "16"};
    static const Parameter parameters[PART_FIELD_COUNT] = {
        CHOICE("part", "channel", channels, 0, "The MIDI channel that plays the part."),
        INTEGER("part", "low_key", 0, 127, 0, UNIT_KEY, "The lowest key that plays it."),
        INTEGER("part", "high_key", 0, 127, 127, UNIT_KEY, "The highest key that plays it."),
        INTEGER("part", "softest", 1, 127, 1, "", "The lowest velocity that plays it."),
        INTEGER("part", "hardest", 1, 127, 127, "", "The highest velocity that plays it."),
        INTEGER("part", "transpose", -96, 96, 0, "st", "Shifts its notes."),
        LINEAR("part", "level", -48, 18, 0, "dB", "Adds to the preset's gain."),
        LINEAR("part", "pan", -100, 100, 0, "%", "Adds to the preset's pan."),
    };
    Binding binding = describe(parameters[field], get_part, set_part, part, field);
    const Caption label = caption_for_label(&binding.parameter);
    binding.name = caption_format("Part %zu: %s", part + 1, label.text);
    return binding;
}

// A learned controller. `which` is its number.

static KnobOptions knob_options(const PanelModel *model, const Binding *binding) {
    KnobOptions options = instrument_state(model->instrument)->learned.options[binding->which];
    if (!options.has_range && binding->field != KNOB_REVERSED) {
        options.minimum = binding->parameter.minimum;
        options.maximum = binding->parameter.maximum;
        options.has_range = true;
    }
    return options;
}

static float get_knob(const PanelModel *model, const Binding *binding) {
    const KnobOptions options = knob_options(model, binding);
    return (float[]){options.minimum, options.maximum, options.is_reversed}[binding->field];
}

// One end of the range pushes the other along.
static void set_knob(PanelModel *model, const Binding *binding, float value) {
    KnobOptions options = knob_options(model, binding);
    if (binding->field == KNOB_REVERSED) {
        options.is_reversed = value != 0;
    } else if (binding->field == KNOB_MINIMUM) {
        options.minimum = value;
        options.maximum = fmaxf(options.maximum, value);
    } else {
        options.maximum = value;
        options.minimum = fminf(options.minimum, value);
    }
    instrument_set_knob(model->instrument, (int)binding->which, options);
    model_announce(model, TOPIC_VALUES);
}

Binding binding_of_knob(int controller, const Parameter *target, KnobField field) {
    static const char *const directions[] = {"normal", "reversed"};
    static const char *const labels[KNOB_FIELD_COUNT] = {"Minimum", "Maximum", "Direction"};
    Parameter parameter =
        CHOICE("knob", "direction", directions, 0, "Which way the knob raises it.");
    if (field != KNOB_REVERSED) {
        parameter = *target;
        parameter.initial = field == KNOB_MINIMUM ? target->minimum : target->maximum;
        parameter.help = "One end of the range that the knob covers.";
    }
    Binding binding = describe(parameter, get_knob, set_knob, (size_t)controller, field);
    binding.name = caption_format("CC %d: %s", controller, labels[field]);
    return binding;
}

// The panel's own.

static float get_volume(const PanelModel *model, const Binding *binding) {
    (void)binding;
    return model->preferences.volume_db;
}

static void set_volume(PanelModel *model, const Binding *binding, float value) {
    (void)binding;
    model->preferences.volume_db = value;
    instrument_post(model->instrument, (Event){EVENT_VOLUME, .value = value});
    model_announce(model, TOPIC_VALUES);
}

Binding binding_of_volume(void) {
    const Parameter parameter =
        LINEAR("output", "volume", PREFERENCES_MIN_VOLUME_DB, PREFERENCES_MAX_VOLUME_DB, 0, "dB",
               "The level of the whole instrument. It is no part of a preset.");
    return describe(parameter, get_volume, set_volume, 0, 0);
}

static float get_octave(const PanelModel *model, const Binding *binding) {
    (void)binding;
    return (float)model->typing.octave;
}

static void set_octave(PanelModel *model, const Binding *binding, float value) {
    (void)binding;
    model->typing.octave = (int)value;
    model_announce(model, TOPIC_VALUES);
}

Binding binding_of_octave(void) {
    const Parameter parameter =
        INTEGER("typing", "octave", TYPING_MIN_OCTAVE, TYPING_MAX_OCTAVE, TYPING_DEFAULT_OCTAVE, "",
                "Where the computer's Z and Q rows play. The two keys after 0 change it too.");
    return describe(parameter, get_octave, set_octave, 0, 0);
}
