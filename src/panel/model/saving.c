#include "panel/model/saving.h"

#include "base/file.h"
#include "base/text.h"
#include "formats/preset_json.h"
#include "panel/model/drafts.h"
#include "panel/model/scenes.h"

#include <gio/gio.h>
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

// A file that is not there yet, in the user's presets folder.
static bool find_free_path(const char *name, char path[PATH_MAX], Error *error) {
    char folder[PATH_MAX];
    if (!preset_index_user_folder(folder)) {
        return error_set(error, "there is no home folder to save in; set XDG_DATA_HOME");
    }
    for (int number = 1;; number++) {
        const Caption file = file_name_of(name, number);
        if (snprintf(path, PATH_MAX, "%s/%s.json", folder, file.text) >= PATH_MAX) {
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

// The preset as it will be read back, which proves that it can be. NULL on failure.
static Preset *relabel(const Preset *version, const PresetLabel *label, int program, Error *error) {
    Preset shallow = *version;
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

// A set that was left must follow too, without starting to play.
static void swap_in_set(PanelModel *model, PresetId old, const Preset *successor) {
    if (model_plays_set(model)) {
        scenes_swap_preset(model, old, successor);
        return;
    }
    if (scenes_set(model) == NULL) {
        return;
    }
    Set draft = *scenes_set(model);
    const Set *set = set_swap_preset(&draft, old, successor) ? set_share(&draft) : NULL;
    if (set != NULL) {
        history_end_gesture(&model->set.history);
        history_add(&model->set.history, set);
        history_end_gesture(&model->set.history);
        model_announce(model, TOPIC_SET);
    }
}

// The edits leave the preset that they were made in, so a set's parts go with them.
static void turn_to(PanelModel *model, const Preset *saved) {
    const int drum = model->drum;
    const PresetId old = model->preset->id;
    drafts_revert(model);
    model_show_preset(model, saved);
    drafts_restart(model, saved, saved);
    drafts_keep_broken_patch(model, NULL);
    swap_in_set(model, old, saved);
    if (!model_plays_set(model)) {
        model_choose_preset(model, saved);
    }
    model_show_drum(model, drum);
}

static bool save_new(PanelModel *model, Preset *preset, Error *error) {
    char path[PATH_MAX];
    if (!find_free_path(preset->name, path, error) || !preset_save(preset, path, error)) {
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
        drafts_note_saved(model, preset);
    } else {
        turn_to(model, preset);
    }
    return true;
}

bool saving_save(PanelModel *model, const PresetLabel *label, Error *error) {
    if (!check_label(label, error)) {
        return false;
    }
    drafts_compare(model, false);
    const Preset *old = saving_namesake(model, label->name);
    if (old != NULL && !model_owns(model, old)) {
        return error_set(error, "%s is a factory preset. Choose another name.", old->name);
    }
    // A copy must not take the original's program number.
    Preset *preset = relabel(model->preset, label, old == NULL ? 0 : old->program, error);
    const bool is_saved = preset != NULL && (old == NULL ? save_new(model, preset, error)
                                                         : save_over(model, old, preset, error));
    shared_release(preset);
    if (!is_saved) {
        return false;
    }
    model_tell(model, "Saved %s", preset_index_path(model->preset_index, model->preset));
    model_announce(model, TOPIC_PRESET_LIST | TOPIC_VALUES);
    return true;
}

static void follow_name(PanelModel *model, const char *old_name, const char *name) {
    if (preferences_is_favourite(&model->preferences, old_name)) {
        preferences_toggle_favourite(&model->preferences, old_name);
        if (name != NULL && !preferences_is_favourite(&model->preferences, name)) {
            preferences_toggle_favourite(&model->preferences, name);
        }
    }
    // Its file may name the preset by a name that is gone.
    if (name != NULL && model->set.origin[0] == '/' &&
        set_uses_preset(scenes_set(model), model->preset->id)) {
        history_mark_unsaved(&model->set.history);
    }
    model_announce(model, TOPIC_PRESET_LIST | TOPIC_PREFERENCES | TOPIC_SET);
}

bool saving_rename(PanelModel *model, const PresetLabel *label, Error *error) {
    drafts_compare(model, false);
    const Preset *old = model->drafts->saved;
    const Preset *namesake = saving_namesake(model, label->name);
    if (!check_label(label, error)) {
        return false;
    }
    if (namesake != NULL && !model_shows(model, namesake)) {
        return error_set(error, "There is a preset named %s. Choose another name.", namesake->name);
    }
    Preset *saved = relabel(old, label, old->program, error);
    Preset *present = history_is_unsaved(&model->drafts->history)
                          ? relabel(model->preset, label, old->program, error)
                          : shared_retain(saved);
    const bool is_saved = saved != NULL && present != NULL &&
                          preset_save(saved, preset_index_path(model->preset_index, old), error);
    if (is_saved) {
        saved->id = present->id = old->id;
        follow_name(model, old->name, label->name);
        drafts_restart(model, saved, present);
    }
    shared_release(saved);
    shared_release(present);
    return is_saved;
}

static bool move_to_trash(const char *path, Error *error) {
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GError) cause = NULL;
    return g_file_trash(file, NULL, &cause) ||
           g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_NOT_FOUND) ||
           error_set(error, "%s is not deleted, as it cannot go to the trash: %s", path,
                     cause->message);
}

// A factory preset that it has hidden comes back in its place.
static void withdraw(PanelModel *model, const Preset *deleted, Preset *stand_in) {
    const Preset *factory = preset_index_factory_namesake(model->preset_index, deleted);
    const InstrumentState *state = instrument_state(model->instrument);
    preset_index_retire(model->preset_index, deleted->id);
    if (factory != NULL) {
        swap_in_set(model, deleted->id, factory);
    }
    if (state->programs[MIDI_DRUM_CHANNEL].preset == deleted->id) {
        Bank bank;
        preset_index_fill_bank(model->preset_index, &bank);
        instrument_select_on_channel(model->instrument, MIDI_DRUM_CHANNEL, bank.kits[0]);
    }
    stand_in->id = deleted->id;
    instrument_edit_preset(model->instrument, stand_in, &(Error){""});
}

bool saving_delete(PanelModel *model, const Preset *neighbour, Error *error) {
    Preset *stand_in = preset_create_missing(model->preset->name);
    if (stand_in == NULL) {
        return error_set(error, "out of memory");
    }
    const bool is_gone =
        move_to_trash(preset_index_path(model->preset_index, model->preset), error);
    if (is_gone) {
        drafts_revert(model);
        const Preset *deleted = shared_retain(model->preset);
        follow_name(model, deleted->name, NULL);
        (model_plays_set(model) ? model_show_preset : model_choose_preset)(model, neighbour);
        withdraw(model, deleted, stand_in);
        model_tell(model, "%s is in the trash.", deleted->name);
        shared_release(deleted);
    }
    shared_release(stand_in);
    return is_gone;
}
