// Stamped messages from one MIDI source to the audio thread.
//
// A full queue drops messages, but never leaves a note hanging. Beside the queue, the writer keeps
// what the source is holding down; the reader compares that with what it has passed on, and makes
// up the releases that are missing. A source that vanishes is let go of in the same way.
#pragma once

#include "base/ring.h"
#include "midi/parser.h"

#define MIDI_QUEUE_CAPACITY 2048
#define MIDI_QUEUE_COUNT 56

// Three pedals, bend and pressure: what would stay stuck if its way back were lost.
enum { HELD_CONTROL_COUNT = 5, HELD_KEY_WORDS = MIDI_KEY_COUNT / 32 };

// What a player's hands and feet are holding on one channel. All zeros is nothing.
typedef struct {
    atomic_uint keys[HELD_KEY_WORDS];
    atomic_int controls[HELD_CONTROL_COUNT];
} HeldNotes;

typedef struct {
    int64_t time_ns;
    MidiMessage message;
} StampedMessage;

typedef struct {
    Ring ring;
    HeldNotes at_source[MIDI_CHANNEL_COUNT];
    HeldNotes passed_on[MIDI_CHANNEL_COUNT];
    atomic_bool needs_repair;
    atomic_bool is_claimed;
    MidiParser parser;
} MidiQueue;

bool midi_queue_open(MidiQueue *queue);
void midi_queue_close(MidiQueue *queue);

// For any thread: makes the caller the writer of one of MIDI_QUEUE_COUNT queues. NULL if all have
// a writer.
MidiQueue *midi_queue_claim(MidiQueue *queues);

// For the one writer.
void midi_queue_write(MidiQueue *queue, const MidiMessage *message, int64_t time_ns);
// The bytes may be anything, and need not end with a message.
void midi_queue_write_bytes(MidiQueue *queue, const uint8_t *bytes, size_t size, int64_t time_ns);
// The source holds nothing any more.
void midi_queue_let_go(MidiQueue *queue);
// Lets go, and gives the queue up. No write may be under way.
void midi_queue_release(MidiQueue *queue);

// The rest is for the one reader. Peeking gives NULL if the queue is empty.
const StampedMessage *midi_queue_peek(MidiQueue *queue);
// After a successful peek.
MidiMessage midi_queue_take(MidiQueue *queue);
// Sends what is needed to catch up with the source, if anything has been lost.
void midi_queue_repair(MidiQueue *queue, void (*send)(void *context, const MidiMessage *message),
                       void *context);
