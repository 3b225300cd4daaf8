// The MIDI ports of the JACK client: "in" for others to patch to, and one for each source that the
// program connects itself, so that a source that vanishes takes only its own notes with it.
#pragma once

#include "backend/midi_queue.h"
#include "backend/midi_source.h"

#include <jack/jack.h>

typedef struct {
    jack_port_t *port;
    MidiQueue *queue;
    atomic_int cycles_to_let_go; // 0 if that is not due
    char source[DEVICE_ID_SIZE]; // empty if it has none
} JackInput;

// A port is used again but never removed: libjack crashes if one goes while it walks their list.
typedef struct {
    jack_client_t *client;
    MidiQueue *queues;
    JackInput inputs[1 + MAX_MIDI_INPUTS]; // the first is "in"
    atomic_size_t input_count;
} JackMidi;

// With NULL for `queues` it makes no port, and can only list.
bool jack_midi_open(JackMidi *midi, jack_client_t *client, MidiQueue *queues);
// After the client has been closed.
void jack_midi_close(JackMidi *midi);

void jack_midi_list(const JackMidi *midi, MidiSources *sources);
// False until the connection stands. A source whose program is still starting refuses it.
bool jack_midi_connect(JackMidi *midi, const char *source);
bool jack_midi_is_connected(JackMidi *midi, const char *source);
void jack_midi_disconnect(JackMidi *midi, const char *source);

// For any thread: what has come in by this port will not be released by its source. NULL is all.
void jack_midi_let_go(JackMidi *midi, const jack_port_t *port);
// For the process thread. Stamps each message with the time of its frame, from `start_ns` on.
void jack_midi_read(JackMidi *midi, jack_nframes_t frame_count, uint32_t rate_hz, int64_t start_ns);
