// The sound outputs and MIDI inputs that there are.
#pragma once

#include "base/error.h"

#include <stddef.h>

#define DEVICE_NAME_SIZE 128
#define MAX_OUTPUTS 64
#define MAX_INPUTS 32

typedef struct {
    char name[DEVICE_NAME_SIZE];
    bool in_use;
} Device;

typedef struct {
    Device outputs[MAX_OUTPUTS]; // as found when an output was last opened or looked for
    size_t output_count;
    Device inputs[MAX_INPUTS]; // without the program's own virtual port
    size_t input_count;
    bool has_midi_system;
} DeviceList;

// Lists them without playing. Not for use while an output is open.
bool survey_devices(DeviceList *devices, Error *error);
