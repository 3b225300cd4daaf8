#include "panel/model/saving.h"

#include "base/file.h"
#include "panel/model/scenes.h"
#include "preset/preset_json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

const Preset *saving_namesake(const Desk *desk, const char *name) {
    for (size_t index = 0; index < library_count(desk->library); index++) {
        const Preset *preset = library_at(desk->library, index);
        if (strcasecmp(preset->name, name) == 0) {
            return preset;
        }
    }
    return NULL;
}

Caption saving_free_name(const Desk *desk, const char *ending) {
    enum { ROOM_FOR_ENDING = 20 };
    const Caption stem = caption_shorten(desk->preset->name, PRESET_NAME_SIZE - ROOM_FOR_ENDING);
    Caption name = caption_format("%s-%s", stem.text, ending);
    for (int number = 2; saving_namesake(desk, name.text) != NULL; number++) {
        name = caption_format("%s-%s-%d", stem.text, ending, number);
    }
    return name;
}

// A file that is not there yet, in the user's presets folder or in one beside it.
static bool find_free_path(const char *folder_name, const char *name, char path[PATH_MAX],
                           Problem *problem) {
    char folder[PATH_MAX];
    if (!library_user_folder(folder)) {
        return problem_set(problem, "there is no home folder to save in; set XDG_DATA_HOME");
    }
    *strrchr(folder, '/') = '\0';
    for (int number = 1;; number++) {
        const Caption file =
            number == 1 ? caption_format("%s", name) : caption_format("%s-%d", name, number);
        if (snprintf(path, PATH_MAX, "%s/%s/%s.json", folder, folder_name, file.text) >= PATH_MAX) {
            return problem_set(problem, "%s: the path is too long", folder);
        }
        if (access(path, F_OK) != 0) {
            break;
        }
    }
    memcpy(folder, path, PATH_MAX);
    *strrchr(folder, '/') = '\0';
    return file_make_folders(folder, problem);
}

static bool check_label(const PresetLabel *label, Problem *problem) {
    const size_t length = strlen(label->name);
    if (length == 0) {
        return problem_set(problem, "Give the preset a name.");
    }
    if (length >= PRESET_NAME_SIZE) {
        return problem_set(problem, "The name is too long.");
    }
    // Such a name would be taken for a path, or make a hidden file.
    if (label->name[0] == '.' || strchr(label->name, '/') != NULL ||
        strcasestr(label->name, ".json") != NULL) {
        return problem_set(problem, "A name cannot start with a dot, or hold \"/\" or \".json\".");
    }
    if (strlen(label->description) >= PRESET_DESCRIPTION_SIZE) {
        return problem_set(problem, "The description is too long.");
    }
    return true;
}

// The edited preset as it will be read back, which proves that it can be. NULL on failure.
static Preset *relabel(const Desk *desk, const PresetLabel *label, int program, Problem *problem) {
    Preset shallow = *desk->preset;
    snprintf(shallow.name, sizeof shallow.name, "%s", label->name);
    snprintf(shallow.description, sizeof shallow.description, "%s", label->description);
    shallow.category = label->category;
    shallow.program = program;
    char *text = preset_print(&shallow);
    if (text == NULL) {
        problem_set(problem, "out of memory");
        return NULL;
    }
    Preset *preset = preset_parse(text, label->name, problem);
    free(text);
    return preset;
}

static void turn_to(Desk *desk, const Preset *saved) {
    const int drum = desk->drum;
    if (rig_set(desk->rig) == NULL) {
        desk_choose_preset(desk, saved, false);
    } else {
        // The edits leave the preset that they were made in, so its parts go with them.
        scenes_swap_preset(desk, desk->preset, saved);
        desk_show_preset(desk, saved);
    }
    desk_show_drum(desk, drum);
}

// Both take over `preset`.
static bool save_new(Desk *desk, Preset *preset, Problem *problem) {
    char path[PATH_MAX];
    if (!find_free_path("presets", preset->name, path, problem) ||
        !preset_save(preset, path, problem)) {
        preset_free(preset);
        return false;
    }
    if (!library_add(desk->library, preset, path)) {
        preset_free(preset);
        return problem_set(problem, "out of memory");
    }
    rig_library_changed(desk->rig);
    turn_to(desk, preset);
    return true;
}

static bool save_over(Desk *desk, const Preset *old, Preset *preset, Problem *problem) {
    const bool is_saved = preset_save(preset, library_path(desk->library, old), problem) &&
                          rig_edit_preset(desk->rig, old, preset, problem);
    if (is_saved && old == desk->preset) {
        preset_free(desk->unedited);
        desk->unedited = preset;
        history_mark_saved(&desk->history);
        // Undoing and redoing must come back to the label that was saved.
        Preset *present = history_present(&desk->history);
        memcpy(present->name, preset->name, sizeof present->name);
        memcpy(present->description, preset->description, sizeof present->description);
        present->category = preset->category;
        return true;
    }
    preset_free(preset);
    if (is_saved) {
        turn_to(desk, old);
    }
    return is_saved;
}

bool saving_save(Desk *desk, const PresetLabel *label, Problem *problem) {
    if (!check_label(label, problem)) {
        return false;
    }
    const Preset *old = saving_namesake(desk, label->name);
    if (old != NULL && library_path(desk->library, old) == NULL) {
        return problem_set(problem, "%s is a factory preset. Choose another name.", old->name);
    }
    // A copy must not take the original's program number.
    Preset *preset = relabel(desk, label, old == NULL ? 0 : old->program, problem);
    if (preset == NULL ||
        !(old == NULL ? save_new(desk, preset, problem) : save_over(desk, old, preset, problem))) {
        return false;
    }
    desk_tell(desk, "Saved %s", library_path(desk->library, desk->preset));
    desk_remember(desk);
    desk_announce(desk, TOPIC_LIBRARY | TOPIC_VALUES);
    return true;
}

static void report_rescue(bool is_saved, const char *path, const Problem *problem) {
    fprintf(stderr, "pwlsynth-panel: unsaved edits %s%s\n",
            is_saved ? "are in " : "are lost: ", is_saved ? path : problem->message);
}

void saving_rescue(Desk *desk) {
    Problem problem;
    if (history_is_unsaved(&desk->history)) {
        const Caption name = saving_free_name(desk, "recovered");
        const PresetLabel label = {name.text, desk->preset->description, desk->preset->category};
        const bool is_saved = saving_save(desk, &label, &problem);
        report_rescue(is_saved, library_path(desk->library, desk->preset), &problem);
    }
    if (history_is_unsaved(&desk->set.history)) {
        char path[PATH_MAX];
        const bool is_saved = find_free_path("sets", "recovered", path, &problem) &&
                              scenes_save(desk, path, &problem);
        report_rescue(is_saved, path, &problem);
    }
}
