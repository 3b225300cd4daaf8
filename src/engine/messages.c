// Channel messages. docs/midi.md is the chart of what they do.
#include "engine/state.h"

static Channel *controls_of(Engine *engine, int channel) {
    return &engine->manager.context.channels[channel];
}

static void press_key(Engine *engine, int channel, int key, int velocity) {
    KeyState *state = &engine->channels[channel].keys[key];
    if (state->frame != engine->frame) {
        state->owes_release = state->is_down;
    }
    state->is_down = true;
    state->frame = engine->frame;
    programs_press_key(engine, channel, key, velocity);
    controls_of(engine, engine->channels[channel].master)->glide_from_key = CHANNEL_NO_KEY;
}

static void lift_in_parts(Engine *engine, int channel, int key) {
    FOR_EACH_BUSY_PART (part, &engine->manager) {
        part_lift_key(part, channel, key);
    }
}

// Where a file repeats a key with no gap, the new note's start often comes before the old one's
// end. That end is meant for the old note, which the new one has replaced already.
static void lift_key(Engine *engine, int channel, int key) {
    KeyState *state = &engine->channels[channel].keys[key];
    const bool is_for_old_note = state->owes_release && state->frame == engine->frame;
    state->owes_release = false;
    if (!is_for_old_note) {
        state->is_down = false;
        lift_in_parts(engine, channel, key);
    }
}

static void forget_keys(Engine *engine, int channel) {
    for (int other = 0; other < MIDI_CHANNEL_COUNT; other++) {
        ChannelState *state = &engine->channels[other];
        for (int key = 0; (other == channel || state->master == channel) && key < MIDI_KEY_COUNT;
             key++) {
            state->keys[key] = (KeyState){0};
        }
    }
}

static void lift_all_keys(Engine *engine, int channel) {
    forget_keys(engine, channel);
    lift_in_parts(engine, channel, PART_ALL_KEYS);
}

// `key` may be PART_ALL_KEYS.
static void set_key_pressure(Engine *engine, int channel, int key, int value) {
    FOR_EACH_VOICE (voice, &engine->manager.pool) {
        if (voice->note.note_channel == channel &&
            (key == PART_ALL_KEYS || voice->note.key == key)) {
            voice->key_pressure_target = (float)value / 127;
        }
    }
}

static void follow_pedals(Engine *engine, int channel, bool had_sostenuto) {
    const bool has_sostenuto = channel_is_on(controls_of(engine, channel), MIDI_CC_SOSTENUTO);
    FOR_EACH_BUSY_PART (part, &engine->manager) {
        if (part->channel != channel) {
            continue;
        }
        if (has_sostenuto != had_sostenuto) {
            part_set_sostenuto(part, has_sostenuto);
        }
        part_review(part);
    }
}

// An MPE master speaks for its members.
static void reset_controllers(Engine *engine, int channel) {
    for (int other = 0; other < MIDI_CHANNEL_COUNT; other++) {
        if (other == channel || engine->channels[other].master == channel) {
            channel_reset_controllers(controls_of(engine, other));
            set_key_pressure(engine, other, PART_ALL_KEYS, 0);
        }
    }
}

static void change_mode(Engine *engine, int channel, int controller) {
    Channel *controls = controls_of(engine, channel);
    if (controller == MIDI_CC_ALL_SOUND_OFF) {
        forget_keys(engine, channel);
        part_manager_silence(&engine->manager, channel);
        lift_in_parts(engine, channel, PART_ALL_KEYS);
    } else if (controller == MIDI_CC_RESET_CONTROLLERS) {
        reset_controllers(engine, channel);
    } else if (controller != MIDI_CC_LOCAL_CONTROL) {
        // The omni and voicing messages end all notes too.
        lift_all_keys(engine, channel);
        part_manager_retire(&engine->manager, channel);
        if (controller == MIDI_CC_MONO || controller == MIDI_CC_POLY) {
            controls->voicing = controller == MIDI_CC_MONO ? VOICING_MONO : VOICING_POLY;
        }
    }
}

static void change_controller(Engine *engine, int channel, int controller, int value) {
    Channel *controls = controls_of(engine, channel);
    const bool had_sostenuto = channel_is_on(controls, MIDI_CC_SOSTENUTO);
    const bool is_mode = controller >= MIDI_CC_ALL_SOUND_OFF;
    if (is_mode) {
        change_mode(engine, channel, controller);
    } else {
        mpe_follow_rpn(engine, channel, channel_set_controller(controls, controller, value));
    }
    if (is_mode || controller == MIDI_CC_SUSTAIN || controller == MIDI_CC_SOSTENUTO) {
        follow_pedals(engine, channel, had_sostenuto);
    }
}

// Both ends reach the whole range, though there is one step fewer upward.
static float bend_of(const MidiMessage *message) {
    const int steps = message->bytes[1] + 128 * message->bytes[2] - MIDI_CENTRE_14_BIT;
    return (float)steps / (float)(steps > 0 ? MIDI_CENTRE_14_BIT - 1 : MIDI_CENTRE_14_BIT);
}

static void receive_channel_message(Engine *engine, const MidiMessage *message) {
    const int channel = midi_channel(message);
    const int first = message->bytes[1];
    const int second = message->bytes[2];
    const MidiType type = midi_type(message);
    if (type == MIDI_NOTE_ON && second > 0) {
        press_key(engine, channel, first, second);
    } else if (type == MIDI_NOTE_ON || type == MIDI_NOTE_OFF) {
        lift_key(engine, channel, first);
    } else if (type == MIDI_KEY_PRESSURE) {
        set_key_pressure(engine, channel, first, second);
    } else if (type == MIDI_CONTROL_CHANGE) {
        change_controller(engine, channel, first, second);
    } else if (type == MIDI_PROGRAM_CHANGE) {
        programs_change(engine, channel, first);
    } else if (type == MIDI_CHANNEL_PRESSURE) {
        channel_set_control(controls_of(engine, channel), CONTROL_PRESSURE, (float)first / 127);
    } else if (type == MIDI_PITCH_BEND) {
        channel_set_control(controls_of(engine, channel), CONTROL_BEND, bend_of(message));
    }
}

void engine_send(Engine *engine, const MidiMessage *message) {
    if (message->size == 0) {
        return;
    }
    if (midi_type(message) >= MIDI_SYSTEM_EXCLUSIVE) {
        system_receive(engine, message);
    } else if (!scenes_receive(engine, message)) {
        receive_channel_message(engine, message);
    }
}

void engine_send_live(Engine *engine, const MidiMessage *message) {
    engine_send(engine, message);
    if (message->size > 0 && midi_type(message) == MIDI_NOTE_ON) {
        engine->channels[midi_channel(message)].keys[message->bytes[1]].owes_release = false;
    }
}

void engine_release_all(Engine *engine) {
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        forget_keys(engine, channel);
        channel_set_controller(controls_of(engine, channel), MIDI_CC_SUSTAIN, 0);
        channel_set_controller(controls_of(engine, channel), MIDI_CC_SOSTENUTO, 0);
    }
    FOR_EACH_BUSY_PART (part, &engine->manager) {
        part_release_all(part);
    }
}

void engine_panic(Engine *engine) {
    engine_release_all(engine);
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        part_manager_silence(&engine->manager, channel);
        channel_reset_controllers(controls_of(engine, channel));
    }
}
