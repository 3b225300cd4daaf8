#include "panel/model/scenes.h"

#include "base/numbers.h"
#include "base/path.h"
#include "formats/set_json.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

const Set *scenes_set(const PanelModel *model) {
    return history_present(&model->set.history);
}

const Scene *scenes_present(const PanelModel *model) {
    const Set *set = scenes_set(model);
    return set == NULL ? NULL : &set->scenes[model->set.scene];
}

static bool is_playing(const PanelModel *model) {
    return instrument_state(model->instrument)->set != NULL;
}

static void make_heard(PanelModel *model, size_t scene) {
    const Set *set = scenes_set(model);
    model->set.scene = min_size(scene, set->scene_count - 1);
    instrument_edit_set(model->instrument, set, model->set.scene);
    model_announce(model, TOPIC_SET);
}

// NULL, with a warning, if memory runs out.
static const Set *share(PanelModel *model, const Set *draft) {
    const Set *set = set_share(draft);
    if (set == NULL) {
        model_warn(model, &(Error){"out of memory"});
    }
    return set;
}

static void commit(PanelModel *model, const Set *draft, size_t scene) {
    const Set *set = share(model, draft);
    if (set != NULL) {
        history_add(&model->set.history, set);
        make_heard(model, scene);
    }
}

// As a step of its own in the history.
static void commit_alone(PanelModel *model, const Set *draft, size_t scene) {
    history_end_gesture(&model->set.history);
    commit(model, draft, scene);
    history_end_gesture(&model->set.history);
}

// The controls should shape something that is heard, unless that would lose edits.
static void show_a_part(PanelModel *model) {
    const Scene *scene = scenes_present(model);
    if (scene == NULL || model_has_unsaved_preset(model)) {
        return;
    }
    for (size_t part = 0; part < scene->part_count; part++) {
        if (model_shows(model, scene->parts[part].preset)) {
            return;
        }
    }
    model_show_preset(model, scene->parts[0].preset);
}

static void set_path(PanelModel *model, const char *path) {
    if (path != model->set.path) {
        snprintf(model->set.path, sizeof model->set.path, "%s", path);
    }
    standalone_watch_set(model->standalone, path);
}

// Takes over the set, and plays it from its first scene.
static void restart(PanelModel *model, const Set *set, const char *path) {
    history_restart(&model->set.history, set);
    set_path(model, path);
    model->set.scene = 0;
    instrument_load_set(model->instrument, set, 0);
    model_announce(model, TOPIC_SET | TOPIC_PRESET_LIST);
}

void scenes_create(PanelModel *model) {
    const Set draft = {
        .next = {SET_UNUSED, SET_UNUSED},
        .previous = {SET_UNUSED, SET_UNUSED},
        .control_channel = SET_ANY_CHANNEL,
        .scenes = {{"Scene 1", .key = SET_UNUSED, .parts = {part_of_preset(model->preset)},
                    .part_count = 1}},
        .scene_count = 1,
    };
    restart(model, share(model, &draft), "");
}

void scenes_open(PanelModel *model, const char *path) {
    Error error;
    const Set *set = set_load(path, model->preset_index, &error);
    if (set == NULL) {
        model_warn(model, &error);
        return;
    }
    // It may have opened presets by their paths.
    standalone_follow_index(model->standalone);
    restart(model, set, path);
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
    set_path(model, path);
    history_mark_saved(&model->set.history);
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
    if (!is_playing(model)) {
        make_heard(model, scene);
    } else {
        model->set.scene = min_size(scene, scenes_set(model)->scene_count - 1);
        instrument_post(model->instrument, (Event){EVENT_SCENE, .number = model->set.scene});
        model_announce(model, TOPIC_SET);
    }
    show_a_part(model);
}

void scenes_replace(PanelModel *model, const Scene *scene) {
    Set draft = *scenes_set(model);
    draft.scenes[model->set.scene] = *scene;
    commit(model, &draft, model->set.scene);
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
    if (old->scene_count == SET_MAX_SCENES) {
        return;
    }
    Set draft = *old;
    const size_t place = model->set.scene + 1;
    memcpy(&draft.scenes[place], &old->scenes[place - 1],
           (++draft.scene_count - place) * sizeof(Scene));
    Scene *scene = &draft.scenes[place];
    scene->program = lowest_free_program(old);
    scene->key = SET_UNUSED;
    snprintf(scene->name, sizeof scene->name, "Scene %d", scene->program + 1);
    commit_alone(model, &draft, place);
}

void scenes_remove(PanelModel *model) {
    const Set *old = scenes_set(model);
    const size_t place = model->set.scene;
    if (old->scene_count == 1) {
        return;
    }
    Set draft = *old;
    memcpy(&draft.scenes[place], &old->scenes[place + 1],
           (--draft.scene_count - place) * sizeof(Scene));
    // The scene that takes its place is no edit of it, so held notes are to end as they began.
    instrument_load_set(model->instrument, &draft, place);
    commit_alone(model, &draft, place);
}

void scenes_move(PanelModel *model, int direction) {
    const Set *old = scenes_set(model);
    const size_t from = model->set.scene;
    const size_t to = (size_t)clamp_int((int)from + direction, 0, (int)old->scene_count - 1);
    if (to != from) {
        Set draft = *old;
        draft.scenes[to] = old->scenes[from];
        draft.scenes[from] = old->scenes[to];
        commit_alone(model, &draft, to);
    }
}

void scenes_swap_preset(PanelModel *model, PresetId old, const Preset *successor) {
    Set draft = *scenes_set(model);
    if (set_swap_preset(&draft, old, successor)) {
        commit_alone(model, &draft, model->set.scene);
    }
}

void scenes_step(PanelModel *model, int direction) {
    if (history_step(&model->set.history, direction)) {
        make_heard(model, model->set.scene);
    }
}

void scenes_note_reload(PanelModel *model) {
    const InstrumentState *state = instrument_state(model->instrument);
    if (history_is_unsaved(&model->set.history)) {
        make_heard(model, model->set.scene);
    } else {
        commit_alone(model, state->set, state->scene);
        history_mark_saved(&model->set.history);
    }
}

void scenes_follow_instrument(PanelModel *model) {
    const size_t scene = instrument_state(model->instrument)->scene;
    if (is_playing(model) && scene != model->set.scene && scene < scenes_set(model)->scene_count) {
        model->set.scene = scene;
        show_a_part(model);
        model_announce(model, TOPIC_SET);
    }
}
