// A rig in a private home, where the only devices are those of the ALSA configuration given.
#pragma once

#include "device/rig.h"

typedef struct {
    PresetIndex *preset_index;
    Rig *rig;
    const RigStatus *status;
    size_t event_counts[RIG_PLAYBACK_ENDED + 1]; // by kind
    char warning[sizeof(Error)];                 // the latest
    int polls_left;
} RigCheck;

void rig_check_open(RigCheck *check, const char *alsa_configuration);
void rig_check_close(RigCheck *check);

// Waits a moment and polls. Fails the test once that has gone on for a minute or more.
void rig_check_step(RigCheck *check);
#define rig_check_await(check, condition)                                                          \
    while (!(condition)) {                                                                         \
        rig_check_step(check);                                                                     \
    }

// Sends bytes as hex_parse reads them.
void rig_check_send(RigCheck *check, const char *hex);
const Preset *rig_check_preset(RigCheck *check, const char *name_or_path);
