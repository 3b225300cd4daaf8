#include "link/project.h"

#include "formats/embedded.h"
#include "formats/json/write.h"
#include "formats/set_json.h"
#include "instrument/learned_json.h"

#include <math.h>

#define ORIGIN "the stored project"

enum { MOST_PRESETS = 10000, FURTHEST_PITCH = 10000 };

void project_release(Project *project) {
    shared_release(project->set);
    project->set = NULL;
    preset_list_clear(&project->presets);
}

static void put_origin(cJSON *object, const char *key, const PresetIndex *preset_index,
                       PresetId id) {
    const Preset *preset = preset_index_by_id(preset_index, id);
    if (preset != NULL) {
        json_put_text(object, key, embedded_origin(preset_index, preset));
    }
}

static void write_programs(cJSON *list, const Program *programs, const PresetIndex *preset_index) {
    for (const Program *program = programs; program < programs + MIDI_CHANNEL_COUNT; program++) {
        cJSON *item = json_put_object(list, NULL);
        put_origin(item, "preset", preset_index, program->preset);
        json_put_optional_switch(item, "drums", program->is_drums);
        json_put_optional_switch(item, "drum_part", program->is_drum_part);
    }
}

// A key that is silent has false for its pitch.
static void write_tuning(cJSON *root, const InstrumentState *state) {
    const TuningChoice *choice = &state->tuning_choice;
    json_put_optional_number(root, "concert_hz", choice->concert_hz, TUNING_CONCERT_HZ);
    json_put_optional_text(root, "scale", choice->scale_path);
    json_put_optional_text(root, "keymap", choice->keymap_path);
    if (choice->scale_path[0] == '\0' && choice->keymap_path[0] == '\0') {
        return;
    }
    cJSON *pitches = json_put_list(root, "pitches");
    for (int key = 0; key < TUNING_KEY_COUNT; key++) {
        if (isnan(state->tuning.pitches[key])) {
            json_put_switch(pitches, NULL, false);
        } else {
            json_put_float(pitches, NULL, state->tuning.pitches[key]);
        }
    }
}

char *project_print(const Project *project, const PresetIndex *preset_index) {
    const InstrumentState *state = &project->state;
    cJSON *root = json_create(PROJECT_FORMAT);
    put_origin(root, "home", preset_index, project->home);
    write_programs(json_put_list(root, "channels"), state->programs, preset_index);
    json_put_optional_number(root, "transpose_semitones", state->transposition_semitones, 0);
    write_tuning(root, state);
    learned_write(root, &state->learned);
    if (project->set != NULL) {
        set_write(project->set, NULL, preset_index, json_put_object(root, "set"));
        json_put_switch(root, "plays_set", project->plays_set);
        json_put_integer(root, "scene", (int)state->scene + 1);
        json_put_optional_text(root, "set_origin", project->set_remarks.origin);
        json_put_optional_switch(root, "set_is_unsaved", project->set_remarks.is_unsaved);
    }
    cJSON *presets = json_put_list(root, "presets");
    for (size_t place = 0; place < project->presets.count; place++) {
        const Preset *preset = project->presets.items[place];
        embedded_write(json_put_object(presets, NULL), embedded_origin(preset_index, preset),
                       preset);
    }
    return json_finish(root);
}

static bool read_presets(PresetList *presets, const Json *json, PresetIndex *preset_index) {
    const cJSON *list = json_member(json->root, "presets");
    bool is_read = json_list(json, list, 0, MOST_PRESETS);
    for (const cJSON *item = is_read && list != NULL ? list->child : NULL; is_read && item != NULL;
         item = item->next) {
        const Preset *preset = embedded_read(json, item, preset_index);
        is_read = preset != NULL &&
                  (preset_list_put(presets, preset) || json_fail(json, item, "out of memory"));
        shared_release(preset);
    }
    return is_read;
}

static bool read_origin(PresetId *id, const Json *json, const cJSON *item,
                        const PresetIndex *preset_index) {
    char origin[PATH_MAX] = "";
    const bool is_read = json_text(json, item, origin, sizeof origin);
    const Preset *preset = origin[0] == '\0' ? NULL : embedded_find(preset_index, origin);
    *id = preset == NULL ? PRESET_NO_ID : preset->id;
    return is_read;
}

