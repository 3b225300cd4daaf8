#include "panel/model/unsaved.h"

#include "formats/embedded.h"
#include "formats/json/write.h"
#include "formats/set_json.h"
#include "panel/model/drafts.h"
#include "panel/model/scenes.h"

#include <stdio.h>

enum { FORMAT = 1, MOST_PRESETS = 100000 };

bool unsaved_exists(const PanelModel *model) {
    return drafts_next_unsaved(model, PRESET_NO_ID) != PRESET_NO_ID ||
           history_is_unsaved(&model->set.history);
}

static void write_draft(cJSON *item, const PanelModel *model, const PresetDraft *draft) {
    const Preset *preset = history_present(&draft->history);
    embedded_write(item, embedded_origin(model->preset_index, preset), preset);
    if (draft->broken_patch != NULL) {
        json_put_text(item, "broken_patch", draft->broken_patch);
        json_put_integer(item, "broken_drum", draft->broken_drum);
    }
}

char *unsaved_print(const PanelModel *model) {
    cJSON *root = json_create(FORMAT);
    cJSON *presets = json_put_list(root, "presets");
    for (const PresetDraft *draft = model->drafts; draft != NULL; draft = draft->next) {
        if (draft_is_unsaved(draft)) {
            write_draft(json_put_object(presets, NULL), model, draft);
        }
    }
    if (history_is_unsaved(&model->set.history)) {
        Set named = *scenes_set(model);
        snprintf(named.name, sizeof named.name, "%.*s", PRESET_NAME_SIZE - 1,
                 scenes_title(model).text);
        set_write(&named, NULL, model->preset_index, json_put_object(root, "set"));
        json_put_text(root, "set_origin", model->set.origin);
        json_put_integer(root, "scene", (int)model->set.scene + 1);
    }
    return json_finish(root);
}

static const char *name_in(const cJSON *object) {
    const char *name = cJSON_GetStringValue(json_member(object, "name"));
    return name != NULL ? name : "";
}

bool unsaved_describe(const char *path, Caption *contents, Error *error) {
    Json json;
    if (!json_load(&json, path, FORMAT, error)) {
        return false;
    }
    const cJSON *set = json_member(json.root, "set");
    *contents = set == NULL ? (Caption){""} : caption_format("the set %s", name_in(set));
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, json_member(json.root, "presets")) {
        const char *joint = item->next == NULL ? " and " : ", ";
        *contents = caption_format("%s%s%s", contents->text, contents->text[0] == '\0' ? "" : joint,
                                   name_in(json_member(item, "preset")));
    }
    json_close(&json);
    return contents->text[0] != '\0' || error_set(error, "%s holds no edits; remove it", path);
}

bool unsaved_would_replace(const PanelModel *model, const char *path) {
    Json json;
    Error ignored;
    if (!json_load(&json, path, FORMAT, &ignored)) {
        return false;
    }
    bool replaces =
        json_member(json.root, "set") != NULL && history_is_unsaved(&model->set.history);
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, json_member(json.root, "presets")) {
        const char *origin = cJSON_GetStringValue(json_member(item, "origin"));
        const Preset *preset = origin == NULL ? NULL : embedded_find(model->preset_index, origin);
        replaces |= preset != NULL && drafts_has_edits(model, preset->id);
    }
    json_close(&json);
    return replaces;
}

static bool restore_draft(PanelModel *model, const Json *json, const cJSON *item) {
    // Its file is the saved sound, if it is still there.
    const char *origin = cJSON_GetStringValue(json_member(item, "origin"));
    const bool is_saved =
        origin != NULL && preset_index_find(model->preset_index, origin, &(Error){""}) != NULL;
    const char *broken_patch = cJSON_GetStringValue(json_member(item, "broken_patch"));
    int broken_drum = NO_DRUM;
    Preset *preset = json_integer(json, json_member(item, "broken_drum"), NO_DRUM, PRESET_KEY_COUNT,
                                  &broken_drum)
                         ? embedded_read(json, item, model->preset_index)
                         : NULL;
    if (preset == NULL) {
        return false;
    }
    model_show_preset(model, preset);
    drafts_restart(model, model->drafts->saved, preset);
    shared_release(preset);
    if (!is_saved) {
        history_mark_unsaved(&model->drafts->history);
    }
    model_show_drum(model, broken_drum);
    drafts_keep_broken_patch(model, broken_patch);
    return true;
}

static bool restore_set(PanelModel *model, const Json *json) {
    char origin[PATH_MAX] = "";
    int scene = 1;
    Json inner;
    const PresetFinder finder = {model->preset_index, model_take_warning, model};
    const Set *set =
        json_text(json, json_member(json->root, "set_origin"), origin, sizeof origin) &&
                json_integer(json, json_member(json->root, "scene"), 1, SET_MAX_SCENES, &scene) &&
                json_enter(json, json->root, "set", &inner)
            ? set_read(&inner, &finder)
            : NULL;
    if (set != NULL) {
        scenes_adopt(model, set, origin, (size_t)scene - 1);
        history_mark_unsaved(&model->set.history);
    }
    return set != NULL;
}

bool unsaved_restore(PanelModel *model, const char *path, Error *error) {
    Json json;
    if (!json_load(&json, path, FORMAT, error)) {
        return false;
    }
    const cJSON *presets = json_member(json.root, "presets");
    bool is_restored = json_list(&json, presets, 0, MOST_PRESETS);
    // Backward, so that the one that was shown is shown again.
    for (int place = cJSON_GetArraySize(presets); is_restored && place-- > 0;) {
        is_restored = restore_draft(model, &json, cJSON_GetArrayItem(presets, place));
    }
    if (is_restored && json_member(json.root, "set") != NULL) {
        is_restored = restore_set(model, &json);
    } else if (!model_plays_set(model)) {
        model_choose_preset(model, model->preset);
    }
    json_close(&json);
    standalone_follow_index(model->standalone);
    model_announce(model, TOPIC_PRESET_LIST);
    return is_restored;
}
