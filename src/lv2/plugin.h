// One instance of the LV2 plug-in. docs/plugin.md describes it.
#pragma once

#include "instrument/instrument.h"
#include "lv2/replies.h"

#include <lv2/log/logger.h>
#include <lv2/state/state.h>
#include <lv2/worker/worker.h>
#include <pthread.h>

// Its chosen preset never has an id, so that the host's parameters can edit it in the edit buffer.
typedef struct {
    Uris uris;
    LV2_Log_Logger logger;
    const LV2_Worker_Schedule *worker; // NULL if the host has none
    EngineSettings settings;
    PresetIndex *preset_index;
    Instrument *instrument;
    // The host saves, restores and works on threads of its own. Whichever of them holds this is the
    // instrument's control thread; the audio thread never takes it.
    pthread_mutex_t control_lock;
    atomic_bool has_loaded_file; // and the host has yet to be told

    // The audio thread's own.
    void *ports[PORT_FIRST_CONTROL + CONTROL_PORT_COUNT];
    float controls[CONTROL_PORT_COUNT]; // as the instrument has them
    double tempo_bpm;                   // a host says it only when it changes
    Replies owed;
    bool has_run; // since its instrument was made
} Plugin;

// Not for the audio thread.
static inline void plugin_report(Plugin *plugin, const Error *error) {
    lv2_log_error(&plugin->logger, "pwlsynth: %s\n", error->message);
}

// state.c
extern const LV2_State_Interface state_interface;
// Plays the preset, with `values` in place of its own. Not for the audio thread.
void state_load_preset(Plugin *plugin, const Preset *preset, const float *values,
                       bool follows_programs, bool has_effects);

// worker.c: what the audio thread may not do itself.
extern const LV2_Worker_Interface worker_interface;
void worker_ask_to_load(Plugin *plugin, const LV2_Atom *path);
void worker_ask_to_collect(Plugin *plugin);

// run.c: the audio thread.
void plugin_run(LV2_Handle instance, uint32_t frame_count);
