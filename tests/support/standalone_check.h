// A standalone instrument in a private home, where the only devices are those of the ALSA
// configuration given.
#pragma once

#include "standalone/standalone.h"

typedef struct {
    PresetIndex *preset_index;
    Standalone *standalone;
    Instrument *instrument;
    const StandaloneStatus *status;
    const AudioStatus *audio;
    const EngineStatus *engine;
    unsigned changes;            // all that polls have returned
    char warning[sizeof(Error)]; // the latest
    int polls_left;
} StandaloneCheck;

void standalone_check_open(StandaloneCheck *check, const char *alsa_configuration);
void standalone_check_close(StandaloneCheck *check);

// Waits a moment and polls. Fails the test once that has gone on for a minute or more.
void standalone_check_step(StandaloneCheck *check);
#define standalone_check_await(check, condition)                                                   \
    while (!(condition)) {                                                                         \
        standalone_check_step(check);                                                              \
    }

// Sends bytes from the window, as hex_parse reads them.
void standalone_check_send(StandaloneCheck *check, const char *hex);
const Preset *standalone_check_preset(StandaloneCheck *check, const char *name_or_path);
// Makes a new version of a preset, with one value changed.
void standalone_check_edit(StandaloneCheck *check, PresetId id, size_t parameter, float value);
