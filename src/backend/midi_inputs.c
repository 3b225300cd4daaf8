#include "backend/midi_inputs.h"

#include "backend/linux/alsa_watch.h"
#include "backend/midi_port.h"
#include "backend/notices.h"
#include "base/numbers.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define CLIENT_NAME "pwlsynth-midi"

// A JACK client that is opened just as another program's closes can come up deaf, and a keyboard's
// arrival is a likely moment for that. So a few are opened beforehand. They are not used twice if
// that can be helped: RtMidi may still be waiting for the end of the last source's system
// exclusive.
enum { SPARE_JACK_CLIENTS = 2, MAX_INSTANCES = 64 };

typedef struct {
    MidiPort port;
    char source[MIDI_PORT_NAME_SIZE]; // empty while the port is spare
    bool is_used;                     // it has had a source
    bool is_confirmed;                // the connection has been seen to stand
} MidiInput;

typedef struct {
    char name[MIDI_PORT_NAME_SIZE];
    MidiSystem system;
    bool is_wanted;
    bool is_patched; // to the virtual port, by someone else
} MidiSource;

struct MidiInputs {
    MidiPort virtual_ports[MIDI_SYSTEM_COUNT];
    MidiInput inputs[MAX_INPUTS];
    MidiSource sources[4 * MAX_INPUTS]; // as last listed
    size_t source_count;
    AlsaWatch alsa;
    size_t alsa_patch_count;
    JackWatch *jack; // borrowed; NULL while there is no server
    char jack_client_name[32];
    Ring *notices;
};

_Static_assert(MIDI_INPUTS_QUEUE_COUNT == MIDI_SYSTEM_COUNT + MAX_INPUTS, "a queue for each port");

typedef struct {
    char text[64];
} OwnName;

// A second instance of the program has other names, and must know them.
static OwnName client_name(const MidiInputs *inputs, MidiSystem system, const MidiInput *input) {
    const char *stem = system == MIDI_SYSTEM_JACK ? inputs->jack_client_name : CLIENT_NAME;
    OwnName name;
    if (input == NULL) {
        snprintf(name.text, sizeof name.text, "%s", stem);
    } else {
        snprintf(name.text, sizeof name.text, "%s.%d", stem, (int)(input - inputs->inputs) + 1);
    }
    return name;
}

// Of an input, or with NULL of the virtual port.
static OwnName jack_port_name(const MidiInputs *inputs, const MidiInput *input) {
    OwnName name;
    snprintf(name.text, sizeof name.text, "%.48s:" MIDI_PORT_OWN_NAME,
             client_name(inputs, MIDI_SYSTEM_JACK, input).text);
    return name;
}

static void open_virtual_port(MidiInputs *inputs, MidiSystem system) {
    MidiPort *port = &inputs->virtual_ports[system];
    if (port->client == NULL &&
        midi_port_create(port, system, client_name(inputs, system, NULL).text) &&
        !midi_port_connect(port, NULL)) {
        midi_port_destroy(port);
    }
}

static MidiInput *create_input(MidiInputs *inputs, MidiSystem system) {
    for (MidiInput *input = inputs->inputs; input < inputs->inputs + MAX_INPUTS; input++) {
        if (input->port.client == NULL) {
            const OwnName name = client_name(inputs, system, input);
            input->is_used = false;
            return midi_port_create(&input->port, system, name.text) ? input : NULL;
        }
    }
    return NULL;
}

static MidiInput *find_input(MidiInputs *inputs, MidiSystem system, const char *source) {
    for (MidiInput *input = inputs->inputs; input < inputs->inputs + MAX_INPUTS; input++) {
        if (input->port.client != NULL && input->port.system == system &&
            strcmp(input->source, source) == 0) {
            return input;
        }
    }
    return NULL;
}

static size_t find_spares(MidiInputs *inputs, MidiSystem system, bool is_used, MidiInput **last) {
    size_t count = 0;
    for (MidiInput *input = inputs->inputs; input < inputs->inputs + MAX_INPUTS; input++) {
        if (input->port.client != NULL && input->port.system == system &&
            input->source[0] == '\0' && input->is_used == is_used) {
            *last = input;
            count++;
        }
    }
    return count;
}

