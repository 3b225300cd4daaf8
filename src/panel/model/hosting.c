#include "panel/model/hosting.h"

#include "formats/preset_json.h"
#include "panel/model/drafts.h"
#include "panel/model/scenes.h"
#include "standalone/hosted.h"

#include <stdio.h>
#include <string.h>

void hosting_send(PanelModel *model) {
    Remarks remarks = {
        .set = {scenes_set(model) != NULL, history_is_unsaved(&model->set.history), ""},
        .is_comparing = model->is_comparing,
        .is_own_window = model->is_own_window,
    };
    snprintf(remarks.set.origin, sizeof remarks.set.origin, "%s", model->set.origin);
    hosted_send(model->standalone, &remarks);
}

// Where the project's version differs from this computer's, it counts as an unsaved edit.
static void adopt_presets(PanelModel *model, const PresetList *presets) {
    for (PresetId id; (id = drafts_next_unsaved(model, PRESET_NO_ID)) != PRESET_NO_ID;) {
        model_show_preset(model, preset_index_by_id(model->preset_index, id));
        drafts_revert(model);
    }
    for (size_t place = 0; place < presets->count; place++) {
        const Preset *version = presets->items[place];
        model_show_preset(model, version);
        const Preset *saved = model->drafts->saved;
        drafts_restart(model, saved, presets_are_alike(saved, version) ? saved : version);
    }
}

static void adopt(PanelModel *model, const Project *project) {
    adopt_presets(model, &project->presets);
    InstrumentState state = project->state;
    state.preset = preset_index_by_id(model->preset_index, project->home);
    model_show_preset(model, state.preset != NULL ? state.preset
                                                  : preset_index_at(model->preset_index, 0));
    instrument_state_choose(&state, model->preset);
    instrument_restore(model->instrument, &state);
    scenes_adopt(model, shared_retain(project->set), project->set_remarks.origin, state.scene);
    if (project->set != NULL && project->set_remarks.is_unsaved) {
        history_mark_unsaved(&model->set.history);
    }
    if (!project->plays_set) {
        model_choose_preset(model, instrument_state(model->instrument)->preset);
    }
}

void hosting_adopt_project(PanelModel *model) {
    Project project;
    Error error;
    if (project_parse(&project, hosted_project(model->standalone), model->preset_index, &error)) {
        adopt(model, &project);
    } else {
        model_warn(model, &error);
        model_show_preset(model, preset_index_at(model->preset_index, 0));
    }
    project_release(&project);
    standalone_follow_index(model->standalone);
    hosted_agree(model->standalone);
    model_announce(model, TOPIC_PRESET_LIST | TOPIC_PRESET | TOPIC_VALUES | TOPIC_SET);
}

static bool follow_controls(PanelModel *model) {
    bool has_changed = false;
    for (size_t control = 0; control < CONTROL_PORT_COUNT; control++) {
        const float value = hosted_control(model->standalone, control);
        has_changed |= value != model->controls[control];
        model->controls[control] = value;
    }
    const InstrumentState *state = instrument_state(model->instrument);
    const unsigned switches =
        state->are_programs_locked + 2U * state->is_dry + 4U * state->locks_to_bar;
    has_changed |= switches != model->switches;
    model->switches = switches;
    return has_changed;
}

// The host's parameters edit the chosen preset, so they show as edits do.
void hosting_follow_automation(PanelModel *model) {
    if (follow_controls(model)) {
        model_announce(model, TOPIC_VALUES);
    }
    const float *values = hosted_values(model->standalone);
    const InstrumentState *state = instrument_state(model->instrument);
    bool has_moved = false;
    for (size_t number = 0; values != NULL && number < parameter_count(model->preset->sound.chip);
         number++) {
        has_moved |= values[number] != model->preset->sound.values[number];
    }
    if (!has_moved || state->set != NULL || !model_shows(model, state->preset) ||
        model->is_comparing) {
        return;
    }
    Preset *version = preset_copy(model->preset);
    if (version != NULL) {
        memcpy(version->sound.values, values, sizeof version->sound.values);
    }
    if (version == NULL || !instrument_edit_preset(model->instrument, version, &(Error){""})) {
        shared_release(version);
        return;
    }
    drafts_add_version(model, version);
    hosted_agree(model->standalone);
    model_announce(model, TOPIC_VALUES);
}
