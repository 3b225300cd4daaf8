// What a control is tied to: one number in a desk, described as a row of a parameter table.
#pragma once

#include "panel/model/caption.h"
#include "panel/model/desk.h"

typedef struct Binding Binding;

struct Binding {
    Parameter parameter;
    Caption name; // says which of several alike controls it is
    float (*get)(const Desk *desk, const Binding *binding);
    void (*set)(Desk *desk, const Binding *binding, float value);
    size_t which;
    size_t field;
    bool is_of_sound; // `which` is a parameter's number, so it can be modulated and learned
};

typedef enum { DRUM_NOTE, DRUM_CHOKE_GROUP, KIT_GAIN, KIT_PAN, KIT_FIELD_COUNT } KitField;

typedef enum {
    ZONE_CHANNEL,
    ZONE_LOW_KEY,
    ZONE_HIGH_KEY,
    ZONE_LOW_VELOCITY,
    ZONE_HIGH_VELOCITY,
    ZONE_TRANSPOSE,
    ZONE_LEVEL,
    ZONE_PAN,
    ZONE_FIELD_COUNT
} ZoneField;

// A binding may outlive what it is tied to. It then reads as its default, and cannot be set.
Binding binding_of_parameter(ChipKind chip, size_t number);
Binding binding_of_step_count(Aspect aspect);
Binding binding_of_route_amount(const Sound *sound, size_t route);
Binding binding_of_kit(KitField field);
Binding binding_of_zone(size_t zone, ZoneField field);
Binding binding_of_volume(void);
Binding binding_of_octave(void);

float binding_get(const Desk *desk, const Binding *binding);
void binding_set(Desk *desk, const Binding *binding, float value);
// Sets it as a step of its own in the history.
void binding_set_once(Desk *desk, const Binding *binding, float value);

// GROUP.KEY, as MIDI learn knows it.
Caption binding_full_name(const Binding *binding);