void midi_inputs_renew_spares(MidiInputs *inputs) {
    MidiInput *spare = NULL;
    if (find_spares(inputs, MIDI_SYSTEM_JACK, false, &spare) < SPARE_JACK_CLIENTS &&
        create_input(inputs, MIDI_SYSTEM_JACK) != NULL) {
        return;
    }
    if (find_spares(inputs, MIDI_SYSTEM_JACK, true, &spare) > 0) {
        midi_port_destroy(&spare->port);
    }
}

static void close_system(MidiInputs *inputs, MidiSystem system) {
    for (MidiInput *input = inputs->inputs; input < inputs->inputs + MAX_INPUTS; input++) {
        if (input->port.client != NULL && input->port.system == system) {
            midi_port_destroy(&input->port);
            input->source[0] = '\0';
            input->is_confirmed = false;
        }
    }
    midi_port_destroy(&inputs->virtual_ports[system]);
}

MidiInputs *midi_inputs_open(MidiQueue *queues, Ring *notices) {
    MidiInputs *inputs = calloc(1, sizeof *inputs);
    if (inputs == NULL) {
        return NULL;
    }
    inputs->notices = notices;
    for (size_t system = 0; system < MIDI_SYSTEM_COUNT; system++) {
        inputs->virtual_ports[system].queue = &queues[system];
    }
    for (size_t index = 0; index < MAX_INPUTS; index++) {
        inputs->inputs[index].port.queue = &queues[MIDI_SYSTEM_COUNT + index];
    }
    return inputs;
}

void midi_inputs_drop_jack_ports(MidiInputs *inputs) {
    MidiPort *virtual_port = &inputs->virtual_ports[MIDI_SYSTEM_JACK];
    if (virtual_port->client != NULL) {
        midi_port_disconnect(virtual_port);
    }
    for (MidiInput *input = inputs->inputs; input < inputs->inputs + MAX_INPUTS; input++) {
        if (input->port.client != NULL && input->port.system == MIDI_SYSTEM_JACK) {
            midi_port_disconnect(&input->port);
        }
    }
}

void midi_inputs_close(MidiInputs *inputs) {
    close_system(inputs, MIDI_SYSTEM_ALSA);
    alsa_watch_close(&inputs->alsa);
    midi_inputs_leave_jack(inputs);
    free(inputs);
}

void midi_inputs_join_jack(MidiInputs *inputs, JackWatch *jack) {
    inputs->jack = jack;
    char *name = inputs->jack_client_name;
    snprintf(name, sizeof inputs->jack_client_name, CLIENT_NAME);
    for (int instance = 2;
         instance < MAX_INSTANCES && jack_watch_has_port(jack, jack_port_name(inputs, NULL).text);
         instance++) {
        snprintf(name, sizeof inputs->jack_client_name, CLIENT_NAME "-%d", instance);
    }
    open_virtual_port(inputs, MIDI_SYSTEM_JACK);
    jack_watch_follow(jack, jack_port_name(inputs, NULL).text);
    for (int spare = 0; spare < SPARE_JACK_CLIENTS; spare++) {
        create_input(inputs, MIDI_SYSTEM_JACK);
    }
}

void midi_inputs_leave_jack(MidiInputs *inputs) {
    close_system(inputs, MIDI_SYSTEM_JACK);
    inputs->jack = NULL;
}

// Whether a source's name contains one of the comma-separated parts, in any letter case.
static bool name_matches(const char *name, const char *parts) {
    // A name may hold a comma itself.
    if (text_contains(name, parts)) {
        return true;
    }
    while (*parts != '\0') {
        parts += strspn(parts, ", ");
        const size_t length = strcspn(parts, ",");
        char part[MIDI_PORT_NAME_SIZE];
        snprintf(part, sizeof part, "%.*s", (int)length, parts);
        if (length > 0 && text_contains(name, part)) {
            return true;
        }
        parts += length;
    }
    return false;
}

