#include "panel/model/scenes.h"

#include "base/numbers.h"
#include "base/path.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const Set *scenes_set(const Desk *desk) {
    return history_present(&desk->set.history);
}

const Scene *scenes_present(const Desk *desk) {
    const Set *set = scenes_set(desk);
    return set == NULL ? NULL : &set->scenes[desk->set.scene];
}

// An empty set if `set` is NULL. NULL if memory runs out.
static Set *copy_set(Desk *desk, const Set *set) {
    Set *copy = calloc(1, sizeof *copy);
    if (copy == NULL) {
        Problem problem;
        problem_set(&problem, "out of memory");
        desk_warn(desk, &problem);
    } else if (set != NULL) {
        *copy = *set;
    }
    return copy;
}

// The rig forgets the file whenever a preset plays in the set's place.
static void watch_file(Desk *desk) {
    if (desk->set.path[0] != '\0' && rig_set(desk->rig) != NULL) {
        rig_watch_set(desk->rig, desk->set.path);
    }
}

static void make_heard(Desk *desk, size_t scene) {
    const Set *set = scenes_set(desk);
    desk->set.scene = min_size(scene, set->scene_count - 1);
    rig_edit_set(desk->rig, set, desk->set.scene);
    watch_file(desk);
    desk_announce(desk, TOPIC_SET);
}

// The controls should shape something that is heard, unless that would lose edits.
static void show_a_part(Desk *desk) {
    const Scene *scene = scenes_present(desk);
    if (scene == NULL || desk_has_unsaved_preset(desk)) {
        return;
    }
    for (size_t zone = 0; zone < scene->zone_count; zone++) {
        if (scene->zones[zone].preset == desk->preset) {
            return;
        }
    }
    desk_show_preset(desk, scene->zones[0].preset);
}

static void restart(Desk *desk, Set *set, const char *path) {
    history_restart(&desk->set.history, set);
    snprintf(desk->set.path, sizeof desk->set.path, "%s", path);
    desk->set.scene = 0;
    desk_announce(desk, TOPIC_SET | TOPIC_LIBRARY);
}

void scenes_create(Desk *desk) {
    Set *set = copy_set(desk, NULL);
    if (set == NULL) {
        return;
    }
    set->next = set->previous = (SceneSwitch){SET_UNUSED, SET_UNUSED};
    set->control_channel = SET_ANY_CHANNEL;
    set->scenes[set->scene_count++] = (Scene){.name = "Scene 1",
                                              .key = SET_UNUSED,
                                              .zones = {zone_of_preset(desk->preset)},
                                              .zone_count = 1};
    rig_edit_set(desk->rig, NULL, 0); // which ends the watch on an earlier set's file
    restart(desk, set, "");
    make_heard(desk, 0);
}

void scenes_open(Desk *desk, const char *path) {
    Problem problem;
    if (!rig_load_set(desk->rig, path, &problem)) {
        desk_warn(desk, &problem);
        return;
    }
    restart(desk, copy_set(desk, rig_set(desk->rig)), path);
    show_a_part(desk);
}

void scenes_close(Desk *desk) {
    restart(desk, NULL, "");
    desk_choose_preset(desk, desk->preset, false);
}

bool scenes_save(Desk *desk, const char *path, Problem *problem) {
    if (!set_save(scenes_set(desk), path, desk->library, problem)) {
        return false;
    }
    if (path != desk->set.path) {
        snprintf(desk->set.path, sizeof desk->set.path, "%s", path);
    }
    history_mark_saved(&desk->set.history);
    watch_file(desk);
    desk_tell(desk, "Saved %s", path);
    desk_announce(desk, TOPIC_SET);
    return true;
}

bool scenes_save_as(Desk *desk, const char *name, Problem *problem) {
    if (path_has_ending(name, ".json")) {
        return scenes_save(desk, name, problem);
    }
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s.json", name) >= PATH_MAX) {
        return problem_set(problem, "%s: the path is too long", name);
    }
    if (access(path, F_OK) == 0) {
        return problem_set(problem, "%s exists; to replace it, choose it by its whole name", path);
    }
    return scenes_save(desk, path, problem);
}

