// The sound outputs and MIDI inputs that there are.
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

#define DEVICE_NAME_SIZE 128
#define DEVICE_ID_SIZE 384 // room for the longest name of a JACK port
#define MAX_DEVICES 64

// In the order of preference.
typedef enum { SYSTEM_JACK, SYSTEM_PULSE, SYSTEM_ALSA } System;

typedef struct {
    char name[DEVICE_NAME_SIZE];
    // What its system calls it. An output keeps it when it is plugged in again, and the one with an
    // empty id is whichever its server has as the default.
    char id[DEVICE_ID_SIZE];
    System system;
    bool in_use;
} Device;

typedef struct {
    Device outputs[MAX_DEVICES];
    size_t output_count;
    Device inputs[MAX_DEVICES]; // without the program's own ports
    size_t input_count;
    bool has_midi_system;
    Error obstacle; // why some devices cannot be seen; or empty
} DeviceList;

typedef struct {
    bool connected;
    Error error; // why not

    // The rest is of the output that was open last.
    char name[DEVICE_NAME_SIZE];
    char card[DEVICE_NAME_SIZE]; // where the desktop's default leads; else empty
    uint32_t rate_hz;
    uint32_t block_frames;  // what the program renders at a time; 0 before the first block
    uint32_t buffer_frames; // what the device takes at a time, which a server may decide
    uint32_t delay_ms;      // from a key until its sound leaves the card
    bool realtime;
} OutputStatus;

// Lists them without playing.
void survey_devices(DeviceList *devices);

// Leaves out a device that another system already has under this name, and numbers a second one of
// the same system.
void devices_add_output(DeviceList *devices, System system, const char *name, const char *id);
// NULL if it is not listed.
const Device *devices_find_output(const DeviceList *devices, const Device *wanted);

bool device_is_same(const Device *one, const Device *other);
// The name without ALSA's card number, which can change when a device is plugged in again.
void device_lasting_name(const char *name, char lasting[DEVICE_NAME_SIZE]);
