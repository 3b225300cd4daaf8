#include "formats/preset_json.h"

#include "base/path.h"
#include "base/text.h"
#include "formats/json/write.h"
#include "formats/key_name.h"
#include "formats/sound_json.h"
#include "preset/bank.h"

#include <stdlib.h>
#include <string.h>

static bool read_chip(const Json *json, ChipKind *chip) {
    const char *names[CHIP_KIND_COUNT];
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        names[kind] = chip_parameters(kind)->name;
    }
    size_t index = PRESET_DEFAULT_CHIP;
    const bool known =
        json_choice(json, json_member(json->root, "chip"), names, CHIP_KIND_COUNT, &index);
    *chip = (ChipKind)index;
    return known;
}

static bool read_category(const Json *json, Category *category) {
    const char *names[CATEGORY_COUNT];
    for (Category kind = 0; kind < CATEGORY_COUNT; kind++) {
        names[kind] = category_name(kind);
    }
    size_t index = json_member(json->root, "kit") != NULL ? CATEGORY_KIT : CATEGORY_BASIC;
    const bool known =
        json_choice(json, json_member(json->root, "category"), names, CATEGORY_COUNT, &index);
    *category = (Category)index;
    return known;
}

static bool read_heading(Preset *preset, const Json *json) {
    const cJSON *root = json->root;
    if (!json_text(json, json_member(root, "name"), preset->name, sizeof preset->name)) {
        return false;
    }
    if (preset->name[0] == '\0') {
        path_stem(json->origin, preset->name, sizeof preset->name);
    }
    return read_category(json, &preset->category) &&
           json_text(json, json_member(root, "description"), preset->description,
                     sizeof preset->description) &&
           json_integer(json, json_member(root, "program"), 1, CHIP_PROGRAM_COUNT,
                        &preset->program);
}

// Unlike a key, a drum's note may lie between two semitones.
static bool read_note(const Json *json, const cJSON *item, float *note) {
    if (cJSON_IsNumber(item)) {
        return json_float(json, item, 0, PRESET_KEY_COUNT - 1, note);
    }
    int key = DRUM_DEFAULT_NOTE;
    const bool valid = json_key(json, item, &key);
    *note = (float)key;
    return valid;
}

static bool read_drum(Drum *drum, const Json *json, const cJSON *item) {
    static const KeyList keys = {{"key", "name", "note", "choke"}, 4};
    return sound_read(&drum->sound, json, item, &keys) && json_require(json, item, "key") &&
           json_key(json, json_member(item, "key"), &drum->key) &&
           json_text(json, json_member(item, "name"), drum->name, sizeof drum->name) &&
           read_note(json, json_member(item, "note"), &drum->note) &&
           json_integer(json, json_member(item, "choke"), 0, DRUM_MAX_CHOKE_GROUP,
                        &drum->choke_group);
}

static int compare_drums(const void *a, const void *b) {
    return ((const Drum *)a)->key - ((const Drum *)b)->key;
}

static bool read_drums(Preset *preset, const Json *json, const cJSON *kit) {
    if (!json_list(json, kit, 1, PRESET_KEY_COUNT)) {
        return false;
    }
    preset->drums = calloc((size_t)cJSON_GetArraySize(kit), sizeof *preset->drums);
    if (preset->drums == NULL) {
        return json_fail(json, kit, "out of memory");
    }
    for (const cJSON *item = kit->child; item != NULL; item = item->next) {
        Drum *drum = &preset->drums[preset->drum_count++];
        sound_init(&drum->sound, preset->sound.chip);
        if (!read_drum(drum, json, item)) {
            return false;
        }
        if (preset_drum(preset, drum->key) != drum) {
            return json_fail(json, json_member(item, "key"),
                             "an earlier drum is on key %d too; give each its own", drum->key);
        }
    }
    qsort(preset->drums, preset->drum_count, sizeof *preset->drums, compare_drums);
    return true;
}

