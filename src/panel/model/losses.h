// Keyboards and sound cards that were in use and have gone, until they are back; and the last set,
// if it could not be opened again.
#pragma once

#include "backend/devices.h"
#include "panel/model/caption.h"

typedef struct {
    char name[DEVICE_NAME_SIZE]; // as device_lasting_name gives it
    bool is_input;
    size_t wanted_count; // two keyboards can have one name
    size_t present_count;
} WatchedDevice;

// Starts as all zeros.
typedef struct {
    WatchedDevice devices[2 * MAX_DEVICES];
    size_t count;
    bool has_no_output;
    Caption set; // the name of its file; empty once the player has opened something else
} Losses;

void losses_follow(Losses *losses, const DeviceList *devices, const OutputStatus *output);
// For devices that are not coming back.
void losses_forget(Losses *losses);
// Both are empty while all is well.
Caption losses_describe_set(const Losses *losses);
Caption losses_describe(const Losses *losses);
