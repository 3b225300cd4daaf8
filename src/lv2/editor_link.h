// The plug-in's end of the link to its editor. Private to editor_link.c and editor_requests.c.
#pragma once

#include "lv2/plugin.h"

struct EditorLink {
    Plugin *plugin;
    pthread_t thread;
    atomic_bool is_closing;
    atomic_bool is_own_window;
    _Atomic float wanted_controls[CONTROL_PORT_COUNT]; // NAN once the host has been told

    // The thread's own.
    Wire wire;
    uint64_t serial;
    uint64_t load_count; // of the plug-in, as of the last project that was sent
    News news;           // as last sent
    Scope scope;
    bool owes_scope;

    // What the editor has begun, and the plug-in must end if the editor does not.
    bool keys_down[MIDI_KEY_COUNT];
    bool is_bent;
    bool is_comparing;
    const Preset *uncompared; // the edits that Compare has put aside, or NULL
    PresetChange comparison;
};

// Both need the control lock.
void editor_obey(EditorLink *link, const WireMessage *message);
void editor_tidy_up(EditorLink *link);
