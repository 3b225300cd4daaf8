// Tells the host the values that it should show. Audio thread.
#pragma once

#include "engine/engine.h"
#include "lv2/uris.h"

// What the host has yet to hear. It waits here while the port is full.
typedef struct {
    bool state_change;
    bool preset_name;
    bool switches[SWITCH_COUNT];
    bool parameters[HOST_PARAMETER_MAX_COUNT];
} Replies;

void replies_owe_all(Replies *owed);
// For seeing what a change has done.
typedef struct {
    bool switches[SWITCH_COUNT];
    float values[HOST_PARAMETER_MAX_COUNT];
} HostValues;

void replies_look(HostValues *values, const Engine *engine);
void replies_owe_changes(Replies *owed, const HostValues *before, const Engine *engine);
// Ignores a property that has no value to show.
void replies_owe(Replies *owed, const Uris *uris, LV2_URID property);

// Fills the port, whose size on entry is the room in it.
void replies_send(Replies *owed, const Uris *uris, const Engine *engine, LV2_Atom_Sequence *port);
