// The plug-in's entry point, and the life of an instance.
#include "lv2/plugin.h"

#include "base/numbers.h"

#include <lv2/core/lv2_util.h>
#include <stdlib.h>
#include <string.h>

static void cleanup(LV2_Handle instance) {
    Plugin *plugin = instance;
    instrument_free(plugin->instrument);
    monitor_close(&plugin->monitor);
    preset_list_clear(&plugin->originals);
    shared_release(plugin->last_set);
    preset_index_free(plugin->preset_index);
    pthread_mutex_destroy(&plugin->control_lock);
    free(plugin);
}

// Starts on General MIDI's first preset, and follows program changes.
static bool open_plugin(Plugin *plugin, LV2_URID_Map *map, Error *error) {
    if (map == NULL) {
        return error_set(error, "the host lacks the feature %s", LV2_URID__map);
    }
    uris_init(&plugin->uris, map);
    replies_owe_all(&plugin->owed);
    plugin->preset_index = preset_index_create(error);
    if (plugin->preset_index == NULL) {
        return false;
    }
    Bank bank;
    preset_index_fill_bank(plugin->preset_index, &bank);
    InstrumentState state = instrument_state_default();
    state.locks_to_bar = true;
    const Preset *first = monitor_open(&plugin->monitor)
                              ? contents_choose(plugin, &state, bank.general_midi[0])
                              : NULL;
    if (first == NULL) {
        return error_set(error, "out of memory");
    }
    plugin->instrument = instrument_create(plugin->preset_index, &plugin->settings, &state, error);
    shared_release(first);
    return plugin->instrument != NULL;
}

static LV2_Handle instantiate(const LV2_Descriptor *descriptor, double rate_hz,
                              const char *bundle_path, const LV2_Feature *const *features) {
    (void)descriptor;
    (void)bundle_path;
    Plugin *plugin = calloc(1, sizeof *plugin);
    if (plugin == NULL) {
        return NULL;
    }
    plugin->editor_access = &editor_access;
    plugin->beats_per_bar = plugin->beat_unit = 4;
    LV2_URID_Map *map = lv2_features_data(features, LV2_URID__map);
    lv2_log_logger_init(&plugin->logger, map, lv2_features_data(features, LV2_LOG__log));
    plugin->worker = lv2_features_data(features, LV2_WORKER__schedule);
    plugin->settings.rate_hz = (uint32_t)lround(fmin(fmax(rate_hz, 0), INT32_MAX));
    plugin->settings.voice_count = ENGINE_DEFAULT_VOICES;
    pthread_mutex_init(&plugin->control_lock, NULL);
    Error error;
    if (!open_plugin(plugin, map, &error)) {
        plugin_report(plugin, &error);
        cleanup(plugin);
        return NULL;
    }
    return plugin;
}

static void connect_port(LV2_Handle instance, uint32_t port, void *data) {
    Plugin *plugin = instance;
    if (port < COUNT_OF(plugin->ports)) {
        plugin->ports[port] = data;
    }
}

// A new instrument in the old one's state. A failure leaves the old one.
static bool renew_instrument(Plugin *plugin, Error *error) {
    instrument_poll(plugin->instrument);
    Instrument *renewed = instrument_create(plugin->preset_index, &plugin->settings,
                                            instrument_state(plugin->instrument), error);
    if (renewed == NULL) {
        return false;
    }
    instrument_free(plugin->instrument);
    plugin->instrument = renewed;
    for (size_t control = 0; control < CONTROL_PORT_COUNT; control++) {
        plugin->controls[control] = 0;
    }
    plugin->has_position = false;
    instrument_apply(renewed, &(Event){EVENT_TEMPO, .value = plugin->tempo_bpm});
    replies_owe_all(&plugin->owed);
    return true;
}

// Nothing that was played before may be heard afterwards, so that every export comes out alike.
static void activate(LV2_Handle instance) {
    Plugin *plugin = instance;
    Error error;
    pthread_mutex_lock(&plugin->control_lock);
    if (plugin->has_run && !renew_instrument(plugin, &error)) {
        plugin_report(plugin, &error);
        instrument_apply(plugin->instrument, &(Event){.kind = EVENT_PANIC});
    }
    pthread_mutex_unlock(&plugin->control_lock);
    plugin->has_run = false;
}

static const void *extension_data(const char *uri) {
    if (strcmp(uri, LV2_STATE__interface) == 0) {
        return &state_interface;
    }
    return strcmp(uri, LV2_WORKER__interface) == 0 ? &worker_interface : NULL;
}

LV2_SYMBOL_EXPORT const LV2_Descriptor *lv2_descriptor(uint32_t index) {
    static const LV2_Descriptor descriptor = {
        .URI = URI_PLUGIN,
        .instantiate = instantiate,
        .connect_port = connect_port,
        .activate = activate,
        .run = plugin_run,
        .cleanup = cleanup,
        .extension_data = extension_data,
    };
    return index == 0 ? &descriptor : NULL;
}
