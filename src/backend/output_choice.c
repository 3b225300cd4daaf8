#include "backend/output_choice.h"

#include "backend/linux/alsa_cards.h"
#include "backend/portaudio_stream.h"
#include "backend/pulse_stream.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>

static Stream *open_desktop_default(OutputChoice *choice, Error *error) {
    Stream *stream = portaudio_stream_open("pulse", &choice->request, error);
    if (stream != NULL) {
        return stream;
    }
    stream = pulse_stream_open("", &choice->request, error);
    if (stream != NULL && !alsa_has_pulse_plugin()) {
        error_set(&choice->advice, "ALSA's plug-in for the desktop's sound server is missing, so "
                                   "libpulse plays in its place; install libasound2-plugins");
    }
    return stream;
}

static bool try_device(OutputChoice *choice, const Device *device, bool is_return) {
    Error error;
    if (device->system == SYSTEM_JACK) {
        choice->stream = jack_stream_open(choice->systems->jack, is_return ? NULL : device->id,
                                          choice->request.source, &error);
    } else if (device->system == SYSTEM_ALSA) {
        choice->stream = portaudio_stream_open(device->id, &choice->request, &error);
    } else if (device->id[0] == '\0') {
        choice->stream = open_desktop_default(choice, &error);
    } else {
        choice->stream = pulse_stream_open(device->id, &choice->request, &error);
    }
    if (choice->stream != NULL) {
        choice->device = *device;
    } else if (choice->error.message[0] == '\0') {
        error_set(&choice->error, "cannot open the sound output \"%s\": %s", device->name,
                  error.message);
    }
    return choice->stream != NULL;
}

static bool try_server(OutputChoice *choice, System system) {
    const Device *device = devices_find_output(choice->devices, &(Device){.system = system});
    return device != NULL && try_device(choice, device, false);
}

// A name that is not listed, such as "default" or "plughw:1".
static bool try_alsa_name(OutputChoice *choice, const char *name) {
    Device device = {.system = SYSTEM_ALSA};
    snprintf(device.name, sizeof device.name, "%s", name);
    snprintf(device.id, sizeof device.id, "%s", name);
    return alsa_knows(name) && try_device(choice, &device, false);
}

static bool is_whole_name(const Device *device, const char *name) {
    char lasting[DEVICE_NAME_SIZE];
    device_lasting_name(device->name, lasting);
    return text_same_name(device->name, name) || text_same_name(lasting, name) ||
           strcmp(device->id, name) == 0;
}

// Only the first system that has a match is tried: a card that fails on a sound server is not to be
// taken from that server. Nor is one that is plugged in later, which the server is about to list.
static bool try_matches(OutputChoice *choice, const char *name, bool takes_part, bool *has_match) {
    const DeviceList *devices = choice->devices;
    const bool leaves_cards = takes_part && choice->is_retry && choice->systems->pulse != NULL;
    const Device *first = NULL;
    for (const Device *device = devices->outputs; device < devices->outputs + devices->output_count;
         device++) {
        const bool matches =
            takes_part ? text_contains(device->name, name) ||
                             (device->system == SYSTEM_PULSE && text_contains(device->id, name))
                       : is_whole_name(device, name);
        if (matches && (first == NULL || first->system == device->system) &&
            !(leaves_cards && device->system == SYSTEM_ALSA)) {
            first = first == NULL ? device : first;
            *has_match = true;
            if (try_device(choice, device, false)) {
                return true;
            }
        }
    }
    return false;
}

bool output_choose_named(OutputChoice *choice, const char *name) {
    bool has_match = false;
    if (try_matches(choice, name, false, &has_match) || has_match) {
        return choice->stream != NULL;
    }
    if (text_same_name(name, "default") || text_same_name(name, "pulse") ||
        text_same_name(name, "pipewire")) {
        return choice->systems->pulse != NULL ? try_server(choice, SYSTEM_PULSE)
                                              : try_alsa_name(choice, name);
    }
    // ALSA's own way to JACK is slower, and names the ports differently.
    return try_matches(choice, name, true, &has_match) ||
           (!has_match && !text_same_name(name, JACK_DEFAULT_NAME) && try_alsa_name(choice, name));
}

bool output_choose_jack(OutputChoice *choice) {
    return try_server(choice, SYSTEM_JACK);
}

bool output_choose_best(OutputChoice *choice) {
    bool has_match = false;
    return output_choose_jack(choice) || try_server(choice, SYSTEM_PULSE) ||
           try_alsa_name(choice, "default") || try_matches(choice, "", true, &has_match);
}

bool output_choose_again(OutputChoice *choice, const Device *device) {
    const Device *listed = devices_find_output(choice->devices, device);
    if (listed != NULL) {
        return try_device(choice, listed, true);
    }
    return device->system == SYSTEM_ALSA && try_alsa_name(choice, device->id);
}
