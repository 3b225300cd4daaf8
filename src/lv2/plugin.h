// One instance of the LV2 plug-in. docs/plugin.md describes it.
#pragma once

#include "link/protocol.h"
#include "lv2/editor_access.h"
#include "lv2/replies.h"

#include <lv2/log/logger.h>
#include <lv2/state/state.h>
#include <lv2/worker/worker.h>
#include <pthread.h>

// Its chosen preset never has an id, so that the host's parameters can edit it in the edit buffer.
typedef struct {
    const EditorAccess *editor_access; // first, for the editor's library to find
    Uris uris;
    LV2_Log_Logger logger;
    const LV2_Worker_Schedule *worker; // NULL if the host has none
    EngineSettings settings;

    // The host saves, restores and works on threads of its own, and the editor has another.
    // Whichever of them holds this is the instrument's control thread; the audio thread never does.
    pthread_mutex_t control_lock;
    PresetIndex *preset_index;
    Instrument *instrument;
    PresetId home;        // what the chosen preset is a version of
    PresetList originals; // the index's first version of each preset that has been edited
    const Set *last_set;  // which the editor keeps while a preset plays; or NULL
    SetRemarks set_remarks;
    uint64_t load_count; // of presets and states from the host
    EditorLink *editor;  // or NULL

    // Between the threads.
    atomic_bool has_new_preset; // these two until the host has been told
    atomic_bool has_new_state;
    _Atomic float controls[CONTROL_PORT_COUNT]; // as the instrument has them
    Monitor monitor;

    // The audio thread's own.
    void *ports[PORT_FIRST_CONTROL + CONTROL_PORT_COUNT];
    double tempo_bpm; // a host says these only when they change
    double beats_per_bar;
    double beat_unit;
    bool has_position; // since its instrument was made
    Replies owed;
    bool has_run; // since its instrument was made
} Plugin;

// Not for the audio thread.
static inline void plugin_report(Plugin *plugin, const Error *error) {
    lv2_log_error(&plugin->logger, "pwlsynth: %s\n", error->message);
}

// contents.c: the presets and the set that an instance holds. All need the control lock.

// Makes a version that the index has checked its newest, wherever that plays but in the edit
// buffer.
void contents_update_preset(Plugin *plugin, const Preset *version);
// Puts a copy of one of the index's presets into the state, for the edit buffer. The caller
// releases it; NULL if memory runs out.
const Preset *contents_choose(Plugin *plugin, InstrumentState *state, const Preset *preset);
// For a preset from the host, which has no id. `values` are in place of its own. With a project it
// takes all of that, and else only ends the set.
void contents_load(Plugin *plugin, const Preset *preset, const float *values,
                   const bool switches[SWITCH_COUNT], const Project *project);
// As project_print. The editor's holds the chosen preset too.
char *contents_print(const Plugin *plugin, bool is_for_editor);

// state.c
extern const LV2_State_Interface state_interface;

// worker.c: what the audio thread may not do itself.
extern const LV2_Worker_Interface worker_interface;
void worker_ask_to_load(Plugin *plugin, const LV2_Atom *path);
void worker_ask_to_collect(Plugin *plugin);

// run.c: the audio thread.
void plugin_run(LV2_Handle instance, uint32_t frame_count);

// editor_link.c
extern const EditorAccess editor_access;
