#include "backend/devices.h"

#include "backend/midi_inputs.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>

void survey_devices(DeviceList *devices) {
    Systems systems = {0};
    *devices = (DeviceList){0};
    systems_connect(&systems);
    systems_list_outputs(&systems, devices);
    midi_inputs_list(&systems, devices);
    systems_close(&systems);
}

static const Device *output_named(const DeviceList *devices, const char *name) {
    for (size_t index = 0; index < devices->output_count; index++) {
        if (strcmp(devices->outputs[index].name, name) == 0) {
            return &devices->outputs[index];
        }
    }
    return NULL;
}

void devices_add_output(DeviceList *devices, System system, const char *name, const char *id) {
    enum { NUMBER_SIZE = 16 };
    Device device = {.system = system};
    utf8_copy_printable(device.name, sizeof device.name - NUMBER_SIZE, name, strlen(name));
    snprintf(device.id, sizeof device.id, "%s", id);
    const Device *namesake = output_named(devices, device.name);
    if (devices->output_count == MAX_DEVICES || (namesake != NULL && namesake->system != system)) {
        return;
    }
    char *end = device.name + strlen(device.name);
    for (int number = 2; output_named(devices, device.name) != NULL; number++) {
        snprintf(end, NUMBER_SIZE, " #%d", number);
    }
    devices->outputs[devices->output_count++] = device;
}

const Device *devices_find_output(const DeviceList *devices, const Device *wanted) {
    for (size_t index = 0; index < devices->output_count; index++) {
        if (device_is_same(&devices->outputs[index], wanted)) {
            return &devices->outputs[index];
        }
    }
    return NULL;
}

bool device_is_same(const Device *one, const Device *other) {
    return one->system == other->system && strcmp(one->id, other->id) == 0;
}

void device_lasting_name(const char *name, char lasting[DEVICE_NAME_SIZE]) {
    const char *card = strstr(name, " (hw:");
    snprintf(lasting, DEVICE_NAME_SIZE, "%.*s",
             card == NULL ? DEVICE_NAME_SIZE - 1 : (int)(card - name), name);
}
