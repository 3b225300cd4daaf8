#include "backend/midi_inputs.h"

#include "backend/notices.h"
#include "base/numbers.h"
#include "base/text.h"

#include <string.h>

// Each takes a thread, and one of the 32 queues that all of the machine's programs share.
enum { MAX_RTMIDI_INPUTS = 8 };

static void list_sources(const Systems *systems, MidiSources *sources) {
    sources->count = 0;
    if (systems->alsa != NULL) {
        alsa_midi_list(systems->alsa, sources);
    }
    if (systems->jack != NULL) {
        jack_midi_list(jack_midi(systems->jack), sources);
    }
}

static bool is_same(const MidiSource *one, const MidiSource *other) {
    return one->system == other->system && strcmp(one->name, other->name) == 0;
}

static const MidiInput *input_of(const MidiInputs *inputs, const MidiSource *source) {
    for (size_t index = 0; index < inputs->input_count; index++) {
        if (is_same(&inputs->inputs[index].source, source)) {
            return &inputs->inputs[index];
        }
    }
    return NULL;
}

static const MidiSource *source_of(const MidiSources *sources, const MidiInput *input) {
    for (size_t index = 0; index < sources->count; index++) {
        if (is_same(&sources->items[index], &input->source)) {
            return &sources->items[index];
        }
    }
    return NULL;
}

static void disconnect(MidiInputs *inputs, MidiInput *input) {
    const Systems *systems = inputs->systems;
    rtmidi_input_close(&input->rtmidi);
    if (input->source.system == SYSTEM_ALSA) {
        alsa_midi_disconnect(systems->alsa, &input->source);
    } else if (systems->jack != NULL) {
        jack_midi_disconnect(jack_midi(systems->jack), input->source.name);
    }
    input->is_connected = false;
}

static bool connect_keyboard(MidiInputs *inputs, MidiInput *input) {
    size_t open_count = 0;
    for (size_t index = 0; index < inputs->input_count; index++) {
        open_count += inputs->inputs[index].rtmidi.client != NULL;
    }
    char name[32];
    snprintf(name, sizeof name, MIDI_CLIENT_NAME ".%u", ++inputs->rtmidi_serial);
    AlsaMidi *alsa = inputs->systems->alsa;
    if (open_count < MAX_RTMIDI_INPUTS &&
        rtmidi_input_open(&input->rtmidi, name, inputs->systems->queues) &&
        alsa_midi_hand_over(alsa, &input->source, name) &&
        rtmidi_input_connect(&input->rtmidi, input->source.name) &&
        alsa_midi_is_connected(alsa, &input->source)) {
        return true;
    }
    disconnect(inputs, input);
    return false;
}

static bool connect_source(MidiInputs *inputs, MidiInput *input) {
    const MidiSource *source = &input->source;
    if (source->system == SYSTEM_JACK) {
        return jack_midi_connect(jack_midi(inputs->systems->jack), source->name);
    }
    Error error;
    if ((source->is_hardware && !input->was_refused && connect_keyboard(inputs, input)) ||
        alsa_midi_connect(inputs->systems->alsa, source, &error)) {
        return true;
    }
    if (!input->was_refused) {
        notices_add(inputs->notices, true, "cannot connect the MIDI input %s: %s", source->name,
                    error.message);
    }
    input->was_refused = true;
    return false;
}

// The connection itself is looked at, which also catches a replug between two scans.
static bool stands(MidiInputs *inputs, MidiInput *input) {
    const Systems *systems = inputs->systems;
    if (input->source.system == SYSTEM_JACK) {
        return jack_midi_is_connected(jack_midi(systems->jack), input->source.name);
    }
    return alsa_midi_is_connected(systems->alsa, &input->source);
}

// False if the input has ended.
static bool keep(MidiInputs *inputs, MidiInput *input, const MidiSource *source) {
    const bool is_lost = source == NULL || (input->is_connected && !stands(inputs, input));
    if (!is_lost && source->is_wanted) {
        input->source = *source;
        return true;
    }
    disconnect(inputs, input);
    if (input->is_announced) {
        notices_add(inputs->notices, is_lost, "MIDI input %s: %s", is_lost ? "lost" : "closed",
                    input->source.name);
    }
    return false;
}

