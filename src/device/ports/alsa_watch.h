// What RtMidi does not tell about the ALSA sequencer: who is connected to whom.
#pragma once

#include <alsa/asoundlib.h>
#include <stdbool.h>

// Starts as all zeros, and opens the sequencer when it is first asked.
typedef struct {
    snd_seq_t *sequencer;
} AlsaWatch;

void alsa_watch_close(AlsaWatch *watch);

// Whether a source, named as RtMidi does it, sends to this process's client of that name.
bool alsa_watch_is_connected(AlsaWatch *watch, const char *source, const char *client_name);
