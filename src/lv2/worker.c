// Loads preset files and frees old presets, on the host's worker thread.
//
// A job is an atom: a path to load, or an empty one to collect.
#include "lv2/plugin.h"

#include "formats/preset_json.h"

#include <stdio.h>

static void ask(Plugin *plugin, const LV2_Atom *job) {
    if (plugin->worker != NULL) {
        plugin->worker->schedule_work(plugin->worker->handle, lv2_atom_total_size(job), job);
    }
}

void worker_ask_to_load(Plugin *plugin, const LV2_Atom *path) {
    // Hosts send an empty path for "no file".
    if (path->size > 0 && *(const char *)LV2_ATOM_BODY_CONST(path) != '\0') {
        ask(plugin, path);
    }
}

// If the host's queue is full, the next load collects instead.
void worker_ask_to_collect(Plugin *plugin) {
    ask(plugin, &(LV2_Atom){0});
}

static LV2_Worker_Status work(LV2_Handle instance, LV2_Worker_Respond_Function respond,
                              LV2_Worker_Respond_Handle handle, uint32_t size, const void *job) {
    (void)respond, (void)handle;
    Plugin *plugin = instance;
    if (size <= sizeof(LV2_Atom)) {
        pthread_mutex_lock(&plugin->control_lock);
        instrument_poll(plugin->instrument);
        pthread_mutex_unlock(&plugin->control_lock);
        return LV2_WORKER_SUCCESS;
    }
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%.*s", (int)(size - sizeof(LV2_Atom)),
             (const char *)job + sizeof(LV2_Atom));
    Error error;
    const Preset *preset = preset_load(path, &error);
    if (preset == NULL) {
        plugin_report(plugin, &error);
        return LV2_WORKER_ERR_UNKNOWN;
    }
    pthread_mutex_lock(&plugin->control_lock);
    contents_load(plugin, preset, preset->sound.values, (bool[SWITCH_COUNT]){false, true, true},
                  NULL);
    pthread_mutex_unlock(&plugin->control_lock);
    shared_release(preset);
    plugin->has_new_state = true;
    return LV2_WORKER_SUCCESS;
}

// A preset travels as a command, which a host cannot drop as it can a response. So there are none.
static LV2_Worker_Status work_response(LV2_Handle instance, uint32_t size, const void *body) {
    (void)instance, (void)size, (void)body;
    return LV2_WORKER_SUCCESS;
}

const LV2_Worker_Interface worker_interface = {.work = work, .work_response = work_response};
