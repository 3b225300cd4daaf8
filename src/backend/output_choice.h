// Finds the output that a name stands for, and opens it by its system's way.
#pragma once

#include "backend/systems.h"

typedef struct {
    Systems *systems;
    const DeviceList *devices;
    StreamRequest request;
    bool is_retry; // the name has been looked for in vain before

    // The outcome.
    Stream *stream; // NULL until one opens
    Device device;
    Error error;  // why the first output that was there did not open; or empty
    Error advice; // for one that plays, but could be set up better; or empty
} OutputChoice;

// Each is true once a stream is open.

// A whole name in any letter case, a part of one, or any name that ALSA knows.
bool output_choose_named(OutputChoice *choice, const char *name);
// JACK, the desktop's default, ALSA's default, or any card.
bool output_choose_best(OutputChoice *choice);
bool output_choose_jack(OutputChoice *choice);
// The very one that played before.
bool output_choose_again(OutputChoice *choice, const Device *device);
