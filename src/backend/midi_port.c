#include "backend/midi_port.h"

#include "backend/jack_watch.h"
#include "backend/linux/alsa_watch.h"
#include "base/thread.h"

#include <string.h>

// RtMidi's own queue is unused while there is a callback.
enum { LIBRARY_QUEUE_SIZE = 16 };

// RtMidi's stamps are only the gaps between messages. On JACK this runs in a process thread, and
// the bytes come unchecked.
static void on_bytes(double gap_seconds, const unsigned char *bytes, size_t size, void *context) {
    (void)gap_seconds;
    MidiPort *port = context;
    if (!port->is_listening) {
        return;
    }
    const int64_t now_ns = clock_now_ns();
    for (size_t index = 0; index < size; index++) {
        MidiMessage message;
        if (midi_parser_feed(&port->parser, bytes[index], &message)) {
            midi_queue_write(port->queue, &message, now_ns);
        }
    }
}

// A failure clears `ok` for good, and leaves `msg` dangling, so that is never read.
static RtMidiInPtr fresh(MidiPort *port) {
    port->client->ok = true;
    return port->client;
}

// If not, libjack has deleted the client beneath RtMidi's, which can then not even be freed.
static bool is_usable(const MidiPort *port) {
    return port->system != MIDI_SYSTEM_JACK || port->jack_era == jack_era();
}

bool midi_port_create(MidiPort *port, MidiSystem system, const char *client_name) {
    if (system == MIDI_SYSTEM_ALSA && !alsa_has_sequencer()) {
        return false;
    }
    RtMidiInPtr client =
        rtmidi_in_create(system == MIDI_SYSTEM_ALSA ? RTMIDI_API_LINUX_ALSA : RTMIDI_API_UNIX_JACK,
                         client_name, LIBRARY_QUEUE_SIZE);
    if (!client->ok || client->ptr == NULL) {
        rtmidi_in_free(client);
        return false;
    }
    port->client = client;
    port->system = system;
    port->jack_era = jack_era();
    // System exclusive and the clock are wanted; active sensing is not.
    rtmidi_in_ignore_types(client, false, false, true);
    rtmidi_in_set_callback(client, on_bytes, port);
    return true;
}

void midi_port_destroy(MidiPort *port) {
    if (port->client != NULL) {
        // Freeing alone would free the callback's data while it may still be called.
        midi_port_disconnect(port);
        if (is_usable(port)) {
            rtmidi_in_free(port->client);
        }
        port->client = NULL;
    }
}

bool midi_port_source_name(MidiPort *port, unsigned index, char name[MIDI_PORT_NAME_SIZE]) {
    int size = MIDI_PORT_NAME_SIZE;
    return is_usable(port) && index < rtmidi_get_port_count(fresh(port)) && port->client->ok &&
           rtmidi_get_port_name(port->client, index, name, &size) > 0;
}

// RtMidi goes by numbers, which shift as other sources come and go.
static bool open_source(MidiPort *port, const char *source) {
    char name[MIDI_PORT_NAME_SIZE];
    for (unsigned index = 0; midi_port_source_name(port, index, name); index++) {
        if (strcmp(name, source) == 0) {
            rtmidi_open_port(fresh(port), index, MIDI_PORT_OWN_NAME);
            return port->client->ok;
        }
    }
    return false;
}

bool midi_port_connect(MidiPort *port, const char *source) {
    port->is_listening = true;
    if (source != NULL) {
        return open_source(port, source);
    }
    rtmidi_open_virtual_port(fresh(port), MIDI_PORT_OWN_NAME);
    return port->client->ok;
}

void midi_port_let_go(MidiPort *port) {
    port->is_listening = false;
    if (port->queue != NULL) {
        midi_queue_let_go(port->queue);
    }
}

void midi_port_disconnect(MidiPort *port) {
    port->is_listening = false;
    if (is_usable(port)) {
        rtmidi_close_port(fresh(port));
    }
    midi_port_let_go(port);
}
