#include "panel/model/editing.h"

#include "base/numbers.h"
#include "base/text.h"
#include "formats/layout.h"
#include "formats/sample.h"
#include "panel/model/drafts.h"
#include "panel/model/scenes.h"
#include "preset/idle.h"
#include "preset/tables/pwl.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const Sound *editing_sound(const PanelModel *model) {
    const Preset *preset = model->preset;
    return model->drum == NO_DRUM ? &preset->sound : &preset->drums[model->drum].sound;
}

static void add_sends(const PanelModel *model, Sound *sound) {
    const Set *set = model_plays_set(model) ? scenes_set(model) : NULL;
    const Scene *scene = set != NULL ? &set->scenes[model->set.scene] : NULL;
    for (Effect effect = 0; effect < EFFECT_COUNT; effect++) {
        float *send = &sound->values[MIX_CHORUS + effect];
        *send += model->preset->sound.values[MIX_CHORUS + effect];
        for (size_t part = 0; scene != NULL && part < scene->part_count; part++) {
            if (model_shows(model, scene->parts[part].preset)) {
                *send += fmaxf(scene->parts[part].send_percents[effect], 0);
            }
        }
    }
    sound->values[MIX_MIDI_SENDS] += model->preset->sound.values[MIX_MIDI_SENDS];
}

const char *editing_idle_reason(const PanelModel *model, size_t parameter) {
    const bool shapes_notes = parameter <= PLAY_ONE_SHOT ||
                              (parameter >= ARPEGGIO_PATTERN && parameter <= ARPEGGIO_CHIP_CHORD);
    if (model->drum != NO_DRUM && shapes_notes) {
        return "in a kit";
    }
    Sound sound = *editing_sound(model);
    const float *shares = instrument_status(model->instrument)->shares;
    const ParameterName *names = instrument_state(model->instrument)->learned.names;
    for (size_t controller = 0, number = 0; controller < KNOB_COUNT; controller++) {
        if (shares[controller] != 0 &&
            parameter_find(sound.chip, names[controller].text, &number)) {
            sound.values[number] = parameter_shift(parameter_at(sound.chip, number),
                                                   sound.values[number], shares[controller]);
        }
    }
    add_sends(model, &sound);
    return sound_idle_reason(&sound, parameter);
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
    history_end_gesture(&model->drafts->history);
    history_end_gesture(&model->set.history);
}

// Takes over the draft, also on failure.
static bool commit(PanelModel *model, Preset *draft, Error *error) {
    model_announce(model, TOPIC_VALUES);
    if (model->is_comparing) {
        error_set(error, "This is the saved sound. Turn Compare off to go on editing.");
    }
    if (model->is_comparing || !instrument_edit_preset(model->instrument, draft, error)) {
        shared_release(draft);
        return false;
    }
    drafts_add_version(model, draft);
    return true;
}

bool editing_commit(PanelModel *model, Preset *draft) {
    Error error;
    return commit(model, draft, &error) || model_warn(model, &error);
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
        history_end_gesture(&model->drafts->history);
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

static int compare_drums(const void *a, const void *b) {
    return ((const Drum *)a)->key - ((const Drum *)b)->key;
}

// As a step of its own. It then shows the drum on `key`, or else the first.
static bool commit_kit(PanelModel *model, Preset *kit, int key) {
    qsort(kit->drums, kit->drum_count, sizeof(Drum), compare_drums);
    editing_end_gesture(model);
    if (!editing_commit(model, kit)) {
        return false;
    }
    const Drum *drum = preset_drum(kit, key);
    model_show_drum(model, drum == NULL ? 0 : (int)(drum - kit->drums));
    return true;
}

bool editing_add_drum(PanelModel *model) {
    const Drum *original = &model->preset->drums[model->drum];
    if (model->preset->drum_count == PRESET_KEY_COUNT) {
        return model_warn(model, &(Error){"Every key has a drum already."});
    }
    Preset *kit = editing_draft(model);
    Drum *drums = kit == NULL ? NULL : realloc(kit->drums, (kit->drum_count + 1) * sizeof(Drum));
    Drum drum = {.key = original->key, .note = original->note};
    if (drums != NULL) {
        kit->drums = drums;
    }
    if (drums == NULL || !sound_copy(&drum.sound, &original->sound)) {
        shared_release(kit);
        return model_warn(model, &(Error){"out of memory"});
    }
    while (preset_drum(kit, drum.key) != NULL) {
        drum.key = (drum.key + 1) % PRESET_KEY_COUNT;
    }
    snprintf(drum.name, sizeof drum.name, "new drum");
    kit->drums[kit->drum_count++] = drum;
    return commit_kit(model, kit, drum.key);
}

bool editing_remove_drum(PanelModel *model) {
    if (model->preset->drum_count == 1) {
        return model_warn(model, &(Error){"A kit needs at least one drum."});
    }
    Preset *kit = editing_draft(model);
    if (kit == NULL) {
        return false;
    }
    const int neighbour_key = kit->drums[model->drum > 0 ? model->drum - 1 : 1].key;
    sound_release(&kit->drums[model->drum].sound);
    kit->drums[model->drum] = kit->drums[--kit->drum_count];
    return commit_kit(model, kit, neighbour_key);
}

bool editing_move_drum(PanelModel *model, int key) {
    Preset *kit = editing_draft(model);
    if (kit == NULL) {
        return false;
    }
    const Drum *other = preset_drum(kit, key);
    if (other != NULL) {
        kit->drums[other - kit->drums].key = kit->drums[model->drum].key;
    }
    kit->drums[model->drum].key = key;
    return commit_kit(model, kit, key);
}

bool editing_name_drum(PanelModel *model, const char *name) {
    Preset *kit = editing_draft(model);
    if (kit != NULL) {
        utf8_copy_printable(kit->drums[model->drum].name, PRESET_NAME_SIZE, name, strlen(name));
    }
    return kit != NULL && editing_commit(model, kit);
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
