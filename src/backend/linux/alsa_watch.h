// What RtMidi and PortAudio need help with on ALSA.
#pragma once

#include <stdbool.h>

// Starts as all zeros, and opens the sequencer when it is first asked.
typedef struct {
    void *sequencer;
} AlsaWatch;

void alsa_watch_close(AlsaWatch *watch);

// Far cheaper than letting RtMidi fail.
bool alsa_has_sequencer(void);

// Whether a source, named as RtMidi does it, sends to this process's client of that name.
bool alsa_watch_is_connected(AlsaWatch *watch, const char *source, const char *client_name);

// PortAudio fails an assertion unless ALSA's configuration has a default device or one that cannot
// be opened. A bare configuration has neither.
void alsa_add_absent_device(void);
