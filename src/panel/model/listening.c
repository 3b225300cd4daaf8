#include "panel/model/listening.h"

#include "panel/model/editing.h"
#include "panel/model/parts.h"
#include "panel/model/scenes.h"

static unsigned capture_for(Listening listening) {
    switch (listening) {
    case LISTEN_NONE:
        return 0;
    case LISTEN_NEXT:
    case LISTEN_PREVIOUS:
        return CAPTURE_KEY | CAPTURE_PEDAL;
    case LISTEN_SCENE:
        return CAPTURE_KEY | CAPTURE_PROGRAM;
    default:
        return CAPTURE_KEY;
    }
}

void listening_toggle(PanelModel *model, Listening listening) {
    model->listening = listening == model->listening ? LISTEN_NONE : listening;
    instrument_post(model->instrument,
                    (Event){EVENT_CAPTURE, .number = capture_for(model->listening)});
    model_announce(model, TOPIC_SET | TOPIC_VALUES);
}

void listening_stop(PanelModel *model) {
    if (model->listening != LISTEN_NONE) {
        listening_toggle(model, LISTEN_NONE);
    }
}

static void unset(int *use, int number) {
    *use = *use == number ? SET_UNUSED : *use;
}

static SceneSwitch *switch_of(Set *set, Listening listening) {
    return listening == LISTEN_NEXT ? &set->next : &set->previous;
}

// A key or a pedal has one job, so it gives up any other.
static void assign(PanelModel *model, Listening listening, const MidiMessage *message) {
    const int number = message->bytes[1];
    Set draft = *scenes_set(model);
    if (midi_type(message) == MIDI_CONTROL_CHANGE) {
        unset(&draft.next.controller, number);
        unset(&draft.previous.controller, number);
        switch_of(&draft, listening)->controller = number;
        const ParameterName knob = instrument_state(model->instrument)->learned.names[number];
        if (knob.text[0] != '\0') {
            instrument_forget(model->instrument, knob.text);
        }
    } else if (midi_starts_note(message)) {
        unset(&draft.next.key, number);
        unset(&draft.previous.key, number);
        for (size_t scene = 0; scene < draft.scene_count; scene++) {
            unset(&draft.scenes[scene].key, number);
        }
        *(listening == LISTEN_SCENE ? &draft.scenes[model->set.scene].key
                                    : &switch_of(&draft, listening)->key) = number;
    }
    if (draft.control_channel != midi_channel(message)) {
        draft.control_channel = SET_ANY_CHANNEL;
    }
    scenes_commit(model, &draft);
    if (midi_type(message) == MIDI_PROGRAM_CHANGE) {
        scenes_set_program(model, number);
    }
}

void listening_clear(PanelModel *model, Listening listening) {
    Set draft = *scenes_set(model);
    if (listening == LISTEN_SCENE) {
        draft.scenes[model->set.scene].key = SET_UNUSED;
    } else {
        *switch_of(&draft, listening) = (SceneSwitch){SET_UNUSED, SET_UNUSED};
    }
    editing_end_gesture(model);
    scenes_commit(model, &draft);
    editing_end_gesture(model);
}

// What it was to set may have gone meanwhile.
static void take(PanelModel *model, Listening listening, const MidiMessage *message) {
    if (listening == LISTEN_DRUM_KEY) {
        if (model->drum != NO_DRUM) {
            editing_move_drum(model, message->bytes[1]);
        }
    } else if (scenes_set(model) == NULL) {
        return;
    } else if (listening == LISTEN_LOW_KEY || listening == LISTEN_HIGH_KEY) {
        parts_move_edge(model, model->set.part, listening == LISTEN_LOW_KEY ? EDGE_LOW : EDGE_HIGH,
                        message->bytes[1]);
    } else {
        assign(model, listening, message);
    }
}

void listening_follow_instrument(PanelModel *model) {
    const InstrumentStatus *status = instrument_status(model->instrument);
    const bool is_new = status->capture_count != model->capture_count;
    const Listening listening = model->listening;
    model->capture_count = status->capture_count;
    if (is_new && (capture_of(&status->captured) & capture_for(listening)) != 0) {
        listening_stop(model);
        editing_end_gesture(model);
        take(model, listening, &status->captured);
        editing_end_gesture(model);
    }
}
