#include "backend/midi_queue.h"

enum { SUSTAIN, SOSTENUTO, SOFT, PEDAL_COUNT, BEND = PEDAL_COUNT, PRESSURE };

// Many keyboards send it three times a second, which would keep the front end awake.
enum { ACTIVE_SENSING = 0xfe };

static const int pedal_controllers[PEDAL_COUNT] = {MIDI_CC_SUSTAIN, MIDI_CC_SOSTENUTO,
                                                   MIDI_CC_SOFT};

static void clear_keys(HeldNotes *held) {
    for (size_t word = 0; word < HELD_KEY_WORDS; word++) {
        held->keys[word] = 0;
    }
}

static void clear_controls(HeldNotes *held) {
    for (size_t control = 0; control < HELD_CONTROL_COUNT; control++) {
        held->controls[control] = 0;
    }
}

static void clear_all(HeldNotes channels[MIDI_CHANNEL_COUNT]) {
    for (size_t channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        clear_keys(&channels[channel]);
        clear_controls(&channels[channel]);
    }
}

static void follow_controller(HeldNotes *held, int controller, int value) {
    for (size_t pedal = 0; pedal < PEDAL_COUNT; pedal++) {
        if (controller == pedal_controllers[pedal]) {
            held->controls[pedal] = value;
        }
    }
    if (controller == MIDI_CC_RESET_CONTROLLERS) {
        clear_controls(held);
    }
}

static void follow(HeldNotes channels[MIDI_CHANNEL_COUNT], const MidiMessage *message) {
    HeldNotes *held = &channels[midi_channel(message)];
    const MidiType type = midi_type(message);
    const int first = message->bytes[1];
    const int second = message->bytes[2];
    if (midi_starts_note(message)) {
        held->keys[first / 32] |= 1U << (first % 32);
    } else if (midi_ends_note(message)) {
        held->keys[first / 32] &= ~(1U << (first % 32));
    } else if (midi_ends_all_notes(message)) {
        clear_keys(held);
    } else if (type == MIDI_CONTROL_CHANGE) {
        follow_controller(held, first, second);
    } else if (type == MIDI_PITCH_BEND) {
        held->controls[BEND] = (second << 7 | first) - MIDI_CENTRE_14_BIT;
    } else if (type == MIDI_CHANNEL_PRESSURE) {
        held->controls[PRESSURE] = first;
    } else if (type == MIDI_SYSTEM_RESET) {
        clear_all(channels);
    }
}

bool midi_queue_open(MidiQueue *queue) {
    *queue = (MidiQueue){0};
    return ring_open(&queue->ring, sizeof(StampedMessage), MIDI_QUEUE_CAPACITY);
}

void midi_queue_close(MidiQueue *queue) {
    ring_close(&queue->ring);
}

MidiQueue *midi_queue_claim(MidiQueue *queues) {
    for (MidiQueue *queue = queues; queue < queues + MIDI_QUEUE_COUNT; queue++) {
        if (!atomic_exchange(&queue->is_claimed, true)) {
            queue->parser = (MidiParser){0};
            return queue;
        }
    }
    return NULL;
}

void midi_queue_write(MidiQueue *queue, const MidiMessage *message, int64_t time_ns) {
    follow(queue->at_source, message);
    if (ring_write(&queue->ring, &(StampedMessage){time_ns, *message}, 1) == 0) {
        queue->needs_repair = true;
    }
}

void midi_queue_write_bytes(MidiQueue *queue, const uint8_t *bytes, size_t size, int64_t time_ns) {
    for (size_t index = 0; index < size; index++) {
        MidiMessage message;
        if (bytes[index] != ACTIVE_SENSING &&
            midi_parser_feed(&queue->parser, bytes[index], &message)) {
            midi_queue_write(queue, &message, time_ns);
        }
    }
}

void midi_queue_let_go(MidiQueue *queue) {
    clear_all(queue->at_source);
    queue->needs_repair = true;
}

void midi_queue_release(MidiQueue *queue) {
    midi_queue_let_go(queue);
    queue->is_claimed = false;
}

const StampedMessage *midi_queue_peek(MidiQueue *queue) {
    return ring_peek(&queue->ring);
}

MidiMessage midi_queue_take(MidiQueue *queue) {
    StampedMessage stamped;
    ring_read(&queue->ring, &stamped, 1);
    follow(queue->passed_on, &stamped.message);
    return stamped.message;
}

static MidiMessage control_message(int channel, size_t control, int value) {
    if (control == BEND) {
        value += MIDI_CENTRE_14_BIT;
        return midi_channel_message(MIDI_PITCH_BEND, channel, value, value >> 7);
    }
    if (control == PRESSURE) {
        return midi_channel_message(MIDI_CHANNEL_PRESSURE, channel, value, 0);
    }
    return midi_channel_message(MIDI_CONTROL_CHANGE, channel, pedal_controllers[control], value);
}

static void repair_channel(MidiQueue *queue, int channel,
                           void (*send)(void *context, const MidiMessage *message), void *context) {
    HeldNotes *source = &queue->at_source[channel];
    HeldNotes *passed = &queue->passed_on[channel];
    for (int word = 0; word < HELD_KEY_WORDS; word++) {
        unsigned hanging = passed->keys[word] & ~source->keys[word];
        passed->keys[word] &= ~hanging;
        for (; hanging != 0; hanging &= hanging - 1) {
            const int key = 32 * word + __builtin_ctz(hanging);
            const MidiMessage release = midi_channel_message(MIDI_NOTE_OFF, channel, key, 64);
            send(context, &release);
        }
    }
    for (size_t control = 0; control < HELD_CONTROL_COUNT; control++) {
        const int value = source->controls[control];
        if (atomic_exchange(&passed->controls[control], value) != value) {
            const MidiMessage message = control_message(channel, control, value);
            send(context, &message);
        }
    }
}

void midi_queue_repair(MidiQueue *queue, void (*send)(void *context, const MidiMessage *message),
                       void *context) {
    if (!queue->needs_repair) {
        return;
    }
    // A note whose release was lost may itself still be queued, so look again until none is.
    queue->needs_repair = false;
    if (ring_peek(&queue->ring) != NULL) {
        queue->needs_repair = true;
    }
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        repair_channel(queue, channel, send, context);
    }
}
