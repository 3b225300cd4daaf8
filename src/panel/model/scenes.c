#include "panel/model/scenes.h"

#include "base/numbers.h"
#include "base/path.h"
#include "formats/factory.h"
#include "formats/set_json.h"
#include "panel/model/song.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const Set *scenes_set(const PanelModel *model) {
    return history_present(&model->set.history);
}

Scene scenes_present(const PanelModel *model) {
    const Set *set = scenes_set(model);
    Scene scene = set == NULL ? (Scene){.key = SET_UNUSED} : set->scenes[model->set.scene];
    for (PartSettings *part = scene.parts; part < scene.parts + scene.part_count; part++) {
        part->preset = preset_index_by_id(model->preset_index, part->preset->id);
    }
    return scene;
}

const char *scenes_path(const PanelModel *model) {
    return model->set.origin[0] == '/' ? model->set.origin : NULL;
}

Caption scenes_title(const PanelModel *model) {
    const Set *set = scenes_set(model);
    Caption title =
        caption_format("%s", set == NULL || set->name[0] == '\0' ? "New set" : set->name);
    if (set != NULL && set->name[0] == '\0' && scenes_path(model) != NULL) {
        path_stem(scenes_path(model), title.text, PRESET_NAME_SIZE);
    }
    return title;
}

void scenes_pick_part(PanelModel *model, size_t part) {
    const Scene scene = scenes_present(model);
    model->set.part = min_size(part, scene.part_count - 1);
    model_show_preset(model, scene.parts[model->set.part].preset);
    model_announce(model, TOPIC_SET);
}

// The controls should shape something that is heard, and stay with their preset if they can.
static void turn_to_scene(PanelModel *model, size_t place) {
    model->set.scene = min_size(place, scenes_set(model)->scene_count - 1);
    const Scene scene = scenes_present(model);
    size_t part = scene.part_count - 1;
    while (part > 0 && !model_shows(model, scene.parts[part].preset)) {
        part--;
    }
    scenes_pick_part(model, part);
}

static void make_heard(PanelModel *model, size_t scene) {
    const Set *set = scenes_set(model);
    const bool enters_set = !model_plays_set(model);
    song_stop_phrase(model);
    instrument_edit_set(model->instrument, set, min_size(scene, set->scene_count - 1));
    if (enters_set) {
        song_follow_set(model);
    }
    if (scene == model->set.scene && scene < set->scene_count) {
        scenes_pick_part(model, model->set.part);
    } else {
        turn_to_scene(model, scene);
    }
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
        model->set.is_turning_program = false;
        make_heard(model, scene);
    }
}

// As a step of its own in the history.
static void commit_alone(PanelModel *model, const Set *draft, size_t scene) {
    history_end_gesture(&model->set.history);
    commit(model, draft, scene);
    history_end_gesture(&model->set.history);
}

void scenes_commit(PanelModel *model, const Set *draft) {
    commit(model, draft, model->set.scene);
}

static void set_origin(PanelModel *model, const char *origin) {
    if (origin != model->set.origin) {
        snprintf(model->set.origin, sizeof model->set.origin, "%s", origin);
    }
    const char *path = scenes_path(model);
    standalone_watch_set(model->standalone, path != NULL ? path : "");
    if (path != NULL) {
        preferences_add_recent_set(&model->preferences, path);
    }
}

void scenes_adopt(PanelModel *model, const Set *set, const char *origin, size_t scene) {
    history_restart(&model->set.history, set);
    set_origin(model, origin);
    song_stop_phrase(model);
    instrument_load_set(model->instrument, set, scene);
    song_follow_set(model);
    model->set.scene = model->set.part = 0;
    if (set != NULL) {
        turn_to_scene(model, scene);
    }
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
    scenes_adopt(model, share(model, &draft), "", 0);
}

static const Set *load_factory_set(PanelModel *model, const char *name, Error *error) {
    for (const FactoryFile *file = factory_sets; file < factory_sets + factory_set_count; file++) {
        char stem[PRESET_NAME_SIZE];
        path_stem(file->origin, stem, sizeof stem);
        if (strcmp(stem, name) == 0) {
            return set_parse(file->text, file->origin, model->preset_index, error);
        }
    }
    error_set(error, "there is no factory set named \"%s\"", name);
    return NULL;
}

// The next start may be in another folder.
static const char *full_path(const char *path, char resolved[PATH_MAX]) {
    return realpath(path, resolved) != NULL ? resolved : "";
}

bool scenes_open(PanelModel *model, const char *origin) {
    Error error;
    const bool is_file = strpbrk(origin, "/.") != NULL;
    const PresetFinder finder = {model->preset_index, model_take_warning, model};
    const Set *set =
        is_file ? set_load(origin, &finder, &error) : load_factory_set(model, origin, &error);
    if (set == NULL) {
        return model_warn(model, &error);
    }
    // It may have opened presets by their paths.
    standalone_follow_index(model->standalone);
    char resolved[PATH_MAX];
    scenes_adopt(model, set, is_file ? full_path(origin, resolved) : origin, 0);
    return true;
}

void scenes_close(PanelModel *model) {
    scenes_adopt(model, NULL, "", 0);
    model_choose_preset(model, model->preset);
}

bool scenes_save(PanelModel *model, const char *path, Error *error) {
    if (!set_save(scenes_set(model), path, model->preset_index, error)) {
        return false;
    }
    char resolved[PATH_MAX];
    set_origin(model, full_path(path, resolved));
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
    if (!model_plays_set(model)) {
        make_heard(model, scene);
        return;
    }
    turn_to_scene(model, scene);
    instrument_post(model->instrument, (Event){EVENT_SCENE, .number = model->set.scene});
}

size_t scenes_neighbour(const PanelModel *model, bool is_forward) {
    const size_t count = scenes_set(model)->scene_count;
    return (model->set.scene + (is_forward ? 1 : count - 1)) % count;
}

void scenes_replace(PanelModel *model, const Scene *scene) {
    Set draft = *scenes_set(model);
    draft.scenes[model->set.scene] = *scene;
    scenes_commit(model, &draft);
}

void scenes_set_program(PanelModel *model, int program) {
    Set draft = *scenes_set(model);
    Scene *present = &draft.scenes[model->set.scene];
    for (Scene *scene = draft.scenes; scene < draft.scenes + draft.scene_count; scene++) {
        scene->program = scene->program == program ? present->program : scene->program;
    }
    present->program = program;
    scenes_commit(model, &draft);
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
    scene->notes[0] = '\0';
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
    song_follow_set(model);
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
        history_mark_unsaved(&model->set.history);
        model_tell(model, "The set was not reloaded, since it has unsaved edits");
    } else {
        commit_alone(model, state->set, state->scene);
        history_mark_saved(&model->set.history);
    }
}

void scenes_follow_instrument(PanelModel *model) {
    const size_t scene = instrument_state(model->instrument)->scene;
    if (model_plays_set(model) && scene != model->set.scene &&
        scene < scenes_set(model)->scene_count) {
        history_end_gesture(&model->set.history);
        turn_to_scene(model, scene);
    }
}
