// Presets and sets sound as soon as their files are saved.
#include "device/rig/state.h"

#include "base/file.h"
#include "base/path.h"
#include "formats/preset_json.h"
#include "formats/set_json.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

void rig_watch_index(Rig *rig) {
    if (rig->folders == NULL) {
        return;
    }
    // The folder is made now, so that a first preset saved into it is noticed too.
    char folder[PATH_MAX];
    Error error;
    if (preset_index_user_folder(folder) && file_make_folders(folder, &error)) {
        folder_watch_add(rig->folders, folder);
    }
    for (size_t index = 0; index < preset_index_count(rig->preset_index); index++) {
        const char *path =
            preset_index_path(rig->preset_index, preset_index_at(rig->preset_index, index));
        if (path != NULL) {
            folder_watch_add_file(rig->folders, path);
        }
    }
}

static bool read_set(Rig *rig, const char *path, size_t scene, Error *error) {
    Set *set = malloc(sizeof *set);
    if (set == NULL) {
        return error_set(error, "%s: out of memory", path);
    }
    const bool is_loaded = set_load(set, path, rig->preset_index, error);
    if (is_loaded) {
        // A set may have opened presets by their paths.
        rig_index_changed(rig);
        rig_edit_set(rig, set, scene);
    }
    free(set);
    return is_loaded;
}

void rig_watch_set(Rig *rig, const char *path) {
    snprintf(rig->set_path, sizeof rig->set_path, "%s", path);
    if (rig->folders != NULL) {
        folder_watch_add_file(rig->folders, path);
    }
}

bool rig_load_set(Rig *rig, const char *path, Error *error) {
    if (!read_set(rig, path, 0, error)) {
        return false;
    }
    rig_watch_set(rig, path);
    return true;
}

static void reload_set(Rig *rig) {
    Error error;
    if (read_set(rig, rig->set_path, rig->status.engine.scene, &error)) {
        rig_say(rig, RIG_NOTICE, "reloaded %s", rig->set_path);
        rig_tell(rig, &(RigEvent){.kind = RIG_SET_RELOADED});
    } else {
        rig_say(rig, RIG_WARNING, "%s; the set stays as it was", error.message);
    }
}

static bool are_alike(const Preset *one, const Preset *other) {
    char *one_text = preset_print(one);
    char *other_text = preset_print(other);
    const bool alike = one_text != NULL && other_text != NULL && strcmp(one_text, other_text) == 0;
    free(one_text);
    free(other_text);
    return alike;
}

static void reload_preset(Rig *rig, const Preset *preset) {
    const char *path = preset_index_path(rig->preset_index, preset);
    Error error;
    Preset *saved = preset_load(path, &error);
    if (saved != NULL && are_alike(saved, preset)) {
        // The front end has saved it itself, or an editor has saved it unchanged.
    } else if (saved != NULL && rig_edit_preset(rig, preset, saved, &error)) {
        rig_say(rig, RIG_NOTICE, "reloaded %s", path);
        rig_tell(rig,
                 &(RigEvent){.kind = RIG_PRESET_RELOADED, .preset = preset, .drum = RIG_NO_DRUM});
    } else {
        rig_say(rig, RIG_WARNING, "%s; the sound stays as it was", error.message);
    }
    preset_free(saved);
}

// A user's preset takes the place of a factory preset of the same name.
static bool is_superseded(const Rig *rig, const Preset *preset, const Preset *added) {
    return preset != NULL && preset_index_path(rig->preset_index, preset) == NULL &&
           strcasecmp(preset->name, added->name) == 0;
}

static void play_in_place_of_factory(Rig *rig, const Preset *added) {
    Set *set = rig->arrangement.set;
    if (set == NULL) {
        if (is_superseded(rig, rig->status.preset, added)) {
            rig_select_preset(rig, added);
        }
        return;
    }
    bool has_changed = false;
    for (Scene *scene = set->scenes; scene < set->scenes + set->scene_count; scene++) {
        for (PartSettings *part = scene->parts; part < scene->parts + scene->part_count; part++) {
            if (is_superseded(rig, part->preset, added)) {
                part->preset = added;
                has_changed = true;
            }
        }
    }
    if (has_changed) {
        rig_edit_set(rig, set, rig->status.engine.scene);
    }
}

static const Preset *preset_of_file(const Rig *rig, const char *path) {
    for (size_t index = 0; index < preset_index_count(rig->preset_index); index++) {
        const Preset *preset = preset_index_at(rig->preset_index, index);
        if (file_is_same(preset_index_path(rig->preset_index, preset), path)) {
            return preset;
        }
    }
    return NULL;
}

static bool is_user_preset(const char *path) {
    char real_path[PATH_MAX];
    return path_has_ending(path, ".json") && strrchr(path, '/')[1] != '.' &&
           realpath(path, real_path) != NULL && preset_index_is_in_user_folder(real_path);
}

static void add_user_preset(Rig *rig, const char *path) {
    Error error;
    const Preset *added = preset_index_find(rig->preset_index, path, &error);
    if (added == NULL) {
        rig_say(rig, RIG_WARNING, "%s", error.message);
        return;
    }
    rig_index_changed(rig);
    play_in_place_of_factory(rig, added);
    rig_say(rig, RIG_NOTICE, "added %s", path);
    rig_tell(rig, &(RigEvent){.kind = RIG_LIBRARY_CHANGED});
}

void rig_reload_saved_files(Rig *rig) {
    for (char path[PATH_MAX]; rig->folders != NULL && folder_watch_next(rig->folders, path);) {
        struct stat file;
        if (stat(path, &file) != 0 || !S_ISREG(file.st_mode)) {
            continue;
        }
        const Preset *preset = preset_of_file(rig, path);
        if (preset != NULL) {
            reload_preset(rig, preset);
        } else if (file_is_same(rig->set_path, path)) {
            reload_set(rig);
        } else if (is_user_preset(path)) {
            add_user_preset(rig, path);
        }
    }
}
