#include "backend/jack_midi.h"

#include "base/numbers.h"
#include "base/text.h"
#include "base/thread.h"

#include <jack/midiport.h>
#include <stdio.h>
#include <string.h>

// A connection that is said to be gone may still deliver in the next cycle.
enum { LET_GO_CYCLES = 2, MAX_INSTANCES = 64 };

static JackInput *add_input(JackMidi *midi, const char *name) {
    MidiQueue *queue =
        midi->input_count < COUNT_OF(midi->inputs) ? midi_queue_claim(midi->queues) : NULL;
    if (queue == NULL) {
        return NULL;
    }
    JackInput *input = &midi->inputs[midi->input_count];
    input->queue = queue;
    input->port =
        jack_port_register(midi->client, name, JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0);
    if (input->port == NULL) {
        midi_queue_release(queue);
        return NULL;
    }
    midi->input_count++;
    return input;
}

// "in" also answers to the name that it has on ALSA, with a number for a second instance.
bool jack_midi_open(JackMidi *midi, jack_client_t *client, MidiQueue *queues) {
    midi->client = client;
    midi->queues = queues;
    if (queues == NULL) {
        return true;
    }
    char alias[32] = MIDI_CLIENT_NAME ":in";
    for (int number = 2; number < MAX_INSTANCES && jack_port_by_name(client, alias); number++) {
        snprintf(alias, sizeof alias, MIDI_CLIENT_NAME "-%d:in", number);
    }
    const JackInput *input = add_input(midi, "in");
    if (input != NULL) {
        jack_port_set_alias(input->port, alias);
    }
    return input != NULL;
}

void jack_midi_close(JackMidi *midi) {
    for (size_t index = 0; index < midi->input_count; index++) {
        midi_queue_release(midi->inputs[index].queue);
    }
}

static bool is_bridged(const jack_port_t *port, const char *name) {
    return (jack_port_flags(port) & JackPortIsPhysical) != 0 ||
           text_after(name, "Midi-Bridge:") != NULL || text_after(name, "a2j:") != NULL;
}

void jack_midi_list(const JackMidi *midi, MidiSources *sources) {
    const char **names =
        jack_get_ports(midi->client, NULL, JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput);
    for (size_t index = 0; names != NULL && names[index] != NULL; index++) {
        const char *name = names[index];
        const jack_port_t *port = jack_port_by_name(midi->client, name);
        // A bridge may offer the program's own ALSA ports as sources.
        if (port != NULL && strstr(name, MIDI_CLIENT_NAME) == NULL &&
            sources->count < MAX_MIDI_SOURCES) {
            MidiSource *source = &sources->items[sources->count++];
            *source = (MidiSource){.system = SYSTEM_JACK, .is_hardware = is_bridged(port, name)};
            source->is_patched =
                midi->input_count > 0 && jack_port_connected_to(midi->inputs[0].port, name) != 0;
            snprintf(source->name, sizeof source->name, "%s", name);
        }
    }
    jack_free((void *)names);
}

static JackInput *input_of(JackMidi *midi, const char *source) {
    for (size_t index = 1; index < midi->input_count; index++) {
        if (strcmp(midi->inputs[index].source, source) == 0) {
            return &midi->inputs[index];
        }
    }
    return NULL;
}

bool jack_midi_connect(JackMidi *midi, const char *source) {
    JackInput *input = input_of(midi, source);
    if (input == NULL && (input = input_of(midi, "")) == NULL) {
        char name[32];
        snprintf(name, sizeof name, "auto_%zu", (size_t)midi->input_count);
        input = add_input(midi, name);
    }
    // The last source's notes go first.
    if (input == NULL || input->cycles_to_let_go > 0) {
        return false;
    }
    snprintf(input->source, sizeof input->source, "%s", source);
    jack_connect(midi->client, source, jack_port_name(input->port));
    return jack_port_connected_to(input->port, source) != 0;
}

bool jack_midi_is_connected(JackMidi *midi, const char *source) {
    const JackInput *input = input_of(midi, source);
    return input != NULL && jack_port_connected_to(input->port, source) != 0;
}

void jack_midi_disconnect(JackMidi *midi, const char *source) {
    JackInput *input = input_of(midi, source);
    if (input != NULL) {
        jack_port_disconnect(midi->client, input->port);
        input->cycles_to_let_go = LET_GO_CYCLES;
        input->source[0] = '\0';
    }
}

void jack_midi_let_go(JackMidi *midi, const jack_port_t *port) {
    for (size_t index = 0; index < midi->input_count; index++) {
        if (port == NULL || midi->inputs[index].port == port) {
            midi->inputs[index].cycles_to_let_go = LET_GO_CYCLES;
        }
    }
}

void jack_midi_read(JackMidi *midi, jack_nframes_t frame_count, uint32_t rate_hz,
                    int64_t start_ns) {
    for (size_t index = 0; index < midi->input_count; index++) {
        JackInput *input = &midi->inputs[index];
        void *buffer = jack_port_get_buffer(input->port, frame_count);
        const uint32_t event_count = buffer != NULL ? jack_midi_get_event_count(buffer) : 0;
        jack_midi_event_t event;
        for (uint32_t number = 0;
             number < event_count && jack_midi_event_get(&event, buffer, number) == 0; number++) {
            // Rounded up, since the way back to a frame rounds down.
            const int64_t offset_ns = (event.time * NS_PER_SECOND + rate_hz - 1) / rate_hz;
            midi_queue_write_bytes(input->queue, event.buffer, event.size, start_ns + offset_ns);
        }
        const bool has_lost = buffer != NULL && jack_midi_get_lost_event_count(buffer) > 0;
        if ((input->cycles_to_let_go > 0 && --input->cycles_to_let_go == 0) || has_lost) {
            midi_queue_let_go(input->queue);
        }
    }
}
