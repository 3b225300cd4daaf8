// Tells the host the values that it should show. Audio thread.
#pragma once

#include "engine/engine.h"
#include "lv2/uris.h"

// What the host has yet to hear. It waits here while the port is full.
typedef struct {
    bool state_change;
    bool preset_name;
    bool program_changes;
    bool effects;
    bool parameters[HOST_PARAMETER_MAX_COUNT];
} Replies;

void replies_owe_all(Replies *owed);
// Ignores a property that has no value to show.
void replies_owe(Replies *owed, const Uris *uris, LV2_URID property);

// Fills the port, whose size on entry is the room in it.
void replies_send(Replies *owed, const Uris *uris, const Engine *engine, LV2_Atom_Sequence *port);
