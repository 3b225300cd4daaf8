#include "formats/embedded.h"

#include "formats/json/write.h"
#include "formats/preset_json.h"

const char *embedded_origin(const PresetIndex *preset_index, const Preset *preset) {
    const char *path = preset_index_path(preset_index, preset);
    return path != NULL ? path : preset->name;
}

const Preset *embedded_find(const PresetIndex *preset_index, const char *origin) {
    return origin[0] == '/' ? preset_index_by_path(preset_index, origin)
                            : preset_index_by_name(preset_index, origin);
}

void embedded_write(cJSON *item, const char *origin, const Preset *preset) {
    json_put_text(item, "origin", origin);
    preset_write(preset, json_put_object(item, "preset"));
}

Preset *embedded_read(const Json *json, const cJSON *item, PresetIndex *preset_index) {
    char origin[PATH_MAX];
    Json inner;
    if (!json_require(json, item, "origin") ||
        !json_text(json, json_member(item, "origin"), origin, sizeof origin) ||
        !json_enter(json, item, "preset", &inner)) {
        return NULL;
    }
    Preset *preset = preset_read(&inner);
    const Preset *known = embedded_find(preset_index, origin);
    if (preset != NULL && known != NULL) {
        preset->id = known->id;
    } else if (preset != NULL &&
               !preset_index_add(preset_index, preset, origin[0] == '/' ? origin : "")) {
        shared_release(preset);
        error_set(json->error, "out of memory");
        return NULL;
    }
    return preset;
}