static void list_sources(MidiInputs *inputs) {
    inputs->source_count = 0;
    for (MidiSystem system = 0; system < MIDI_SYSTEM_COUNT; system++) {
        MidiPort *port = &inputs->virtual_ports[system];
        MidiSource source = {.system = system};
        for (unsigned index = 0;
             port->client != NULL && inputs->source_count < COUNT_OF(inputs->sources) &&
             midi_port_source_name(port, index, source.name);
             index++) {
            // A bridge between the two systems offers the program's own ports as sources.
            if (strstr(source.name, CLIENT_NAME) == NULL) {
                inputs->sources[inputs->source_count++] = source;
            }
        }
    }
}

// The virtual port cannot tell its sources apart, so when one leaves, it lets go of all.
static void find_patches(MidiInputs *inputs) {
    if (inputs->jack != NULL && jack_watch_take_disconnection(inputs->jack)) {
        midi_queue_let_go(inputs->virtual_ports[MIDI_SYSTEM_JACK].queue);
    }
    size_t alsa_count = 0;
    for (size_t index = 0; index < inputs->source_count; index++) {
        MidiSource *source = &inputs->sources[index];
        if (source->system == MIDI_SYSTEM_JACK) {
            source->is_patched = jack_watch_is_connected(inputs->jack, source->name,
                                                         jack_port_name(inputs, NULL).text);
        } else {
            source->is_patched = alsa_watch_is_connected(&inputs->alsa, source->name, CLIENT_NAME);
            alsa_count += source->is_patched;
        }
    }
    if (alsa_count < inputs->alsa_patch_count) {
        midi_queue_let_go(inputs->virtual_ports[MIDI_SYSTEM_ALSA].queue);
    }
    inputs->alsa_patch_count = alsa_count;
}

static void choose_sources(MidiInputs *inputs, const InputRequest *request) {
    const bool wants_none = strcasecmp(request->names, "none") == 0;
    const bool has_names =
        !wants_none && request->names[0] != '\0' && strcasecmp(request->names, "all") != 0;
    bool is_any_named = false;
    bool is_alsa_named = false;
    MidiSource *const end = inputs->sources + inputs->source_count;
    for (MidiSource *source = inputs->sources; source < end; source++) {
        source->is_wanted = has_names && name_matches(source->name, request->names);
        is_any_named |= source->is_wanted;
        is_alsa_named |= source->is_wanted && source->system == MIDI_SYSTEM_ALSA;
    }
    const bool wants_all = !wants_none && (!has_names || (request->falls_back && !is_any_named));
    // JACK's hardware ports are the sequencer's keyboards over again.
    const bool takes_alsa =
        wants_all ? inputs->virtual_ports[MIDI_SYSTEM_ALSA].client != NULL : is_alsa_named;
    for (MidiSource *source = inputs->sources; source < end; source++) {
        const bool is_double = takes_alsa && source->system == MIDI_SYSTEM_JACK &&
                               jack_watch_is_hardware(inputs->jack, source->name);
        source->is_wanted = (source->is_wanted || wants_all) && !is_double;
    }
}

static const MidiSource *source_of(const MidiInputs *inputs, const MidiInput *input) {
    for (size_t index = 0; index < inputs->source_count; index++) {
        const MidiSource *source = &inputs->sources[index];
        if (source->system == input->port.system && strcmp(source->name, input->source) == 0) {
            return source;
        }
    }
    return NULL;
}

// A JACK port stays until its spare is renewed, in a calm graph: just after a source has gone,
// libjack may be walking the client's list of ports, and crashes if one is taken off it.
static void leave_source(MidiInputs *inputs, MidiInput *input) {
    if (input->port.system == MIDI_SYSTEM_JACK) {
        jack_watch_disconnect(inputs->jack, jack_port_name(inputs, input).text);
        midi_port_let_go(&input->port);
    } else {
        midi_port_disconnect(&input->port);
    }
}