void scenes_pick(Desk *desk, size_t scene) {
    history_end_gesture(&desk->set.history);
    if (rig_set(desk->rig) == NULL) {
        make_heard(desk, scene);
    } else {
        desk->set.scene = min_size(scene, scenes_set(desk)->scene_count - 1);
        rig_select_scene(desk->rig, desk->set.scene);
        desk_announce(desk, TOPIC_SET);
    }
    show_a_part(desk);
}

void scenes_replace(Desk *desk, const Scene *scene) {
    Set *set = copy_set(desk, scenes_set(desk));
    if (set != NULL) {
        set->scenes[desk->set.scene] = *scene;
        history_add(&desk->set.history, set);
        make_heard(desk, desk->set.scene);
    }
}

static void commit_alone(Desk *desk, Set *set, size_t scene) {
    history_end_gesture(&desk->set.history);
    history_add(&desk->set.history, set);
    history_end_gesture(&desk->set.history);
    make_heard(desk, scene);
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

void scenes_duplicate(Desk *desk) {
    const Set *old = scenes_set(desk);
    Set *set = old->scene_count < SET_MAX_SCENES ? copy_set(desk, old) : NULL;
    if (set == NULL) {
        return;
    }
    const size_t place = desk->set.scene + 1;
    memcpy(&set->scenes[place], &old->scenes[place - 1],
           (++set->scene_count - place) * sizeof(Scene));
    Scene *scene = &set->scenes[place];
    scene->program = lowest_free_program(old);
    scene->key = SET_UNUSED;
    snprintf(scene->name, sizeof scene->name, "Scene %d", scene->program + 1);
    commit_alone(desk, set, place);
}

void scenes_remove(Desk *desk) {
    const Set *old = scenes_set(desk);
    Set *set = old->scene_count > 1 ? copy_set(desk, old) : NULL;
    if (set != NULL) {
        const size_t place = desk->set.scene;
        memcpy(&set->scenes[place], &old->scenes[place + 1],
               (--set->scene_count - place) * sizeof(Scene));
        commit_alone(desk, set, place);
    }
}

void scenes_move(Desk *desk, int direction) {
    const Set *old = scenes_set(desk);
    const size_t from = desk->set.scene;
    const size_t to = (size_t)clamp_int((int)from + direction, 0, (int)old->scene_count - 1);
    Set *set = to != from ? copy_set(desk, old) : NULL;
    if (set != NULL) {
        set->scenes[to] = old->scenes[from];
        set->scenes[from] = old->scenes[to];
        commit_alone(desk, set, to);
    }
}

void scenes_swap_preset(Desk *desk, const Preset *old, const Preset *successor) {
    Set *set = copy_set(desk, scenes_set(desk));
    bool has_changed = false;
    for (size_t index = 0; set != NULL && index < set->scene_count; index++) {
        Scene *scene = &set->scenes[index];
        for (size_t zone = 0; zone < scene->zone_count; zone++) {
            if (scene->zones[zone].preset == old) {
                scene->zones[zone].preset = successor;
                has_changed = true;
            }
        }
    }
    if (has_changed) {
        commit_alone(desk, set, desk->set.scene);
    } else {
        free(set);
    }
}

void scenes_step(Desk *desk, int direction) {
    if (history_step(&desk->set.history, direction)) {
        make_heard(desk, desk->set.scene);
    }
}

void scenes_note_reload(Desk *desk) {
    const Set *loaded = rig_set(desk->rig);
    if (loaded == NULL || scenes_set(desk) == NULL) {
        return;
    }
    if (history_is_unsaved(&desk->set.history)) {
        make_heard(desk, desk->set.scene);
        return;
    }
    Set *set = copy_set(desk, loaded);
    if (set != NULL) {
        commit_alone(desk, set, desk->set.scene);
        history_mark_saved(&desk->set.history);
        desk_announce(desk, TOPIC_LIBRARY);
    }
}

void scenes_follow_rig(Desk *desk) {
    const size_t scene = rig_status(desk->rig)->engine.scene;
    const Set *set = scenes_set(desk);
    if (scene != desk->heard_scene && rig_set(desk->rig) != NULL && set != NULL &&
        scene < set->scene_count) {
        desk->set.scene = scene;
        show_a_part(desk);
        desk_announce(desk, TOPIC_SET);
    }
    desk->heard_scene = scene;
}
