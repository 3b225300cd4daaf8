// Presets and sets sound as soon as their files are saved.
#include "standalone/private.h"

#include "base/file.h"
#include "formats/preset_json.h"
#include "formats/set_json.h"

#include <stdlib.h>
#include <string.h>

// A user's preset takes the place of a factory preset of the same name.
static void replace_namesake(Standalone *standalone, const Preset *added) {
    const PresetIndex *preset_index = standalone->preset_index;
    const Preset *factory = preset_index_factory_namesake(preset_index, added);
    if (factory != NULL && preset_index_by_name(preset_index, added->name) == added) {
        instrument_replace_preset(standalone->instrument, factory, added);
    }
}

static void watch_new_presets(Standalone *standalone) {
    const PresetIndex *preset_index = standalone->preset_index;
    while (standalone->last_watched_id < preset_index_last_id(preset_index)) {
        const Preset *preset = preset_index_by_id(preset_index, ++standalone->last_watched_id);
        const char *path = preset_index_path(preset_index, preset);
        if (path != NULL && standalone->folders != NULL) {
            folder_watch_add_file(standalone->folders, path);
        }
    }
}

void standalone_follow_index(Standalone *standalone) {
    watch_new_presets(standalone);
    instrument_follow_index(standalone->instrument);
}

void reload_start_watching(Standalone *standalone) {
    Error error;
    standalone->folders = folder_watch_open(&error);
    if (standalone->folders == NULL) {
        standalone_notify(standalone, true, "%s; saved presets will not be reloaded",
                          error.message);
        return;
    }
    wakeup_include(&standalone->wakeup, folder_watch_descriptor(standalone->folders));
    // The folder is made now, so that a first preset saved into it is noticed too.
    char folder[PATH_MAX];
    if (preset_index_user_folder(folder) && file_make_folders(folder, &error)) {
        folder_watch_add_tree(standalone->folders, folder);
    }
    watch_new_presets(standalone);
}

void standalone_watch_set(Standalone *standalone, const char *path) {
    snprintf(standalone->set_path, sizeof standalone->set_path, "%s", path);
    if (standalone->folders != NULL && path[0] != '\0') {
        folder_watch_add_file(standalone->folders, path);
    }
}

// Scenes may have been put in before it, so its name counts for more than its place.
static size_t find_present_scene(const InstrumentState *state, const Set *edited) {
    const char *name = state->set->scenes[state->scene].name;
    for (size_t distance = 0; distance < edited->scene_count; distance++) {
        const size_t scene = (state->scene + distance) % edited->scene_count;
        if (strcmp(edited->scenes[scene].name, name) == 0) {
            return scene;
        }
    }
    return state->scene;
}

static void warn(void *standalone, const Error *error) {
    standalone_notify(standalone, true, "%s", error->message);
}

// False also if the file holds what is playing already.
static bool reload_set(Standalone *standalone) {
    Error error;
    const PresetFinder finder = {standalone->preset_index, warn, standalone};
    const Set *set = set_load(standalone->set_path, &finder, &error);
    if (set == NULL) {
        standalone_notify(standalone, true, "%s; the set stays as it was", error.message);
        return false;
    }
    Instrument *instrument = standalone->instrument;
    const InstrumentState *state = instrument_state(instrument);
    const bool has_changed =
        !sets_are_alike(set, state->set, standalone->set_path, standalone->preset_index);
    if (has_changed) {
        instrument_edit_set(instrument, set, find_present_scene(state, set));
        standalone_notify(standalone, false, "reloaded %s", standalone->set_path);
    }
    shared_release(set);
    return has_changed;
}

// False also if the front end has saved it itself, or an editor has saved it unchanged.
static bool reload_preset(Standalone *standalone, const Preset *preset) {
    const char *path = preset_index_path(standalone->preset_index, preset);
    Error error;
    Preset *saved = preset_load(path, &error);
    if (saved == NULL) {
        standalone_notify(standalone, true, "%s; the sound stays as it was", error.message);
        return false;
    }
    saved->id = preset->id;
    const bool has_changed = !presets_are_alike(saved, preset);
    if (has_changed) {
        instrument_replace_preset(standalone->instrument, preset, saved);
        standalone_notify(standalone, false, "reloaded %s", path);
    }
    shared_release(saved);
    return has_changed;
}

static unsigned reload(Standalone *standalone, const char *path) {
    const Preset *preset = preset_index_by_path(standalone->preset_index, path);
    if (preset != NULL) {
        // An editor may have moved it away again by now.
        return file_is_regular(path) && reload_preset(standalone, preset) ? CHANGED_PRESETS : 0;
    }
    if (file_is_same(standalone->set_path, path)) {
        const bool is_playing = instrument_state(standalone->instrument)->set != NULL;
        return is_playing && reload_set(standalone) ? CHANGED_SET : 0;
    }
    // A new folder is watched before it is read, so that no file can slip in between.
    if (preset_index_is_user_path(path)) {
        folder_watch_add_tree(standalone->folders, path);
        preset_index_add_user_path(standalone->preset_index, path, warn, standalone);
    }
    return 0;
}

// False if all that is new are stand-ins for a set's missing presets.
static bool follow_added(Standalone *standalone, PresetId first_id) {
    const PresetIndex *preset_index = standalone->preset_index;
    const char *path = NULL;
    unsigned count = 0;
    for (PresetId id = first_id; id <= preset_index_last_id(preset_index); id++) {
        const Preset *preset = preset_index_by_id(preset_index, id);
        if (!preset->is_missing) {
            replace_namesake(standalone, preset);
            path = preset_index_path(preset_index, preset);
            count++;
        }
    }
    if (count == 1) {
        standalone_notify(standalone, false, "added %s", path);
    } else if (count > 1) {
        standalone_notify(standalone, false, "added %u presets", count);
    }
    return count > 0;
}

static bool awaits_presets(const Standalone *standalone) {
    const Set *set = instrument_state(standalone->instrument)->set;
    return set != NULL && standalone->set_path[0] != '\0' && set_misses_presets(set);
}

// Whatever takes time for each preset there is, is done once for all that have come.
unsigned reload_saved_files(Standalone *standalone) {
    const PresetId last_id = preset_index_last_id(standalone->preset_index);
    unsigned changes = 0;
    for (char path[PATH_MAX];
         standalone->folders != NULL && folder_watch_next(standalone->folders, path);) {
        changes |= reload(standalone, path);
    }
    if (preset_index_last_id(standalone->preset_index) != last_id) {
        changes |= CHANGED_PRESETS;
        if (follow_added(standalone, last_id + 1) && awaits_presets(standalone) &&
            reload_set(standalone)) {
            changes |= CHANGED_SET;
        }
    }
    if (changes & CHANGED_PRESETS) {
        standalone_follow_index(standalone);
    }
    return changes;
}