static void add_inputs(MidiInputs *inputs, const MidiSources *sources) {
    size_t left_out_count = 0;
    for (const MidiSource *source = sources->items; source < sources->items + sources->count;
         source++) {
        if (!source->is_wanted || input_of(inputs, source) != NULL) {
            continue;
        }
        if (inputs->input_count < MAX_MIDI_INPUTS) {
            inputs->inputs[inputs->input_count++] = (MidiInput){.source = *source};
        } else if (++left_out_count > inputs->left_out_count) {
            notices_add(inputs->notices, true,
                        "the MIDI input %s is left out, as %d are in use; choose some with --midi",
                        source->name, MAX_MIDI_INPUTS);
        }
    }
    inputs->left_out_count = left_out_count;
}

static void bring_in(MidiInputs *inputs, MidiInput *input) {
    // Only closing RtMidi makes sure that it holds no note-on whose note-off has been lost.
    if (input->source.is_relayed || (input->rtmidi.client != NULL &&
                                     alsa_midi_has_gap(inputs->systems->alsa, &input->source))) {
        disconnect(inputs, input);
    }
    if (!input->source.is_relayed && !input->is_connected) {
        input->is_connected = connect_source(inputs, input);
    }
    if (!input->is_announced && (input->is_connected || input->source.is_relayed)) {
        notices_add(inputs->notices, false, "MIDI input connected: %s", input->source.name);
        input->is_announced = true;
    }
}

// Only if none of them can be had: else those that can would be heard twice.
static bool keyboards_are_busy(const MidiInputs *inputs) {
    bool is_any_refused = false;
    for (const MidiInput *input = inputs->inputs; input < inputs->inputs + inputs->input_count;
         input++) {
        if (input->source.system == SYSTEM_ALSA && input->source.is_hardware) {
            if (input->is_connected) {
                return false;
            }
            is_any_refused |= input->was_refused;
        }
    }
    return is_any_refused;
}

static void describe(const Systems *systems, const MidiSources *sources, DeviceList *devices) {
    devices->has_midi_system = systems->alsa != NULL || systems->jack != NULL;
    devices->input_count = min_size(sources->count, MAX_DEVICES);
    memset(devices->inputs, 0, sizeof devices->inputs);
    for (size_t index = 0; index < devices->input_count; index++) {
        const MidiSource *source = &sources->items[index];
        Device *device = &devices->inputs[index];
        utf8_copy_printable(device->name, sizeof device->name, source->name, strlen(source->name));
        device->system = source->system;
    }
}

void midi_inputs_scan(MidiInputs *inputs, const InputRequest *request, DeviceList *devices) {
    MidiSources sources;
    list_sources(inputs->systems, &sources);
    midi_choose(&sources, request, inputs->systems->alsa, keyboards_are_busy(inputs));
    for (size_t index = inputs->input_count; index-- > 0;) {
        MidiInput *input = &inputs->inputs[index];
        if (!keep(inputs, input, source_of(&sources, input))) {
            *input = inputs->inputs[--inputs->input_count];
        }
    }
    add_inputs(inputs, &sources);
    for (size_t index = 0; index < inputs->input_count; index++) {
        bring_in(inputs, &inputs->inputs[index]);
    }
    describe(inputs->systems, &sources, devices);
    for (size_t index = 0; index < devices->input_count; index++) {
        const MidiInput *input = input_of(inputs, &sources.items[index]);
        devices->inputs[index].in_use = sources.items[index].is_patched || input != NULL;
    }
}

// The other connections go with their clients.
void midi_inputs_close(MidiInputs *inputs) {
    for (size_t index = 0; index < inputs->input_count; index++) {
        rtmidi_input_close(&inputs->inputs[index].rtmidi);
    }
}

void midi_inputs_list(const Systems *systems, DeviceList *devices) {
    MidiSources sources;
    list_sources(systems, &sources);
    describe(systems, &sources, devices);
}
