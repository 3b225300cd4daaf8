// One instance of the LV2 plug-in. docs/plugin.md describes it.
#pragma once

#include "lv2/replies.h"

#include <lv2/log/logger.h>
#include <lv2/state/state.h>
#include <lv2/worker/worker.h>

typedef struct {
    Vocabulary words;
    LV2_Log_Logger logger;
    const LV2_Worker_Schedule *worker; // NULL if the host has none
    uint32_t rate_hz;
    Store store;

    // The audio thread's own.
    void *ports[PORT_FIRST_CONTROL + CONTROL_PORT_COUNT];
    Player player;
    Replies owed;
    bool has_run; // since its engine was made
} Plugin;

// Not for the audio thread.
static inline void plugin_report(Plugin *plugin, const Error *error) {
    lv2_log_error(&plugin->logger, "pwlsynth: %s\n", error->message);
}

// run.c: the audio thread.
void plugin_run(LV2_Handle instance, uint32_t frame_count);
void plugin_take_offered_preset(Plugin *plugin);

// worker.c: what the audio thread may not do itself.
extern const LV2_Worker_Interface worker_interface;
void worker_ask_to_load(Plugin *plugin, const LV2_Atom *path);
void worker_ask_to_collect(Plugin *plugin);

// state.c
extern const LV2_State_Interface state_interface;
