#include "formats/set_json.h"

#include "base/numbers.h"
#include "base/path.h"
#include "base/text.h"
#include "formats/key_name.h"

#include <stdlib.h>
#include <string.h>

enum { CHANNEL_COUNT = 16, TRANSPOSE_LIMIT_SEMITONES = 96 };

static bool read_channel(const Json *json, const cJSON *item, int *channel) {
    *channel = SET_ANY_CHANNEL;
    if (item == NULL || (cJSON_IsString(item) && text_same_name(item->valuestring, "any"))) {
        return true;
    }
    if (!json_integer(json, item, 1, CHANNEL_COUNT, channel)) {
        return json_expected(json, item, "a channel from 1 to %d, or \"any\"", CHANNEL_COUNT);
    }
    *channel -= 1;
    return true;
}

static bool read_preset(const Json *json, const cJSON *item, PresetIndex *preset_index,
                        const Preset **preset) {
    char name[PATH_MAX];
    if (!json_text(json, item, name, sizeof name)) {
        return false;
    }
    if (preset_index == NULL) {
        return true;
    }
    *preset = preset_index_find_beside(preset_index, name, json->origin, json->error);
    return *preset != NULL || json_blame(json, item);
}

static bool read_ranges(PartSettings *part, const Json *json, const cJSON *item) {
    const cJSON *high_key = json_member(item, "high_key");
    if (!json_key(json, json_member(item, "low_key"), &part->low_key) ||
        !json_key(json, high_key, &part->high_key)) {
        return false;
    }
    if (part->high_key < part->low_key) {
        return json_expected(json, high_key, "no lower than low_key, which is %d (%s)",
                             part->low_key, key_name(part->low_key).text);
    }
    // No note has velocity 0, but people write a full range as 0 to 127.
    if (!json_integer(json, json_member(item, "low_velocity"), 0, 127, &part->low_velocity)) {
        return false;
    }
    part->low_velocity = clamp_int(part->low_velocity, 1, 127);
    return json_integer(json, json_member(item, "high_velocity"), part->low_velocity, 127,
                        &part->high_velocity);
}

static bool read_part(PartSettings *part, const Json *json, const cJSON *item,
                      PresetIndex *preset_index) {
    static const char *const keys[] = {"preset",
                                       "channel",
                                       "low_key",
                                       "high_key",
                                       "low_velocity",
                                       "high_velocity",
                                       "transpose_semitones",
                                       "level_db",
                                       "pan_percent"};
    const Parameter *level = &common_parameters[MIX_GAIN];
    const Parameter *pan = &common_parameters[MIX_PAN];
    *part = part_of_preset(NULL);
    return json_object(json, item, keys, COUNT_OF(keys)) && json_require(json, item, "preset") &&
           read_preset(json, json_member(item, "preset"), preset_index, &part->preset) &&
           read_channel(json, json_member(item, "channel"), &part->channel) &&
           read_ranges(part, json, item) &&
           json_integer(json, json_member(item, "transpose_semitones"), -TRANSPOSE_LIMIT_SEMITONES,
                        TRANSPOSE_LIMIT_SEMITONES, &part->transpose_semitones) &&
           json_float(json, json_member(item, "level_db"), level->minimum, level->maximum,
                      &part->level_db) &&
           json_float(json, json_member(item, "pan_percent"), pan->minimum, pan->maximum,
                      &part->pan_percent);
}

static bool read_scene(Scene *scene, size_t place, const Json *json, const cJSON *item,
                       PresetIndex *preset_index) {
    static const char *const keys[] = {"name", "program", "key", "parts"};
    const cJSON *parts = json_member(item, "parts");
    int program = (int)place + 1;
    scene->key = SET_UNUSED;
    if (!json_object(json, item, keys, COUNT_OF(keys)) || !json_require(json, item, "parts") ||
        !json_text(json, json_member(item, "name"), scene->name, sizeof scene->name) ||
        !json_integer(json, json_member(item, "program"), 1, BANK_PROGRAM_COUNT, &program) ||
        !json_key(json, json_member(item, "key"), &scene->key) ||
        !json_list(json, parts, 1, SCENE_MAX_PARTS)) {
        return false;
    }
    scene->program = program - 1;
    for (const cJSON *child = parts->child; child != NULL; child = child->next) {
        if (!read_part(&scene->parts[scene->part_count++], json, child, preset_index)) {
            return false;
        }
    }
    if (scene->name[0] == '\0' && preset_index != NULL) {
        memcpy(scene->name, scene->parts[0].preset->name, sizeof scene->name);
    }
    return true;
}

static bool same_use(int a, int b) {
    return a != SET_UNUSED && a == b;
}

