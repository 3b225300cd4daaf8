#include "panel/model/scenes.h"

#include "base/numbers.h"
#include "base/path.h"
#include "formats/set_json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const Set *scenes_set(const PanelModel *model) {
    return history_present(&model->set.history);
}

const Scene *scenes_present(const PanelModel *model) {
    const Set *set = scenes_set(model);
    return set == NULL ? NULL : &set->scenes[model->set.scene];
}

// An empty set if `set` is NULL. NULL if memory runs out.
static Set *copy_set(PanelModel *model, const Set *set) {
    Set *copy = calloc(1, sizeof *copy);
    if (copy == NULL) {
        Error error;
        error_set(&error, "out of memory");
        model_warn(model, &error);
    } else if (set != NULL) {
        *copy = *set;
    }
    return copy;
}

// The rig forgets the file whenever a preset plays in the set's place.
static void watch_file(PanelModel *model) {
    if (model->set.path[0] != '\0' && rig_set(model->rig) != NULL) {
        rig_watch_set(model->rig, model->set.path);
    }
}

static void make_heard(PanelModel *model, size_t scene) {
    const Set *set = scenes_set(model);
    model->set.scene = min_size(scene, set->scene_count - 1);
    rig_edit_set(model->rig, set, model->set.scene);
    watch_file(model);
    model_announce(model, TOPIC_SET);
}

// The controls should shape something that is heard, unless that would lose edits.
static void show_a_part(PanelModel *model) {
    const Scene *scene = scenes_present(model);
    if (scene == NULL || model_has_unsaved_preset(model)) {
        return;
    }
    for (size_t part = 0; part < scene->part_count; part++) {
        if (scene->parts[part].preset == model->preset) {
            return;
        }
    }
    model_show_preset(model, scene->parts[0].preset);
}

static void restart(PanelModel *model, Set *set, const char *path) {
    history_restart(&model->set.history, set);
    snprintf(model->set.path, sizeof model->set.path, "%s", path);
    model->set.scene = 0;
    model_announce(model, TOPIC_SET | TOPIC_PRESET_LIST);
}

void scenes_create(PanelModel *model) {
    Set *set = copy_set(model, NULL);
    if (set == NULL) {
        return;
    }
    set->next = set->previous = (SceneSwitch){SET_UNUSED, SET_UNUSED};
    set->control_channel = SET_ANY_CHANNEL;
    set->scenes[set->scene_count++] = (Scene){.name = "Scene 1",
                                              .key = SET_UNUSED,
                                              .parts = {part_of_preset(model->preset)},
                                              .part_count = 1};
    rig_edit_set(model->rig, NULL, 0); // which ends the watch on an earlier set's file
    restart(model, set, "");
    make_heard(model, 0);
}

void scenes_open(PanelModel *model, const char *path) {
    Error error;
    if (!rig_load_set(model->rig, path, &error)) {
        model_warn(model, &error);
        return;
    }
    restart(model, copy_set(model, rig_set(model->rig)), path);
    show_a_part(model);
}

void scenes_close(PanelModel *model) {
    restart(model, NULL, "");
    model_choose_preset(model, model->preset, false);
}

bool scenes_save(PanelModel *model, const char *path, Error *error) {
    if (!set_save(scenes_set(model), path, model->preset_index, error)) {
        return false;
    }
    if (path != model->set.path) {
        snprintf(model->set.path, sizeof model->set.path, "%s", path);
    }
    history_mark_saved(&model->set.history);
    watch_file(model);
    model_tell(model, "Saved %s", path);
    model_announce(model, TOPIC_SET);
    return true;
}

bool scenes_save_as(PanelModel *model, const char *name, Error *error) {
    if (path_has_ending(name, ".json")) {
        return scenes_save(model, name, error);
    }
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s.json", name) >= PATH_MAX) {
        return error_set(error, "%s: the path is too long", name);
    }
    if (access(path, F_OK) == 0) {
        return error_set(error, "%s exists; to replace it, choose it by its whole name", path);
    }
    return scenes_save(model, path, error);
}

void scenes_pick(PanelModel *model, size_t scene) {
    history_end_gesture(&model->set.history);
    if (rig_set(model->rig) == NULL) {
        make_heard(model, scene);
    } else {
        model->set.scene = min_size(scene, scenes_set(model)->scene_count - 1);
        rig_select_scene(model->rig, model->set.scene);
        model_announce(model, TOPIC_SET);
    }
    show_a_part(model);
}

