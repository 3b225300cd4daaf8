// Which of the MIDI sources are to be heard, each of them once.
#pragma once

#include "backend/linux/alsa_midi.h"

#define INPUT_NAMES_SIZE 1024

typedef struct {
    char names[INPUT_NAMES_SIZE]; // parts of names, with commas between; "none"; or empty for all
    bool falls_back;              // to all, while no source has one of the names
} InputRequest;

// Sets `is_wanted` and `is_relayed`. `alsa` may be NULL. JACK's bridged ports are taken only where
// the sequencer does not serve, as when jackd has the keyboards to itself and `keyboards_are_busy`.
void midi_choose(MidiSources *sources, const InputRequest *request, AlsaMidi *alsa,
                 bool keyboards_are_busy);
