#include "panel/model/parts.h"

#include "base/numbers.h"
#include "panel/model/scenes.h"

#include <string.h>

static void commit(PanelModel *model, const Scene *scene, size_t picked) {
    history_end_gesture(&model->set.history);
    model->set.part = picked;
    scenes_replace(model, scene);
    history_end_gesture(&model->set.history);
}

static bool has_room(PanelModel *model, const Scene *scene) {
    return scene->part_count < SCENE_MAX_PARTS ||
           model_warn(model, &(Error){"This scene has as many parts as it can hold."});
}

void parts_add_layer(PanelModel *model) {
    Scene scene = scenes_present(model);
    if (has_room(model, &scene)) {
        scene.parts[scene.part_count++] = part_of_preset(model->preset);
        commit(model, &scene, scene.part_count - 1);
    }
}

void parts_split(PanelModel *model) {
    Scene scene = scenes_present(model);
    PartSettings *lower = &scene.parts[model->set.part];
    if (lower->low_key == lower->high_key) {
        model_warn(model, &(Error){"A part of one key cannot be split."});
    } else if (has_room(model, &scene)) {
        const bool has_middle_c =
            lower->low_key < MIDI_MIDDLE_C && lower->high_key >= MIDI_MIDDLE_C;
        PartSettings *upper = &scene.parts[scene.part_count++];
        *upper = *lower;
        upper->low_key = has_middle_c ? MIDI_MIDDLE_C : (lower->low_key + lower->high_key + 1) / 2;
        lower->high_key = upper->low_key - 1;
        commit(model, &scene, scene.part_count - 1);
    }
}

void parts_remove(PanelModel *model, size_t part) {
    Scene scene = scenes_present(model);
    if (scene.part_count > 1) {
        memmove(&scene.parts[part], &scene.parts[part + 1],
                (--scene.part_count - part) * sizeof(PartSettings));
        commit(model, &scene, part);
    }
}

void parts_set_preset(PanelModel *model, size_t part, const Preset *preset) {
    Scene scene = scenes_present(model);
    scene.parts[part].preset = preset;
    commit(model, &scene, part);
}

void parts_toggle_mute(PanelModel *model, size_t part) {
    Scene scene = scenes_present(model);
    scene.parts[part].is_muted ^= true;
    commit(model, &scene, part);
}

void parts_toggle_solo(PanelModel *model, size_t part) {
    Scene scene = scenes_present(model);
    scene.parts[part].is_solo ^= true;
    commit(model, &scene, part);
}

// A border is the lowest key above an edge.
static bool is_split_point(const Scene *scene, int border) {
    bool has_below = false;
    bool has_above = false;
    for (const PartSettings *part = scene->parts; part < scene->parts + scene->part_count; part++) {
        has_below |= part->high_key + 1 == border;
        has_above |= part->low_key == border;
    }
    return has_below && has_above;
}

void parts_move_edge(PanelModel *model, size_t part, Edge edge, int key) {
    Scene scene = scenes_present(model);
    const PartSettings *moved = &scene.parts[part];
    const int from = edge == EDGE_LOW ? moved->low_key : moved->high_key + 1;
    const bool is_shared = is_split_point(&scene, from);
    int to = clamp_int(key, 0, MIDI_FULL) + (edge == EDGE_HIGH);
    for (const PartSettings *other = scene.parts; other < scene.parts + scene.part_count; other++) {
        if ((is_shared || other == moved) && other->low_key == from) {
            to = clamp_int(to, 0, other->high_key);
        } else if ((is_shared || other == moved) && other->high_key + 1 == from) {
            to = clamp_int(to, other->low_key + 1, MIDI_KEY_COUNT);
        }
    }
    for (PartSettings *other = scene.parts; other < scene.parts + scene.part_count; other++) {
        if ((is_shared || other == moved) && other->low_key == from) {
            other->low_key = to;
        } else if ((is_shared || other == moved) && other->high_key + 1 == from) {
            other->high_key = to - 1;
        }
    }
    if (to != from) {
        model->set.part = part;
        scenes_replace(model, &scene);
    }
}
