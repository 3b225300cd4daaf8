// Channel messages. docs/midi.md is the chart of what they do.
#include "engine/state.h"

// In playback, the layers hold the keys in place of the source.
typedef struct {
    EventSource source;
    ChannelGroup group;
    uint64_t strikes; // the holder that a note-on stands for, as a bit
    uint64_t lifts;   // those that a note-off does
    uint64_t owns;    // and those that the end of all notes does
} Sender;

static void note_lead(Engine *engine, int channel) {
    if (channel_group(channel) == GROUP_PLAYER && channel != MIDI_DRUM_CHANNEL) {
        engine->lead_channel = engine->channels[channel].master;
    }
}

static void press_key(Engine *engine, uint64_t holder, int channel, int key, int velocity) {
    holding_press_key(engine, holder, channel, key);
    programs_press_key(engine, holder, channel, key, velocity);
    controls_of(engine, engine->channels[channel].master)->glide_from_key = CHANNEL_NO_KEY;
    note_lead(engine, channel);
    if (channel_group(channel) == GROUP_PLAYER) {
        engine->channels[channel].velocities[key] = (uint8_t)velocity;
        engine->strike_counts[key]++;
        engine->struck_key = key;
    }
}

// One that only a pedal holds is struck and let go, so that the pedal holds it again.
static void restrike_key(Engine *engine, int channel, int key, bool is_in_part) {
    const uint64_t holders = controls_of(engine, channel)->key_holders[key];
    const int velocity = engine->channels[channel].velocities[key];
    if (velocity > 0 && holders != 0) {
        programs_press_key(engine, holders, channel, key, velocity);
    } else if (velocity > 0 && is_in_part) {
        const uint64_t finger = UINT64_C(1) << FROM_WINDOW;
        holding_press_key(engine, finger, channel, key);
        programs_press_key(engine, finger, channel, key, velocity);
        holding_lift_key(engine, finger, channel, key);
    }
}

void engine_restrike(Engine *engine) {
    bool is_in_part[MIDI_CHANNEL_COUNT][MIDI_KEY_COUNT] = {0};
    FOR_EACH_BUSY_PART (part, &engine->manager) {
        if (channel_group(part->channel) == GROUP_PLAYER) {
            for (size_t index = 0; index < part->keys.count; index++) {
                is_in_part[part->keys.list[index].channel][part->keys.list[index].key] = true;
            }
            part_cut(part);
        }
    }
    FOR_EACH_CHANNEL (channel, GROUP_PLAYER) {
        for (int key = 0; key < MIDI_KEY_COUNT; key++) {
            restrike_key(engine, channel, key, is_in_part[channel][key]);
        }
    }
}

static void set_key_pressure(Engine *engine, int channel, int key, int value) {
    FOR_EACH_VOICE (voice, &engine->manager.pool) {
        if (voice->note.note_channel == channel && voice->note.key == key) {
            voice->key_pressure_target = (float)value / MIDI_FULL;
        }
    }
}

// The omni and voicing messages end all notes too.
static void end_notes(Engine *engine, uint64_t holders, int channel, int controller) {
    holding_lift_all_keys(engine, holders, channel);
    if (controller == MIDI_CC_MONO || controller == MIDI_CC_POLY) {
        controls_of(engine, channel)->voicing =
            controller == MIDI_CC_MONO ? VOICING_MONO : VOICING_POLY;
    }
    part_manager_retire(&engine->manager, channel);
}

static void change_controller(Engine *engine, const Sender *sender, int channel, int controller,
                              int value) {
    if (controller == MIDI_CC_ALL_SOUND_OFF) {
        holding_silence(engine, channel);
    } else if (controller == MIDI_CC_RESET_CONTROLLERS) {
        holding_reset_controllers(engine, sender->source, channel);
    } else if (controller >= MIDI_CC_ALL_NOTES_OFF) {
        end_notes(engine, sender->owns, channel, controller);
    } else if (controller != MIDI_CC_LOCAL_CONTROL &&
               !holding_move_pedal(engine, sender->source, channel, controller, value)) {
        mpe_follow_rpn(engine, channel,
                       channel_set_controller(controls_of(engine, channel), controller, value));
        engine->manager.has_new_values |= controller_shapes_sound(controller);
    }
}

// Both ends reach the whole range, though there is one step fewer upward.
static float bend_of(const MidiMessage *message) {
    const int steps = message->bytes[1] + 128 * message->bytes[2] - MIDI_CENTRE_14_BIT;
    return (float)steps / (float)(steps > 0 ? MIDI_CENTRE_14_BIT - 1 : MIDI_CENTRE_14_BIT);
}

static void receive(Engine *engine, const Sender *sender, int channel, const MidiMessage *message) {
    const int first = message->bytes[1];
    const int second = message->bytes[2];
    const MidiType type = midi_type(message);
    if (midi_starts_note(message)) {
        press_key(engine, sender->strikes, channel, first, second);
    } else if (midi_ends_note(message)) {
        holding_lift_key(engine, sender->lifts, channel, first);
    } else if (type == MIDI_KEY_PRESSURE) {
        set_key_pressure(engine, channel, first, second);
    } else if (type == MIDI_CONTROL_CHANGE) {
        change_controller(engine, sender, channel, first, second);
    } else if (type == MIDI_PROGRAM_CHANGE) {
        programs_change(engine, channel, first);
        note_lead(engine, channel);
    } else if (type == MIDI_CHANNEL_PRESSURE) {
        channel_set_control(controls_of(engine, channel), CONTROL_PRESSURE,
                            (float)first / MIDI_FULL);
    } else if (type == MIDI_PITCH_BEND) {
        channel_set_control(controls_of(engine, channel), CONTROL_BEND, bend_of(message));
    }
}

static void deliver(Engine *engine, const Sender *sender, const MidiMessage *message) {
    if (message->size == 0) {
        return;
    }
    if (midi_type(message) >= MIDI_SYSTEM_EXCLUSIVE) {
        system_receive(engine, sender->group, message);
        return;
    }
    FOR_EACH_CHANNEL (channel, sender->group) {
        if (engine->channels[channel].heard_channel == midi_channel(message) &&
            !scenes_receive(engine, channel, message)) {
            receive(engine, sender, channel, message);
        }
    }
}

void engine_send_to_port(Engine *engine, int port, int layer, const MidiMessage *message) {
    const uint64_t holder = UINT64_C(1) << layer;
    const ChannelGroup group = (ChannelGroup)(GROUP_PLAYBACK + port);
    deliver(engine, &(Sender){FROM_PLAYBACK, group, holder, holder | 1, UINT64_MAX}, message);
}

void engine_send(Engine *engine, EventSource source, const MidiMessage *message) {
    const uint64_t holder = UINT64_C(1) << source;
    if (source == FROM_PLAYBACK) {
        engine_send_to_port(engine, 0, 0, message);
    } else {
        deliver(engine, &(Sender){source, GROUP_PLAYER, holder, holder, holder}, message);
    }
}
