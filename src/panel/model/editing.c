#include "panel/model/editing.h"

#include "preset/sample.h"
#include "preset/tables/pwl.h"

#include <stdlib.h>
#include <string.h>

static bool warn_of_memory(Desk *desk) {
    Problem problem;
    problem_set(&problem, "out of memory");
    return desk_warn(desk, &problem);
}

const Sound *editing_sound(const Desk *desk) {
    const Preset *preset = desk->preset;
    return desk->drum == RIG_NO_DRUM ? &preset->sound : &preset->drums[desk->drum].sound;
}

static Sound *sound_in_draft(const Desk *desk, Preset *draft) {
    return desk->drum == RIG_NO_DRUM ? &draft->sound : &draft->drums[desk->drum].sound;
}

Preset *editing_draft(Desk *desk) {
    Preset *draft = preset_copy(desk->preset);
    if (draft == NULL) {
        warn_of_memory(desk);
    }
    return draft;
}

void editing_end_gesture(Desk *desk) {
    history_end_gesture(&desk->history);
    history_end_gesture(&desk->set.history);
}

static bool make_heard(Desk *desk, const Preset *edited) {
    Problem problem;
    desk_announce(desk, TOPIC_VALUES);
    return rig_edit_preset(desk->rig, desk->preset, edited, &problem) || desk_warn(desk, &problem);
}

bool editing_commit(Desk *desk, Preset *draft) {
    if (!make_heard(desk, draft)) {
        preset_free(draft);
        return false;
    }
    history_add(&desk->history, draft);
    return true;
}

bool editing_commit_sound(Desk *desk, const Sound *sound) {
    Preset *draft = editing_draft(desk);
    if (draft == NULL) {
        return false;
    }
    Sound *own = sound_in_draft(desk, draft);
    memcpy(own->values, sound->values, sizeof own->values);
    memcpy(own->routes, sound->routes, sizeof own->routes);
    memcpy(own->sequences, sound->sequences, sizeof own->sequences);
    own->route_count = sound->route_count;
    return editing_commit(desk, draft);
}

// Adds to the history what the rig has already put into the preset.
static void record_value(Desk *desk, size_t parameter) {
    if (parameter != desk->last_parameter) {
        history_end_gesture(&desk->history);
    }
    desk->last_parameter = parameter;
    Preset *state = editing_draft(desk);
    if (state != NULL) {
        history_add(&desk->history, state);
    }
    desk_announce(desk, TOPIC_VALUES);
}

bool editing_set_value(Desk *desk, size_t parameter, float value) {
    if (value == editing_sound(desk)->values[parameter]) {
        return true;
    }
    Problem problem;
    if (!rig_edit_value(desk->rig, desk->preset, desk->drum, parameter, value, &problem)) {
        return desk_warn(desk, &problem);
    }
    record_value(desk, parameter);
    return true;
}

void editing_note_controller(Desk *desk, const Preset *preset, size_t parameter) {
    if (preset == desk->preset) {
        record_value(desk, parameter);
    }
}

static bool compile(Sound *sound, const char *text, size_t *line, Problem *problem) {
    free(sound->patch_text);
    free(sound->patch);
    sound->patch_text = NULL;
    sound->patch = NULL;
    sound->patch_size = 0;
    if (text[strspn(text, " \t\n")] == '\0') {
        return true;
    }
    sound->patch_text = strdup(text);
    if (sound->patch_text == NULL) {
        return problem_set(problem, "out of memory");
    }
    return chip_parameters(sound->chip)->compile_patch(sound, line, problem);
}

bool editing_set_patch(Desk *desk, const char *text, size_t *line, Problem *problem) {
    *line = 0;
    Preset *draft = preset_copy(desk->preset);
    if (draft == NULL) {
        return problem_set(problem, "out of memory");
    }
    if (!compile(sound_in_draft(desk, draft), text, line, problem) ||
        !rig_edit_preset(desk->rig, desk->preset, draft, problem)) {
        preset_free(draft);
        return false;
    }
    history_add(&desk->history, draft);
    desk_announce(desk, TOPIC_VALUES);
    return true;
}

bool editing_load_sample(Desk *desk, const char *path) {
    Problem problem;
    Sample sample;
    if (!sample_load(&sample, path, &problem)) {
        return desk_warn(desk, &problem);
    }
    Preset *draft = editing_draft(desk);
    if (draft == NULL) {
        free(sample.frames);
        return false;
    }
    Sound *sound = sound_in_draft(desk, draft);
    free(sound->sample.frames);
    sound->sample = sample;
    sound->values[PWL_WAVE] = WAVE_SAMPLE;
    sound->values[PWL_SECOND] = SECOND_OFF;
    editing_end_gesture(desk);
    return editing_commit(desk, draft);
}

// An undo or a reload can take away the drum that is shown, or change the chip.
static void keep_drum(Desk *desk) {
    desk_show_drum(desk, desk->drum);
}

void editing_step(Desk *desk, int direction) {
    if (!history_step(&desk->history, direction)) {
        return;
    }
    if (!make_heard(desk, history_present(&desk->history))) {
        history_step(&desk->history, -direction);
    }
    keep_drum(desk);
}

bool editing_begin(Desk *desk, const Preset *preset) {
    if (history_is_unsaved(&desk->history) && !make_heard(desk, desk->unedited)) {
        return false;
    }
    Preset *unedited = preset_copy(preset);
    Preset *first_state = preset_copy(preset);
    if (unedited == NULL || first_state == NULL) {
        preset_free(unedited);
        preset_free(first_state);
        return warn_of_memory(desk);
    }
    preset_free(desk->unedited);
    desk->unedited = unedited;
    desk->preset = preset;
    history_restart(&desk->history, first_state);
    return true;
}

void editing_note_reload(Desk *desk, const Preset *preset) {
    desk_announce(desk, TOPIC_LIBRARY);
    Preset *loaded = preset == desk->preset ? editing_draft(desk) : NULL;
    if (loaded == NULL) {
        return;
    }
    preset_free(desk->unedited);
    desk->unedited = loaded;
    if (history_is_unsaved(&desk->history)) {
        make_heard(desk, history_present(&desk->history));
        desk_tell(desk, "The file of %s has changed. Your unsaved edits are kept.", preset->name);
    } else {
        history_end_gesture(&desk->history);
        record_value(desk, 0);
        history_mark_saved(&desk->history);
    }
    keep_drum(desk);
}
