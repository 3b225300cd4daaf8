#include "formats/set_json.h"

#include "base/file.h"
#include "base/path.h"
#include "formats/json/write.h"
#include "formats/key_name.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Where a set is being saved, which decides how it names its presets.
typedef struct {
    const PresetIndex *preset_index;
    char folder[PATH_MAX]; // as realpath gives it; empty if it does not exist
} Destination;

static void put_key(cJSON *object, const char *key, int value, int default_value) {
    if (value != default_value) {
        json_put_text(object, key, key_name(value).text);
    }
}

// A file at or below the set's folder is named from there, so that the folder can be moved.
static void put_preset(cJSON *item, const Preset *preset, const Destination *destination) {
    // The set may hold an older version, under another name.
    preset = preset_index_by_id(destination->preset_index, preset->id);
    const char *path = preset_index_path(destination->preset_index, preset);
    if (path == NULL || preset_index_knows_by_name(destination->preset_index, preset)) {
        json_put_text(item, "preset", preset->name);
        return;
    }
    const char *below =
        destination->folder[0] == '\0' ? NULL : path_below(destination->folder, path);
    char relative[PATH_MAX + 2];
    snprintf(relative, sizeof relative, "./%s", below == NULL ? "" : below);
    json_put_text(item, "preset", below == NULL ? path : relative);
}

static void write_part(cJSON *item, const PartSettings *part, const Destination *destination) {
    const PartSettings plain = part_of_preset(NULL);
    put_preset(item, part->preset, destination);
    json_put_optional_number(item, "channel", part->channel + 1, SET_ANY_CHANNEL + 1);
    put_key(item, "low_key", part->low_key, plain.low_key);
    put_key(item, "high_key", part->high_key, plain.high_key);
    json_put_optional_number(item, "low_velocity", part->low_velocity, plain.low_velocity);
    json_put_optional_number(item, "high_velocity", part->high_velocity, plain.high_velocity);
    json_put_optional_number(item, "transpose_semitones", part->transpose_semitones, 0);
    json_put_optional_number(item, "level_db", part->level_db, 0);
    json_put_optional_number(item, "pan_percent", part->pan_percent, 0);
}

static void write_scene(cJSON *item, const Scene *scene, size_t place,
                        const Destination *destination) {
    json_put_text(item, "name", scene->name);
    json_put_optional_number(item, "program", scene->program + 1, (int)place + 1);
    put_key(item, "key", scene->key, SET_UNUSED);
    cJSON *parts = json_put_list(item, "parts");
    for (size_t index = 0; index < scene->part_count; index++) {
        write_part(json_put_object(parts, NULL), &scene->parts[index], destination);
    }
}

static void write_switch(cJSON *root, const char *key, SceneSwitch way) {
    if (way.controller != SET_UNUSED || way.key != SET_UNUSED) {
        cJSON *item = json_put_object(root, key);
        json_put_optional_number(item, "controller", way.controller, SET_UNUSED);
        put_key(item, "key", way.key, SET_UNUSED);
    }
}

static bool save_if_valid(const char *text, const char *path, Error *error) {
    if (text == NULL) {
        return error_set(error, "%s: out of memory", path);
    }
    const Set *proof = set_parse(text, path, NULL, error);
    const bool is_valid = proof != NULL || error_prefix(error, "not saved: ");
    shared_release(proof);
    return is_valid && file_replace(path, text, strlen(text), error);
}

bool set_save(const Set *set, const char *path, const PresetIndex *preset_index, Error *error) {
    Destination destination = {.preset_index = preset_index};
    char folder[PATH_MAX];
    if (!path_beside(path, ".", folder) || realpath(folder, destination.folder) == NULL) {
        destination.folder[0] = '\0';
    }
    cJSON *root = json_create(SET_FORMAT);
    json_put_text(root, "name", set->name);
    json_put_optional_text(root, "description", set->description);
    json_put_optional_number(root, "control_channel", set->control_channel + 1,
                             SET_ANY_CHANNEL + 1);
    write_switch(root, "next", set->next);
    write_switch(root, "previous", set->previous);
    cJSON *scenes = json_put_list(root, "scenes");
    for (size_t place = 0; place < set->scene_count; place++) {
        write_scene(json_put_object(scenes, NULL), &set->scenes[place], place, &destination);
    }
    char *text = json_finish(root);
    const bool saved = save_if_valid(text, path, error);
    free(text);
    return saved;
}
