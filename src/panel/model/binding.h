// What a control is tied to: one number in a panel model, described as a row of a parameter table.
#pragma once

#include "panel/model/caption.h"
#include "panel/model/model.h"

typedef struct Binding Binding;

struct Binding {
    Parameter parameter;
    Caption name; // says which of several alike controls it is
    float (*get)(const PanelModel *model, const Binding *binding);
    void (*set)(PanelModel *model, const Binding *binding, float value);
    size_t which;
    size_t field;
    bool is_of_sound; // `which` is a parameter's number, so it can be modulated and learned
};

typedef enum { DRUM_KEY, DRUM_NOTE, DRUM_CHOKE_GROUP, KIT_GAIN, KIT_PAN, KIT_FIELD_COUNT } KitField;

typedef enum {
    PART_CHANNEL,
    PART_LOW_KEY,
    PART_HIGH_KEY,
    PART_LOW_VELOCITY,
    PART_HIGH_VELOCITY,
    PART_TRANSPOSE,
    PART_LEVEL,
    PART_PAN,
    PART_CHORUS, // the three sends are in the order of Effect
    PART_DELAY,
    PART_REVERB,
    PART_FIELD_COUNT
} PartField;

typedef enum { KNOB_MINIMUM, KNOB_MAXIMUM, KNOB_REVERSED, KNOB_FIELD_COUNT } KnobField;

typedef enum {
    MASTER_VOLUME,
    MASTER_TRANSPOSE,
    MASTER_CONCERT_PITCH,
    MASTER_TEMPO,
    MASTER_MPE,
    MASTER_VELOCITY_CURVE,
    MASTER_PROGRAM_CHANGES,
    MASTER_EFFECTS, // these two are for the plug-in
    MASTER_BAR_LOCK,
    MASTER_FIELD_COUNT
} MasterField;

// In place of a part's number: whichever is picked.
#define PICKED_PART SCENE_NO_PART

// A binding may outlive what it is tied to. It then reads as its default, and cannot be set.
Binding binding_of_parameter(ChipKind chip, size_t number);
Binding binding_of_step_count(Target target);
Binding binding_of_route_amount(const Sound *sound, size_t route);
Binding binding_of_kit(KitField field);
Binding binding_of_part(size_t part, PartField field);
Binding binding_of_scene_program(void);
Binding binding_of_control_channel(void);
Binding binding_of_knob(int controller, const Parameter *target, KnobField field);
Binding binding_of_master(MasterField field);
// One of the plug-in's ports.
Binding binding_of_port(size_t control);
Binding binding_of_octave(void);

// For the files that make bindings.
Binding binding_describe(Parameter parameter, float (*get)(const PanelModel *, const Binding *),
                         void (*set)(PanelModel *, const Binding *, float), size_t which,
                         size_t field);

// As sound_idle_reason.
const char *binding_idle_reason(const PanelModel *model, const Binding *binding);
float binding_get(const PanelModel *model, const Binding *binding);
void binding_set(PanelModel *model, const Binding *binding, float value);
// Sets it as a step of its own in the history.
void binding_set_once(PanelModel *model, const Binding *binding, float value);