// On JACK the connection itself is looked at, which also catches a source that was replugged
// between two scans, or that was not yet ready to be connected.
static void check_input(MidiInputs *inputs, MidiInput *input) {
    const MidiSource *source = source_of(inputs, input);
    const bool stands =
        source != NULL &&
        (source->system != MIDI_SYSTEM_JACK ||
         jack_watch_is_connected(inputs->jack, source->name, jack_port_name(inputs, input).text));
    if (stands && source->is_wanted) {
        if (!input->is_confirmed) {
            notices_add(inputs->notices, false, "MIDI input connected: %s", input->source);
        }
        input->is_confirmed = true;
        input->is_used = true;
        // A source that someone has also patched to the virtual port must not play twice.
        if (source->is_patched && input->port.is_listening) {
            midi_port_let_go(&input->port);
        }
        input->port.is_listening = !source->is_patched;
        return;
    }
    leave_source(inputs, input);
    if (input->is_confirmed) {
        notices_add(inputs->notices, !stands, "MIDI input %s: %s", stands ? "closed" : "lost",
                    input->source);
    }
    input->source[0] = '\0';
    input->is_confirmed = false;
}

static void connect_source(MidiInputs *inputs, const MidiSource *source) {
    MidiInput *input = NULL;
    if (find_spares(inputs, source->system, false, &input) == 0 &&
        find_spares(inputs, source->system, true, &input) == 0) {
        input = create_input(inputs, source->system);
    }
    if (input == NULL) {
        return;
    }
    if (midi_port_connect(&input->port, source->name)) {
        memcpy(input->source, source->name, sizeof input->source);
        check_input(inputs, input);
    } else {
        leave_source(inputs, input);
    }
}

static void describe(MidiInputs *inputs, DeviceList *found) {
    found->has_midi_system = inputs->virtual_ports[MIDI_SYSTEM_ALSA].client != NULL ||
                             inputs->virtual_ports[MIDI_SYSTEM_JACK].client != NULL;
    found->input_count = min_size(inputs->source_count, MAX_INPUTS);
    memset(found->inputs, 0, sizeof found->inputs);
    for (size_t index = 0; index < found->input_count; index++) {
        const MidiSource *source = &inputs->sources[index];
        Device *port = &found->inputs[index];
        snprintf(port->name, sizeof port->name, "%.*s", DEVICE_NAME_SIZE - 1, source->name);
        port->in_use =
            find_input(inputs, source->system, source->name) != NULL || source->is_patched;
    }
}

void midi_inputs_scan(MidiInputs *inputs, const InputRequest *request, DeviceList *found) {
    open_virtual_port(inputs, MIDI_SYSTEM_ALSA);
    list_sources(inputs);
    find_patches(inputs);
    choose_sources(inputs, request);
    for (MidiInput *input = inputs->inputs; input < inputs->inputs + MAX_INPUTS; input++) {
        if (input->source[0] != '\0') {
            check_input(inputs, input);
        }
    }
    for (size_t index = 0; index < inputs->source_count; index++) {
        const MidiSource *source = &inputs->sources[index];
        if (source->is_wanted && find_input(inputs, source->system, source->name) == NULL &&
            !source->is_patched) {
            connect_source(inputs, source);
        }
    }
    describe(inputs, found);
}

bool midi_inputs_list(JackWatch *jack, DeviceList *found, Error *error) {
    MidiInputs *inputs = calloc(1, sizeof *inputs);
    if (inputs == NULL) {
        return error_set(error, "out of memory");
    }
    inputs->jack = jack;
    midi_port_create(&inputs->virtual_ports[MIDI_SYSTEM_ALSA], MIDI_SYSTEM_ALSA, "pwlsynth-list");
    if (jack != NULL) {
        midi_port_create(&inputs->virtual_ports[MIDI_SYSTEM_JACK], MIDI_SYSTEM_JACK,
                         "pwlsynth-list");
    }
    list_sources(inputs);
    describe(inputs, found);
    midi_inputs_close(inputs);
    return true;
}
