#include "panel/model/saving.h"

#include "base/file.h"
#include "base/text.h"
#include "formats/preset_json.h"
#include "panel/model/editing.h"
#include "panel/model/scenes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

const Preset *saving_namesake(const PanelModel *model, const char *name) {
    for (size_t index = 0; index < preset_index_count(model->preset_index); index++) {
        const Preset *preset = preset_index_at(model->preset_index, index);
        if (strcasecmp(preset->name, name) == 0) {
            return preset;
        }
    }
    return NULL;
}

Caption saving_free_name(const PanelModel *model, const char *ending) {
    enum { ROOM_FOR_ENDING = 20 };
    const Caption stem = caption_shorten(model->preset->name, PRESET_NAME_SIZE - ROOM_FOR_ENDING);
    Caption name = caption_format("%s-%s", stem.text, ending);
    for (int number = 2; saving_namesake(model, name.text) != NULL; number++) {
        name = caption_format("%s-%s-%d", stem.text, ending, number);
    }
    return name;
}

// A name is any text, but a file's must not lead into a folder or be hidden.
static Caption file_name_of(const char *name, int number) {
    Caption file = number == 1 ? caption_format("%s", name) : caption_format("%s-%d", name, number);
    utf8_make_printable(file.text);
    for (char *at = file.text; *at != '\0'; at++) {
        if (*at == '/' || (*at == '.' && at == file.text)) {
            *at = '_';
        }
    }
    return file;
}

// A file that is not there yet, in the user's presets folder or in one beside it.
static bool find_free_path(const char *folder_name, const char *name, char path[PATH_MAX],
                           Error *error) {
    char folder[PATH_MAX];
    if (!preset_index_user_folder(folder)) {
        return error_set(error, "there is no home folder to save in; set XDG_DATA_HOME");
    }
    *strrchr(folder, '/') = '\0';
    for (int number = 1;; number++) {
        const Caption file = file_name_of(name, number);
        if (snprintf(path, PATH_MAX, "%s/%s/%s.json", folder, folder_name, file.text) >= PATH_MAX) {
            return error_set(error, "%s: the path is too long", folder);
        }
        if (access(path, F_OK) != 0) {
            return file_make_parent(path, error);
        }
    }
}

static bool check_label(const PresetLabel *label, Error *error) {
    const size_t length = strlen(label->name);
    if (length == 0) {
        return error_set(error, "Give the preset a name.");
    }
    if (length >= PRESET_NAME_SIZE) {
        return error_set(error, "The name is too long.");
    }
    if (strlen(label->description) >= PRESET_DESCRIPTION_SIZE) {
        return error_set(error, "The description is too long.");
    }
    return true;
}

// The edited preset as it will be read back, which proves that it can be. NULL on failure.
static Preset *relabel(const PanelModel *model, const PresetLabel *label, int program,
                       Error *error) {
    Preset shallow = *model->preset;
    snprintf(shallow.name, sizeof shallow.name, "%s", label->name);
    snprintf(shallow.description, sizeof shallow.description, "%s", label->description);
    shallow.category = label->category;
    shallow.program = program;
    char *text = preset_print(&shallow);
    if (text == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    Preset *preset = preset_parse(text, label->name, error);
    free(text);
    return preset;
}

static void turn_to(PanelModel *model, const Preset *saved) {
    const int drum = model->drum;
    if (instrument_state(model->instrument)->set == NULL) {
        model_choose_preset(model, saved, false);
    } else {
        // The edits leave the preset that they were made in, so its parts go with them.
        scenes_swap_preset(model, model->preset->id, saved);
        model_show_preset(model, saved);
    }
    model_show_drum(model, drum);
}

static bool save_new(PanelModel *model, Preset *preset, Error *error) {
    char path[PATH_MAX];
    if (!find_free_path("presets", preset->name, path, error) ||
        !preset_save(preset, path, error)) {
        return false;
    }
    if (!preset_index_add(model->preset_index, preset, path)) {
        return error_set(error, "out of memory");
    }
    standalone_follow_index(model->standalone);
    turn_to(model, preset);
    return true;
}

static bool save_over(PanelModel *model, const Preset *old, Preset *preset, Error *error) {
    preset->id = old->id;
    if (!preset_save(preset, preset_index_path(model->preset_index, old), error) ||
        !instrument_edit_preset(model->instrument, preset, error)) {
        return false;
    }
    if (model_shows(model, preset)) {
        editing_note_saved(model, preset);
    } else {
        turn_to(model, preset);
    }
    return true;
}

bool saving_save(PanelModel *model, const PresetLabel *label, Error *error) {
    if (!check_label(label, error)) {
        return false;
    }
    const Preset *old = saving_namesake(model, label->name);
    if (old != NULL && preset_index_path(model->preset_index, old) == NULL) {
        return error_set(error, "%s is a factory preset. Choose another name.", old->name);
    }
    // A copy must not take the original's program number.
    Preset *preset = relabel(model, label, old == NULL ? 0 : old->program, error);
    const bool is_saved = preset != NULL && (old == NULL ? save_new(model, preset, error)
                                                         : save_over(model, old, preset, error));
    shared_release(preset);
    if (!is_saved) {
        return false;
    }
    model_tell(model, "Saved %s", preset_index_path(model->preset_index, model->preset));
    model_remember(model);
    model_announce(model, TOPIC_PRESET_LIST | TOPIC_VALUES);
    return true;
}

static void report_rescue(bool is_saved, const char *path, const Error *error) {
    error_print("pwlsynth-panel: unsaved edits %s%s",
                is_saved ? "are in " : "are lost: ", is_saved ? path : error->message);
}

void saving_rescue(PanelModel *model) {
    Error error;
    if (history_is_unsaved(&model->history)) {
        const Caption name = saving_free_name(model, "recovered");
        const PresetLabel label = {name.text, model->preset->description, model->preset->category};
        const bool is_saved = saving_save(model, &label, &error);
        report_rescue(is_saved, preset_index_path(model->preset_index, model->preset), &error);
    }
    if (history_is_unsaved(&model->set.history)) {
        char path[PATH_MAX];
        const bool is_saved =
            find_free_path("sets", "recovered", path, &error) && scenes_save(model, path, &error);
        report_rescue(is_saved, path, &error);
    }
}