// Checks the latest scene against all that came before it.
static bool check_picks(const Set *set, const Json *json, const cJSON *item) {
    const Scene *scene = &set->scenes[set->scene_count - 1];
    const cJSON *program = json_member(item, "program");
    const cJSON *key = json_member(item, "key");
    if (same_use(scene->key, set->next.key) || same_use(scene->key, set->previous.key)) {
        return json_fail(json, key, "this key already steps through the scenes; take another");
    }
    for (const Scene *earlier = set->scenes; earlier < scene; earlier++) {
        if (earlier->program == scene->program) {
            return json_fail(json, program != NULL ? program : item,
                             "program %d already picks \"%s\"; give this scene another \"program\"",
                             scene->program + 1, earlier->name);
        }
        if (same_use(earlier->key, scene->key)) {
            return json_fail(json, key, "this key already picks \"%s\"; take another",
                             earlier->name);
        }
    }
    return true;
}

static bool read_switch(SceneSwitch *way, const Json *json, const cJSON *item) {
    static const char *const keys[] = {"controller", "key"};
    *way = (SceneSwitch){SET_UNUSED, SET_UNUSED};
    return json_object(json, item, keys, COUNT_OF(keys)) &&
           json_integer(json, json_member(item, "controller"), 0, SOURCE_LAST_CONTROLLER,
                        &way->controller) &&
           json_key(json, json_member(item, "key"), &way->key);
}

static bool read_switches(Set *set, const Json *json) {
    const cJSON *previous = json_member(json->root, "previous");
    if (!read_switch(&set->next, json, json_member(json->root, "next")) ||
        !read_switch(&set->previous, json, previous)) {
        return false;
    }
    if (same_use(set->next.controller, set->previous.controller) ||
        same_use(set->next.key, set->previous.key)) {
        return json_fail(json, previous, "\"next\" has the same controller or key; take another");
    }
    return read_channel(json, json_member(json->root, "control_channel"), &set->control_channel);
}

static bool read_set(Set *set, const Json *json, PresetIndex *preset_index) {
    static const char *const keys[] = {"format", "name",     "description", "control_channel",
                                       "next",   "previous", "scenes"};
    const cJSON *root = json->root;
    const cJSON *scenes = json_member(root, "scenes");
    if (scenes == NULL && json_member(root, "chip") != NULL) {
        return json_fail(json, root, "this file is a preset, not a set; open it with --preset");
    }
    if (!json_object(json, root, keys, COUNT_OF(keys)) || !json_require(json, root, "scenes") ||
        !json_text(json, json_member(root, "name"), set->name, sizeof set->name) ||
        !json_text(json, json_member(root, "description"), set->description,
                   sizeof set->description) ||
        !read_switches(set, json) || !json_list(json, scenes, 1, SET_MAX_SCENES)) {
        return false;
    }
    if (set->name[0] == '\0') {
        path_stem(json->origin, set->name, sizeof set->name);
    }
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, scenes) {
        const size_t place = set->scene_count++;
        if (!read_scene(&set->scenes[place], place, json, item, preset_index) ||
            !check_picks(set, json, item)) {
            return false;
        }
    }
    return true;
}

const Set *set_parse(const char *text, const char *origin, PresetIndex *preset_index,
                     Error *error) {
    Json json;
    if (!json_parse(&json, text, origin, SET_FORMAT, error)) {
        return NULL;
    }
    Set *draft = calloc(1, sizeof *draft);
    const bool is_read = draft != NULL && read_set(draft, &json, preset_index);
    const Set *set = is_read ? set_share(draft) : NULL;
    if (draft == NULL || (is_read && set == NULL)) {
        error_set(error, "%s: out of memory", origin);
    }
    free(draft);
    json_close(&json);
    return set;
}

const Set *set_load(const char *path, PresetIndex *preset_index, Error *error) {
    char *text = text_read(path, JSON_MAX_BYTES, error);
    const Set *set = text == NULL ? NULL : set_parse(text, path, preset_index, error);
    free(text);
    return set;
}

bool set_recognise(const char *text) {
    Json json;
    Error error;
    // Broken JSON gets the same message from either reader, so the answer does not matter then.
    if (!json_parse(&json, text, "", INT_MAX, &error)) {
        return false;
    }
    // The parts give a set away even if "scenes" is misspelt or forgotten.
    bool is_set =
        json_member(json.root, "scenes") != NULL || json_member(json.root, "parts") != NULL;
    for (const cJSON *item = json.root->child; item != NULL; item = item->next) {
        is_set |= json_member(item->child, "parts") != NULL;
    }
    json_close(&json);
    return is_set;
}
