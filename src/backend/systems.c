#include "backend/systems.h"

#include "backend/linux/alsa_cards.h"

#include <stdlib.h>
#include <string.h>

// A stream through one of ALSA's plug-ins is otherwise named after that. PipeWire shows no alias
// that is given to a port, but makes one of its own from the nickname.
void systems_set_names(void) {
    setenv("PULSE_PROP_OVERRIDE", "application.name=pwlsynth", 0);
    setenv("PIPEWIRE_PROPS", "{ node.nick = " MIDI_CLIENT_NAME " }", 0);
}

void systems_connect(Systems *systems) {
    alsa_be_quiet();
    if (systems->jack == NULL) {
        systems->jack = jack_open(systems->queues, &systems->jack_links);
    }
    if (systems->pulse == NULL) {
        systems->pulse = pulse_server_open();
    }
    if (systems->alsa == NULL) {
        systems->obstacle = (Error){""};
        systems->alsa = alsa_midi_open(systems->queues, &systems->obstacle);
    }
}

bool systems_follow(Systems *systems) {
    if (systems->pulse != NULL && !pulse_server_follow(systems->pulse)) {
        pulse_server_close(systems->pulse);
        systems->pulse = NULL;
    }
    const bool jack_has_changed = systems->jack != NULL && jack_follow(systems->jack);
    return (systems->alsa != NULL && alsa_midi_take_change(systems->alsa)) || jack_has_changed;
}

void systems_leave_jack(Systems *systems) {
    if (systems->jack != NULL) {
        jack_close(systems->jack);
        systems->jack = NULL;
    }
}

void systems_close(Systems *systems) {
    if (systems->alsa != NULL) {
        alsa_midi_close(systems->alsa);
    }
    if (systems->pulse != NULL) {
        pulse_server_close(systems->pulse);
    }
    systems_leave_jack(systems);
}

void systems_list_outputs(const Systems *systems, DeviceList *devices) {
    memset(devices->outputs, 0, sizeof devices->outputs);
    devices->output_count = 0;
    devices->obstacle = systems->obstacle;
    if (systems->jack != NULL) {
        jack_list_outputs(systems->jack, devices);
    }
    if (systems->pulse != NULL) {
        pulse_server_list_outputs(systems->pulse, devices);
    }
    alsa_list_outputs(devices);
}
