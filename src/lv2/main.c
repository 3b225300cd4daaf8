// The plug-in's entry point, and the life of an instance.
#include "lv2/plugin.h"

#include "base/numbers.h"
#include "lv2/names.h"

#include <lv2/core/lv2_util.h>
#include <stdlib.h>
#include <string.h>

static void cleanup(LV2_Handle instance) {
    Plugin *plugin = instance;
    player_stop(&plugin->player);
    store_close(&plugin->store);
    free(plugin);
}

static bool open_plugin(Plugin *plugin, LV2_URID_Map *map, Error *error) {
    if (!store_open(&plugin->store, error)) {
        return false;
    }
    if (map == NULL) {
        return error_set(error, "the host lacks the feature %s", LV2_URID__map);
    }
    vocabulary_init(&plugin->words, map);
    replies_owe_all(&plugin->owed);
    plugin->player.current = store_take(&plugin->store);
    return player_start(&plugin->player, plugin->rate_hz, error);
}

static LV2_Handle instantiate(const LV2_Descriptor *descriptor, double rate_hz,
                              const char *bundle_path, const LV2_Feature *const *features) {
    (void)descriptor;
    (void)bundle_path;
    Plugin *plugin = calloc(1, sizeof *plugin);
    if (plugin == NULL) {
        return NULL;
    }
    LV2_URID_Map *map = lv2_features_data(features, LV2_URID__map);
    lv2_log_logger_init(&plugin->logger, map, lv2_features_data(features, LV2_LOG__log));
    plugin->worker = lv2_features_data(features, LV2_WORKER__schedule);
    plugin->rate_hz = (uint32_t)lround(fmin(fmax(rate_hz, 0), INT32_MAX));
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

// Nothing that was played before may be heard afterwards, so that every export comes out alike.
static void activate(LV2_Handle instance) {
    Plugin *plugin = instance;
    Error error;
    if (plugin->has_run && !player_start(&plugin->player, plugin->rate_hz, &error)) {
        plugin_report(plugin, &error);
        engine_panic(plugin->player.engine);
    }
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
