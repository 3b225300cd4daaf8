#include "backend/systems.h"

#include "backend/linux/alsa_cards.h"

#include <string.h>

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
