#include "panel/model/editing.h"

#include "formats/sample.h"
#include "preset/tables/pwl.h"

#include <stdlib.h>
#include <string.h>

static bool warn_of_memory(PanelModel *model) {
    Error error;
    error_set(&error, "out of memory");
    return model_warn(model, &error);
}

const Sound *editing_sound(const PanelModel *model) {
    const Preset *preset = model->preset;
    return model->drum == RIG_NO_DRUM ? &preset->sound : &preset->drums[model->drum].sound;
}

static Sound *sound_in_draft(const PanelModel *model, Preset *draft) {
    return model->drum == RIG_NO_DRUM ? &draft->sound : &draft->drums[model->drum].sound;
}

Preset *editing_draft(PanelModel *model) {
    Preset *draft = preset_copy(model->preset);
    if (draft == NULL) {
        warn_of_memory(model);
    }
    return draft;
}

void editing_end_gesture(PanelModel *model) {
    history_end_gesture(&model->history);
    history_end_gesture(&model->set.history);
}

static bool make_heard(PanelModel *model, const Preset *edited) {
    Error error;
    model_announce(model, TOPIC_VALUES);
    return rig_edit_preset(model->rig, model->preset, edited, &error) || model_warn(model, &error);
}

bool editing_commit(PanelModel *model, Preset *draft) {
    if (!make_heard(model, draft)) {
        preset_free(draft);
        return false;
    }
    history_add(&model->history, draft);
    return true;
}

bool editing_commit_sound(PanelModel *model, const Sound *sound) {
    Preset *draft = editing_draft(model);
    if (draft == NULL) {
        return false;
    }
    Sound *own = sound_in_draft(model, draft);
    memcpy(own->values, sound->values, sizeof own->values);
    memcpy(own->routes, sound->routes, sizeof own->routes);
    memcpy(own->sequences, sound->sequences, sizeof own->sequences);
    own->route_count = sound->route_count;
    return editing_commit(model, draft);
}

// Adds to the history what the rig has already put into the preset.
static void record_value(PanelModel *model, size_t parameter) {
    if (parameter != model->last_parameter) {
        history_end_gesture(&model->history);
    }
    model->last_parameter = parameter;
    Preset *state = editing_draft(model);
    if (state != NULL) {
        history_add(&model->history, state);
    }
    model_announce(model, TOPIC_VALUES);
}

bool editing_set_value(PanelModel *model, size_t parameter, float value) {
    if (value == editing_sound(model)->values[parameter]) {
        return true;
    }
    Error error;
    if (!rig_edit_value(model->rig, model->preset, model->drum, parameter, value, &error)) {
        return model_warn(model, &error);
    }
    record_value(model, parameter);
    return true;
}

void editing_note_controller(PanelModel *model, const Preset *preset, size_t parameter) {
    if (preset == model->preset) {
        record_value(model, parameter);
    }
}

static bool compile(Sound *sound, const char *text, size_t *line, Error *error) {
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
        return error_set(error, "out of memory");
    }
    return chip_parameters(sound->chip)->compile_patch(sound, line, error);
}

bool editing_set_patch(PanelModel *model, const char *text, size_t *line, Error *error) {
    *line = 0;
    Preset *draft = preset_copy(model->preset);
    if (draft == NULL) {
        return error_set(error, "out of memory");
    }
    if (!compile(sound_in_draft(model, draft), text, line, error) ||
        !rig_edit_preset(model->rig, model->preset, draft, error)) {
        preset_free(draft);
        return false;
    }
    history_add(&model->history, draft);
    model_announce(model, TOPIC_VALUES);
    return true;
}

bool editing_load_sample(PanelModel *model, const char *path) {
    Error error;
    Sample sample;
    if (!sample_load(&sample, path, &error)) {
        return model_warn(model, &error);
    }
    Preset *draft = editing_draft(model);
    if (draft == NULL) {
        free(sample.frames);
        return false;
    }
    Sound *sound = sound_in_draft(model, draft);
    free(sound->sample.frames);
    sound->sample = sample;
    sound->values[PWL_WAVE] = WAVE_SAMPLE;
    sound->values[PWL_SECOND] = SECOND_OFF;
    editing_end_gesture(model);
    return editing_commit(model, draft);
}

// An undo or a reload can take away the drum that is shown, or change the chip.
static void keep_drum(PanelModel *model) {
    model_show_drum(model, model->drum);
}

void editing_step(PanelModel *model, int direction) {
    if (!history_step(&model->history, direction)) {
        return;
    }
    if (!make_heard(model, history_present(&model->history))) {
        history_step(&model->history, -direction);
    }
    keep_drum(model);
}

bool editing_begin(PanelModel *model, const Preset *preset) {
    if (history_is_unsaved(&model->history) && !make_heard(model, model->unedited)) {
        return false;
    }
    Preset *unedited = preset_copy(preset);
    Preset *first_state = preset_copy(preset);
    if (unedited == NULL || first_state == NULL) {
        preset_free(unedited);
        preset_free(first_state);
        return warn_of_memory(model);
    }
    preset_free(model->unedited);
    model->unedited = unedited;
    model->preset = preset;
    history_restart(&model->history, first_state);
    return true;
}

void editing_note_reload(PanelModel *model, const Preset *preset) {
    model_announce(model, TOPIC_PRESET_LIST);
    Preset *loaded = preset == model->preset ? editing_draft(model) : NULL;
    if (loaded == NULL) {
        return;
    }
    preset_free(model->unedited);
    model->unedited = loaded;
    if (history_is_unsaved(&model->history)) {
        make_heard(model, history_present(&model->history));
        model_tell(model, "The file of %s has changed. Your unsaved edits are kept.", preset->name);
    } else {
        history_end_gesture(&model->history);
        record_value(model, 0);
        history_mark_saved(&model->history);
    }
    keep_drum(model);
}
