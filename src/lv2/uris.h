// The host's numbers for the URIs in use, and numbers as atoms.
#pragma once

#include "lv2/interface.h"

#include <lv2/atom/forge.h>

typedef struct {
    LV2_Atom_Forge atoms; // for its types alone
    LV2_URID midi_event;
    LV2_URID time_position, beats_per_minute, bar, bar_beat, beats_per_bar, beat_unit, speed;
    LV2_URID patch_get, patch_set, patch_property, patch_value;
    LV2_URID state_changed;
    LV2_URID preset_json, preset_file, preset_name, project;
    LV2_URID switches[SWITCH_COUNT];
    LV2_URID parameters[HOST_PARAMETER_MAX_COUNT];
} Uris;

void uris_init(Uris *uris, LV2_URID_Map *map);
// SWITCH_COUNT if it is none.
Switch uris_find_switch(const Uris *uris, LV2_URID property);
bool uris_find_parameter(const Uris *uris, LV2_URID property, size_t *index);

// Hosts differ in the type that they send, so any will do. False if it is no finite number.
bool uris_read_number(const Uris *uris, LV2_URID type, const void *body, size_t size,
                      double *number);

typedef struct {
    LV2_Atom atom;
    union {
        float real;
        int32_t whole;
    } body;
} NumberAtom;

// Of the type that the plug-in's description gives to such a parameter.
NumberAtom uris_number(const Uris *uris, ParameterKind kind, float value);
