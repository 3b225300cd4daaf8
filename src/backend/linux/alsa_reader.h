// The thread that reads the program's own client of the ALSA sequencer. It gives each sender a
// queue, and follows the sequencer's announcements, so that no sender's end leaves a key down.
#pragma once

#include "backend/midi_queue.h"

#include <alsa/asoundlib.h>
#include <pthread.h>

// The client's ports: "in", and a hidden one for what the program connects itself.
enum { ALSA_PUBLIC_PORT, ALSA_HIDDEN_PORT };
enum { ALSA_THROUGH_CLIENT = 14, ALSA_THROUGH_PORT_COUNT = 8, ALSA_ADDRESS_COUNT = 256 };

// What is known about one address as a sender.
typedef struct {
    atomic_uchar carrier; // the program's client that it has been connected to; or 0
    atomic_uchar feeds;   // a bit for each port of Midi Through that it sends to
    atomic_bool was_cut;  // from a port of the program's, since this was last cleared
    long overruns;        // its card's count, as the device manager last saw it
} AlsaSender;

typedef struct {
    snd_seq_t *sequencer;
    int client;
    MidiQueue *queues;
    AlsaSender senders[ALSA_ADDRESS_COUNT][ALSA_ADDRESS_COUNT];
    atomic_bool has_changed; // set at each announcement
    atomic_bool has_overrun; // a card has lost bytes, so the thread is to release all keys
    atomic_bool is_running;
    pthread_t thread;

    // The thread's own.
    snd_midi_event_t *decoder;
    struct {
        snd_seq_addr_t address;
        MidiQueue *queue;
    } heard[MIDI_QUEUE_COUNT];
    size_t heard_count;
} AlsaReader;

// Starts as all zeros but for the first three members.
bool alsa_reader_start(AlsaReader *reader);
// Harmless if it has not started.
void alsa_reader_stop(AlsaReader *reader);