static bool read_programs(Program *programs, const Json *json, const PresetIndex *preset_index) {
    const cJSON *list = json_member(json->root, "channels");
    bool is_read = json_list(json, list, MIDI_CHANNEL_COUNT, MIDI_CHANNEL_COUNT);
    for (int channel = 0; is_read && list != NULL && channel < MIDI_CHANNEL_COUNT; channel++) {
        const cJSON *item = cJSON_GetArrayItem(list, channel);
        Program *program = &programs[channel];
        *program = (Program){0};
        is_read = read_origin(&program->preset, json, json_member(item, "preset"), preset_index) &&
                  json_switch(json, json_member(item, "drums"), &program->is_drums) &&
                  json_switch(json, json_member(item, "drum_part"), &program->is_drum_part);
    }
    return is_read;
}

static bool read_tuning(InstrumentState *state, const Json *json) {
    TuningChoice *choice = &state->tuning_choice;
    const cJSON *pitches = json_member(json->root, "pitches");
    bool is_read =
        json_float(json, json_member(json->root, "concert_hz"), TUNING_LOWEST_CONCERT_HZ,
                   TUNING_HIGHEST_CONCERT_HZ, &choice->concert_hz) &&
        json_text(json, json_member(json->root, "scale"), choice->scale_path, PATH_MAX) &&
        json_text(json, json_member(json->root, "keymap"), choice->keymap_path, PATH_MAX) &&
        json_list(json, pitches, TUNING_KEY_COUNT, TUNING_KEY_COUNT);
    for (int key = 0; is_read && pitches != NULL && key < TUNING_KEY_COUNT; key++) {
        const cJSON *pitch = cJSON_GetArrayItem(pitches, key);
        state->tuning.pitches[key] = NAN;
        is_read = cJSON_IsFalse(pitch) || json_float(json, pitch, -FURTHEST_PITCH, FURTHEST_PITCH,
                                                     &state->tuning.pitches[key]);
    }
    return is_read;
}

static bool read_set(Project *project, const Json *json, PresetIndex *preset_index) {
    const cJSON *root = json->root;
    SetRemarks *remarks = &project->set_remarks;
    int scene = 1;
    Json inner;
    remarks->exists = json_member(root, "set") != NULL;
    if (!remarks->exists) {
        return true;
    }
    if (json_switch(json, json_member(root, "plays_set"), &project->plays_set) &&
        json_integer(json, json_member(root, "scene"), 1, SET_MAX_SCENES, &scene) &&
        json_text(json, json_member(root, "set_origin"), remarks->origin, sizeof remarks->origin) &&
        json_switch(json, json_member(root, "set_is_unsaved"), &remarks->is_unsaved) &&
        json_enter(json, root, "set", &inner)) {
        project->set = set_read(&inner, &(PresetFinder){preset_index, warn_nobody, NULL});
    }
    project->state.scene = (size_t)scene - 1;
    return project->set != NULL;
}

bool project_parse(Project *project, const char *text, PresetIndex *preset_index, Error *error) {
    *project = (Project){.state = instrument_state_default()};
    InstrumentState *state = &project->state;
    Json json;
    if (!json_parse(&json, text, ORIGIN, PROJECT_FORMAT, error)) {
        return false;
    }
    const bool is_read =
        read_presets(&project->presets, &json, preset_index) &&
        read_origin(&project->home, &json, json_member(json.root, "home"), preset_index) &&
        json_text(&json, json_member(json.root, "home"), project->home_origin, PATH_MAX) &&
        read_programs(state->programs, &json, preset_index) &&
        json_integer(&json, json_member(json.root, "transpose_semitones"),
                     -ENGINE_MAX_TRANSPOSITION, ENGINE_MAX_TRANSPOSITION,
                     &state->transposition_semitones) &&
        read_tuning(state, &json) && learned_read(&json, &state->learned) &&
        read_set(project, &json, preset_index);
    json_close(&json);
    return is_read;
}
