#include "panel/model/editing.h"

#include "base/numbers.h"
#include "formats/layout.h"
#include "formats/sample.h"
#include "preset/sound.h"
#include "preset/tables/pwl.h"

#include <stdlib.h>
#include <string.h>

const Sound *editing_sound(const PanelModel *model) {
    const Preset *preset = model->preset;
    return model->drum == NO_DRUM ? &preset->sound : &preset->drums[model->drum].sound;
}

static Sound *sound_in_draft(const PanelModel *model, Preset *draft) {
    return model->drum == NO_DRUM ? &draft->sound : &draft->drums[model->drum].sound;
}

Preset *editing_draft(PanelModel *model) {
    Preset *draft = preset_copy(model->preset);
    if (draft == NULL) {
        model_warn(model, &(Error){"out of memory"});
    }
    return draft;
}

void editing_end_gesture(PanelModel *model) {
    history_end_gesture(&model->history);
    history_end_gesture(&model->set.history);
}

// Takes over the draft, also on failure.
static bool commit(PanelModel *model, Preset *draft, Error *error) {
    model_announce(model, TOPIC_VALUES);
    if (!instrument_edit_preset(model->instrument, draft, error)) {
        shared_release(draft);
        return false;
    }
    history_add(&model->history, draft);
    model->preset = draft;
    return true;
}

bool editing_commit(PanelModel *model, Preset *draft) {
    Error error;
    return commit(model, draft, &error) || model_warn(model, &error);
}

// A version that has been played or loaded before cannot be refused.
static void play_again(PanelModel *model, const Preset *version) {
    instrument_edit_preset(model->instrument, version, &(Error){""});
    model_announce(model, TOPIC_VALUES);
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

bool editing_set_value(PanelModel *model, size_t parameter, float value) {
    if (value == editing_sound(model)->values[parameter]) {
        return true;
    }
    if (parameter != model->last_parameter) {
        history_end_gesture(&model->history);
    }
    model->last_parameter = parameter;
    Sound sound = *editing_sound(model);
    sound.values[parameter] = parameter_constrain(parameter_at(sound.chip, parameter), value);
    return editing_commit_sound(model, &sound);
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
    if (!compile(sound_in_draft(model, draft), text, line, error)) {
        shared_release(draft);
        return false;
    }
    return commit(model, draft, error);
}

bool editing_load_sample(PanelModel *model, const char *path) {
    Error error;
    Sample sample;
    float root_key = editing_sound(model)->values[PWL_SAMPLE_ROOT];
    if (!sample_load(&sample, &root_key, (SampleLoop){-1, -1}, path, &error)) {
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
    sound->values[PWL_SAMPLE_ROOT] = root_key;
    if (sample.loop_end != 0) {
        sound->values[PWL_SAMPLE_LOOP] = 1;
    }
    sound->values[PWL_WAVE] = WAVE_SAMPLE;
    sound->values[PWL_SECOND] = SECOND_OFF;
    editing_end_gesture(model);
    return editing_commit(model, draft);
}

// An undo or a reload can take away the drum that is shown, or change the chip.
static void show_present(PanelModel *model) {
    model->preset = history_present(&model->history);
    play_again(model, model->preset);
    model_show_drum(model, model->drum);
}

void editing_step(PanelModel *model, int direction) {
    if (history_step(&model->history, direction)) {
        show_present(model);
    }
}

static void set_unedited(PanelModel *model, const Preset *preset) {
    shared_retain(preset);
    shared_release(model->unedited);
    model->unedited = preset;
}

void editing_begin(PanelModel *model, PresetId id) {
    if (history_is_unsaved(&model->history)) {
        play_again(model, model->unedited);
    }
    model->preset = shared_retain(preset_index_by_id(model->preset_index, id));
    set_unedited(model, model->preset);
    history_restart(&model->history, model->preset);
}

// Undoing and redoing must come back to the label that was saved.
void editing_note_saved(PanelModel *model, const Preset *saved) {
    set_unedited(model, saved);
    history_replace(&model->history, shared_retain(saved));
    history_mark_saved(&model->history);
    model->preset = saved;
}

void editing_follow_reload(PanelModel *model) {
    const Preset *loaded = preset_index_by_id(model->preset_index, model->preset->id);
    if (loaded == model->preset) {
        return;
    }
    set_unedited(model, loaded);
    if (history_is_unsaved(&model->history)) {
        model_tell(model, "The file of %s has changed. Your unsaved edits are kept.", loaded->name);
    } else {
        history_end_gesture(&model->history);
        history_add(&model->history, shared_retain(loaded));
        history_mark_saved(&model->history);
    }
    show_present(model);
}

Parameter sequence_step_range(Target target) {
    const StepRange range = layout_steps(target);
    const float neutral = target == TARGET_LEVEL ? range.maximum : 0;
    return (Parameter)LINEAR(range.group, "step", range.minimum, range.maximum, neutral, range.unit,
                             "");
}

void sequence_resize(Sound *sound, Target target, size_t step_count) {
    Sequence *sequence = &sound->sequences[target];
    for (size_t step = sequence->step_count; step < step_count; step++) {
        sequence->steps[step] = sequence_step_range(target).initial;
    }
    sequence->step_count = step_count;
    float *loop_from = &sound->values[sequence_start(target) + SEQUENCE_LOOP_FROM];
    *loop_from = fmaxf(1, fminf(*loop_from, (float)step_count));
}

bool route_add(Sound *sound) {
    if (sound->route_count == SOUND_MAX_ROUTES) {
        return false;
    }
    sound->routes[sound->route_count++] =
        (Route){.source = SOURCE_LFO2, .via = SOURCE_NONE, .target = TONE_BRIGHTNESS};
    return true;
}

void route_remove(Sound *sound, size_t route) {
    memmove(&sound->routes[route], &sound->routes[route + 1],
            (--sound->route_count - route) * sizeof(Route));
}

void route_retarget(Sound *sound, size_t route, size_t target) {
    Route *changed = &sound->routes[route];
    const float share =
        changed->amount / route_amount_limit(parameter_at(sound->chip, changed->target));
    changed->amount =
        clamp_float(share, -1, 1) * route_amount_limit(parameter_at(sound->chip, target));
    changed->target = target;
}