void scenes_replace(PanelModel *model, const Scene *scene) {
    Set *set = copy_set(model, scenes_set(model));
    if (set != NULL) {
        set->scenes[model->set.scene] = *scene;
        history_add(&model->set.history, set);
        make_heard(model, model->set.scene);
    }
}

static void commit_alone(PanelModel *model, Set *set, size_t scene) {
    history_end_gesture(&model->set.history);
    history_add(&model->set.history, set);
    history_end_gesture(&model->set.history);
    make_heard(model, scene);
}

static int lowest_free_program(const Set *set) {
    bool is_taken[SET_MAX_SCENES] = {false};
    for (size_t index = 0; index < set->scene_count; index++) {
        is_taken[clamp_int(set->scenes[index].program, 0, SET_MAX_SCENES - 1)] = true;
    }
    int program = 0;
    while (program + 1 < SET_MAX_SCENES && is_taken[program]) {
        program++;
    }
    return program;
}

void scenes_duplicate(PanelModel *model) {
    const Set *old = scenes_set(model);
    Set *set = old->scene_count < SET_MAX_SCENES ? copy_set(model, old) : NULL;
    if (set == NULL) {
        return;
    }
    const size_t place = model->set.scene + 1;
    memcpy(&set->scenes[place], &old->scenes[place - 1],
           (++set->scene_count - place) * sizeof(Scene));
    Scene *scene = &set->scenes[place];
    scene->program = lowest_free_program(old);
    scene->key = SET_UNUSED;
    snprintf(scene->name, sizeof scene->name, "Scene %d", scene->program + 1);
    commit_alone(model, set, place);
}

void scenes_remove(PanelModel *model) {
    const Set *old = scenes_set(model);
    Set *set = old->scene_count > 1 ? copy_set(model, old) : NULL;
    if (set != NULL) {
        const size_t place = model->set.scene;
        memcpy(&set->scenes[place], &old->scenes[place + 1],
               (--set->scene_count - place) * sizeof(Scene));
        commit_alone(model, set, place);
    }
}

void scenes_move(PanelModel *model, int direction) {
    const Set *old = scenes_set(model);
    const size_t from = model->set.scene;
    const size_t to = (size_t)clamp_int((int)from + direction, 0, (int)old->scene_count - 1);
    Set *set = to != from ? copy_set(model, old) : NULL;
    if (set != NULL) {
        set->scenes[to] = old->scenes[from];
        set->scenes[from] = old->scenes[to];
        commit_alone(model, set, to);
    }
}

void scenes_swap_preset(PanelModel *model, const Preset *old, const Preset *successor) {
    Set *set = copy_set(model, scenes_set(model));
    bool has_changed = false;
    for (size_t index = 0; set != NULL && index < set->scene_count; index++) {
        Scene *scene = &set->scenes[index];
        for (size_t part = 0; part < scene->part_count; part++) {
            if (scene->parts[part].preset == old) {
                scene->parts[part].preset = successor;
                has_changed = true;
            }
        }
    }
    if (has_changed) {
        commit_alone(model, set, model->set.scene);
    } else {
        free(set);
    }
}

void scenes_step(PanelModel *model, int direction) {
    if (history_step(&model->set.history, direction)) {
        make_heard(model, model->set.scene);
    }
}

void scenes_note_reload(PanelModel *model) {
    const Set *loaded = rig_set(model->rig);
    if (loaded == NULL || scenes_set(model) == NULL) {
        return;
    }
    if (history_is_unsaved(&model->set.history)) {
        make_heard(model, model->set.scene);
        return;
    }
    Set *set = copy_set(model, loaded);
    if (set != NULL) {
        commit_alone(model, set, model->set.scene);
        history_mark_saved(&model->set.history);
        model_announce(model, TOPIC_PRESET_LIST);
    }
}

void scenes_follow_rig(PanelModel *model) {
    const size_t scene = rig_status(model->rig)->engine.scene;
    const Set *set = scenes_set(model);
    if (scene != model->heard_scene && rig_set(model->rig) != NULL && set != NULL &&
        scene < set->scene_count) {
        model->set.scene = scene;
        show_a_part(model);
        model_announce(model, TOPIC_SET);
    }
    model->heard_scene = scene;
}