// A setting beside "kit" would have no effect, and "unknown key" would not explain that.
static bool check_kit_groups(const Json *json, ChipKind chip) {
    KeyList groups = {{"modulation"}, 1};
    layout_add_groups(&groups, chip);
    for (size_t index = 0; index < groups.count; index++) {
        const cJSON *item = json_member(json->root, groups.names[index]);
        if (item != NULL && strcmp(groups.names[index], KIT_GROUP) != 0) {
            return json_fail(json, item, "a whole kit has only \"%s\"; move this into its drums",
                             KIT_GROUP);
        }
    }
    return true;
}

static bool read_preset(Preset *preset, const Json *json) {
    KeyList keys = {{"format", "name", "chip", "category", "description", "program", "kit"}, 7};
    const cJSON *root = json->root;
    const cJSON *kit = json_member(root, "kit");
    if (json_member(root, "scenes") != NULL) {
        return json_fail(json, json_member(root, "scenes"),
                         "this file is a set, not a preset; open it with --set");
    }
    if (!read_heading(preset, json)) {
        return false;
    }
    if (kit == NULL) {
        return sound_read(&preset->sound, json, root, &keys);
    }
    layout_add_key(&keys, KIT_GROUP);
    return check_kit_groups(json, preset->sound.chip) &&
           json_object(json, root, keys.names, keys.count) &&
           sound_read_group(&preset->sound, json, root, KIT_GROUP) && read_drums(preset, json, kit);
}

Preset *preset_read(const Json *json) {
    ChipKind chip = PRESET_DEFAULT_CHIP;
    if (!read_chip(json, &chip)) {
        return NULL;
    }
    Preset *preset = preset_create(chip);
    if (preset == NULL) {
        error_set(json->error, "%s: out of memory", json->origin);
    } else if (!read_preset(preset, json)) {
        shared_release(preset);
        return NULL;
    }
    return preset;
}

Preset *preset_parse(const char *text, const char *origin, Error *error) {
    Json json;
    if (!json_parse(&json, text, origin, PRESET_FORMAT, error)) {
        return NULL;
    }
    Preset *preset = preset_read(&json);
    json_close(&json);
    return preset;
}

Preset *preset_load(const char *path, Error *error) {
    char *text = text_read(path, JSON_MAX_BYTES, error);
    Preset *preset = text == NULL ? NULL : preset_parse(text, path, error);
    free(text);
    return preset;
}

static void write_drum(const Drum *drum, cJSON *item) {
    json_put_integer(item, "key", drum->key);
    json_put_optional_text(item, "name", drum->name);
    json_put_optional_number(item, "note", drum->note, DRUM_DEFAULT_NOTE);
    json_put_optional_number(item, "choke", drum->choke_group, 0);
    sound_write(&drum->sound, item);
}

void preset_write(const Preset *preset, cJSON *root) {
    json_put_text(root, "name", preset->name);
    json_put_text(root, "chip", chip_parameters(preset->sound.chip)->name);
    json_put_text(root, "category", category_name(preset->category));
    json_put_optional_text(root, "description", preset->description);
    json_put_optional_number(root, "program", preset->program, 0);
    if (preset->drum_count == 0) {
        sound_write(&preset->sound, root);
        return;
    }
    sound_write_group(&preset->sound, root, KIT_GROUP);
    cJSON *kit = json_put_list(root, "kit");
    for (size_t index = 0; index < preset->drum_count; index++) {
        write_drum(&preset->drums[index], json_put_object(kit, NULL));
    }
}

char *preset_print(const Preset *preset) {
    cJSON *root = json_create(PRESET_FORMAT);
    preset_write(preset, root);
    return json_finish(root);
}

// Reading the text back keeps values that cannot go together from replacing a file that loads.
bool preset_save(const Preset *preset, const char *path, Error *error) {
    char *text = preset_print(preset);
    if (text == NULL) {
        return error_set(error, "%s: out of memory", path);
    }
    Preset *proof = preset_parse(text, path, error);
    const bool saved = proof != NULL ? file_replace(path, text, strlen(text), error)
                                     : error_prefix(error, "not saved: ");
    shared_release(proof);
    free(text);
    return saved;
}

bool presets_are_alike(const Preset *one, const Preset *other) {
    char *one_text = preset_print(one);
    char *other_text = preset_print(other);
    const bool alike = one_text != NULL && other_text != NULL && strcmp(one_text, other_text) == 0;
    free(one_text);
    free(other_text);
    return alike;
}
