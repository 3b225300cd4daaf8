// What the control thread knows of the audio thread, from its snapshots.
#include "instrument/private.h"

#include <math.h>
#include <string.h>

static void follow_choices(ControlSide *control, const Snapshot *snapshot) {
    const EngineStatus *engine = &snapshot->status.engine;
    InstrumentState *state = &control->state;
    if (snapshot->command_serial < control->choice_serial) {
        return;
    }
    // The snapshot may be older than an edit that removed scenes.
    if (state->set != NULL && engine->scene < state->set->scene_count) {
        state->scene = engine->scene;
    }
    state->are_programs_locked = engine->are_programs_locked;
    state->is_dry = engine->is_dry;
    state->locks_to_bar = engine->locks_to_bar;
    memcpy(state->programs, engine->programs, sizeof state->programs);
    if (control->edit_buffer != NULL) {
        memcpy(state->values, snapshot->values, sizeof state->values);
    }
}

static void follow_playback(ControlSide *control, const Snapshot *snapshot) {
    InstrumentStatus *status = &control->status;
    if (status->is_playing && snapshot->command_serial >= control->playback_serial) {
        status->played_seconds = fmin(snapshot->status.played_seconds, status->total_seconds);
        status->is_playing = snapshot->status.is_playing;
        status->finished_count += !status->is_playing;
    }
}

static void follow_discovery(ControlSide *control, const KnobDiscovery *found) {
    LearnedControllers *learned = &control->state.learned;
    const KnobDiscovery known = control->discovery;
    ParameterName name;
    if (found->lesson == control->lesson && control->learning.text[0] != '\0') {
        name = control->learning;
        control->learning.text[0] = '\0';
    } else if (found->lesson == known.lesson && found->kind != known.kind) {
        name = learned->names[known.controller];
    } else {
        return;
    }
    control->discovery = *found;
    if (name.text[0] == '\0') {
        return; // it has been forgotten since
    }
    const KnobOptions options = learned->options[known.controller];
    learned_forget(learned, name.text);
    if (found->kind == KNOB_14_BIT) {
        learned->names[found->controller + KNOB_LOW_BYTE_DISTANCE] = (ParameterName){""};
    }
    learned->names[found->controller] = name;
    learned->options[found->controller] =
        found->lesson == known.lesson ? options : (KnobOptions){0};
    learned->options[found->controller].kind = found->kind;
    control->status.turned_controller = found->controller;
    control->status.learned_count++;
}

static void follow_knobs(ControlSide *control, const Snapshot *snapshot) {
    InstrumentStatus *status = &control->status;
    status->turn_count = snapshot->status.turn_count;
    status->turned_controller = snapshot->status.turned_controller;
    memcpy(status->shares, snapshot->status.shares, sizeof status->shares);
    follow_discovery(control, &snapshot->discovery);
}

void instrument_poll(Instrument *instrument) {
    ControlSide *control = &instrument->control;
    const Snapshot *snapshot = triple_buffer_take(&instrument->snapshots);
    if (snapshot != NULL) {
        control->status.engine = snapshot->status.engine;
        control->status.capture_count = snapshot->status.capture_count;
        control->status.captured = snapshot->status.captured;
        follow_choices(control, snapshot);
        follow_playback(control, snapshot);
        follow_knobs(control, snapshot);
    }
    garbage_collect(instrument->garbage);
}

const InstrumentState *instrument_state(const Instrument *instrument) {
    return &instrument->control.state;
}

const InstrumentStatus *instrument_status(const Instrument *instrument) {
    return &instrument->control.status;
}

const Preset *instrument_lead_preset(const Instrument *instrument) {
    const ControlSide *control = &instrument->control;
    const InstrumentState *state = &control->state;
    if (state->set != NULL) {
        return state->set->scenes[state->scene].parts[0].preset;
    }
    const PresetId id = state->programs[control->status.engine.lead_channel].preset;
    return id == PRESET_NO_ID ? state->preset : preset_index_by_id(control->preset_index, id);
}

const char *instrument_learning(const Instrument *instrument) {
    const char *name = instrument->control.learning.text;
    return name[0] == '\0' ? NULL : name;
}
