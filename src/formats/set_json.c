#include "formats/set_json.h"

#include "base/file.h"
#include "base/numbers.h"
#include "base/path.h"
#include "base/text.h"
#include "formats/json/write.h"
#include "formats/key_name.h"
#include "midi/message.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TRANSPOSE_LIMIT_SEMITONES = 96 };

static bool read_channel(const Json *json, const cJSON *item, int *channel) {
    *channel = SET_ANY_CHANNEL;
    if (item == NULL || (cJSON_IsString(item) && text_same_name(item->valuestring, "any"))) {
        return true;
    }
    if (!json_integer(json, item, 1, MIDI_CHANNEL_COUNT, channel)) {
        return json_expected(json, item, "a channel from 1 to %d, or \"any\"", MIDI_CHANNEL_COUNT);
    }
    *channel -= 1;
    return true;
}

static bool read_preset(const Json *json, const cJSON *item, const PresetFinder *finder,
                        const Preset **preset) {
    char name[PATH_MAX];
    if (!json_text(json, item, name, sizeof name)) {
        return false;
    }
    if (finder->preset_index == NULL) {
        return true;
    }
    *preset = preset_index_find_beside(finder->preset_index, name, json->origin, json->error);
    if (*preset != NULL) {
        return true;
    }
    json_blame(json, item);
    if (finder->warn != NULL) {
        error_prefix(json->error, "a part is muted: ");
        finder->warn(finder->context, json->error);
        *preset = preset_index_add_missing(finder->preset_index, name, json->origin, json->error);
    }
    return *preset != NULL;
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

// They have the keys of the preset's sends, which they add to.
static bool read_sends(PartSettings *part, const Json *json, const cJSON *item) {
    bool is_valid = true;
    for (Effect effect = 0; is_valid && effect < EFFECT_COUNT; effect++) {
        const Parameter *send = &common_parameters[MIX_CHORUS + effect];
        is_valid = json_float(json, json_member(item, send->key), -send->maximum, send->maximum,
                              &part->send_percents[effect]);
    }
    return is_valid;
}

static bool read_part(PartSettings *part, const Json *json, const cJSON *item,
                      const PresetFinder *finder) {
    static const char *const keys[] = {"preset",
                                       "channel",
                                       "low_key",
                                       "high_key",
                                       "low_velocity",
                                       "high_velocity",
                                       "transpose_semitones",
                                       "level_db",
                                       "pan_percent",
                                       "chorus_percent",
                                       "delay_percent",
                                       "reverb_percent",
                                       "mute",
                                       "solo"};
    const Parameter *level = &common_parameters[MIX_GAIN];
    const Parameter *pan = &common_parameters[MIX_PAN];
    *part = part_of_preset(NULL);
    return json_object(json, item, keys, COUNT_OF(keys)) && json_require(json, item, "preset") &&
           read_preset(json, json_member(item, "preset"), finder, &part->preset) &&
           read_channel(json, json_member(item, "channel"), &part->channel) &&
           read_ranges(part, json, item) &&
           json_integer(json, json_member(item, "transpose_semitones"), -TRANSPOSE_LIMIT_SEMITONES,
                        TRANSPOSE_LIMIT_SEMITONES, &part->transpose_semitones) &&
           json_float(json, json_member(item, "level_db"), level->minimum, level->maximum,
                      &part->level_db) &&
           json_float(json, json_member(item, "pan_percent"), pan->minimum, pan->maximum,
                      &part->pan_percent) &&
           json_switch(json, json_member(item, "mute"), &part->is_muted) &&
           json_switch(json, json_member(item, "solo"), &part->is_solo) &&
           read_sends(part, json, item);
}

static bool read_scene(Scene *scene, size_t place, const Json *json, const cJSON *item,
                       const PresetFinder *finder) {
    static const char *const keys[] = {"name", "notes", "program", "key", "parts"};
    const cJSON *parts = json_member(item, "parts");
    int program = (int)place + 1;
    scene->key = SET_UNUSED;
    if (!json_object(json, item, keys, COUNT_OF(keys)) || !json_require(json, item, "parts") ||
        !json_text(json, json_member(item, "name"), scene->name, sizeof scene->name) ||
        !json_lines(json, json_member(item, "notes"), scene->notes, sizeof scene->notes) ||
        !json_integer(json, json_member(item, "program"), 1, BANK_PROGRAM_COUNT, &program) ||
        !json_key(json, json_member(item, "key"), &scene->key) ||
        !json_list(json, parts, 1, SCENE_MAX_PARTS)) {
        return false;
    }
    scene->program = program - 1;
    for (const cJSON *child = parts->child; child != NULL; child = child->next) {
        if (!read_part(&scene->parts[scene->part_count++], json, child, finder)) {
            return false;
        }
    }
    if (scene->name[0] == '\0' && finder->preset_index != NULL) {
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

static bool read_set(Set *set, const Json *json, const PresetFinder *finder) {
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
        if (!read_scene(&set->scenes[place], place, json, item, finder) ||
            !check_picks(set, json, item)) {
            return false;
        }
    }
    return true;
}

const Set *set_read(const Json *json, const PresetFinder *finder) {
    Set *draft = calloc(1, sizeof *draft);
    const bool is_read = draft != NULL && read_set(draft, json, finder);
    const Set *set = is_read ? set_share(draft) : NULL;
    if (draft == NULL || (is_read && set == NULL)) {
        error_set(json->error, "%s: out of memory", json->origin);
    }
    free(draft);
    return set;
}

static const Set *parse(const char *text, const char *origin, const PresetFinder *finder,
                        Error *error) {
    Json json;
    if (!json_parse(&json, text, origin, SET_FORMAT, error)) {
        return NULL;
    }
    const Set *set = set_read(&json, finder);
    json_close(&json);
    return set;
}

const Set *set_parse(const char *text, const char *origin, PresetIndex *preset_index,
                     Error *error) {
    return parse(text, origin, &(PresetFinder){.preset_index = preset_index}, error);
}

const Set *set_load(const char *path, const PresetFinder *finder, Error *error) {
    char *text = text_read(path, JSON_MAX_BYTES, error);
    const Set *set = text == NULL ? NULL : parse(text, path, finder, error);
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

// Writing.

// Where a set is being saved, which decides how it names its presets.
typedef struct {
    const PresetIndex *preset_index;
    char folder[PATH_MAX]; // as realpath gives it; empty if it does not exist
    bool is_embedded;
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
    const char *name = destination->is_embedded
                           ? NULL
                           : preset_index_lasting_name(destination->preset_index, preset);
    if (path == NULL || name != NULL) {
        json_put_text(item, "preset", name != NULL ? name : preset->name);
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
    for (Effect effect = 0; effect < EFFECT_COUNT; effect++) {
        json_put_optional_number(item, common_parameters[MIX_CHORUS + effect].key,
                                 part->send_percents[effect], 0);
    }
    json_put_optional_switch(item, "mute", part->is_muted);
    json_put_optional_switch(item, "solo", part->is_solo);
}

static void write_scene(cJSON *item, const Scene *scene, size_t place,
                        const Destination *destination) {
    json_put_text(item, "name", scene->name);
    if (scene->notes[0] != '\0') {
        json_put_lines(item, "notes", scene->notes);
    }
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

void set_write(const Set *set, const char *path, const PresetIndex *preset_index, cJSON *root) {
    Destination destination = {.preset_index = preset_index, .is_embedded = path == NULL};
    char folder[PATH_MAX];
    if (path == NULL || !path_beside(path, ".", folder) ||
        realpath(folder, destination.folder) == NULL) {
        destination.folder[0] = '\0';
    }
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
}

static char *print_set(const Set *set, const char *path, const PresetIndex *preset_index) {
    cJSON *root = json_create(SET_FORMAT);
    set_write(set, path, preset_index, root);
    return json_finish(root);
}

bool sets_are_alike(const Set *one, const Set *other, const char *path,
                    const PresetIndex *preset_index) {
    char *one_text = print_set(one, path, preset_index);
    char *other_text = print_set(other, path, preset_index);
    bool alike = one_text != NULL && other_text != NULL && strcmp(one_text, other_text) == 0;
    free(one_text);
    free(other_text);
    // A missing preset is written just like the one that it waits for.
    for (size_t scene = 0; alike && scene < one->scene_count; scene++) {
        for (size_t part = 0; part < one->scenes[scene].part_count; part++) {
            const Preset *a = one->scenes[scene].parts[part].preset;
            const Preset *b = other->scenes[scene].parts[part].preset;
            alike &= a->is_missing == b->is_missing && (a->is_missing || a->id == b->id);
        }
    }
    return alike;
}

bool set_save(const Set *set, const char *path, const PresetIndex *preset_index, Error *error) {
    char *text = print_set(set, path, preset_index);
    if (text == NULL) {
        return error_set(error, "%s: out of memory", path);
    }
    const Set *proof = set_parse(text, path, NULL, error);
    const bool saved = proof != NULL ? file_replace(path, text, strlen(text), error)
                                     : error_prefix(error, "not saved: ");
    shared_release(proof);
    free(text);
    return saved;
}
