// The ports that MIDI can be had from, as each system lists them.
#pragma once

#include "backend/devices.h"

#include <stdint.h>

// Other programs patch to this client's port "in", on either system.
#define MIDI_CLIENT_NAME "pwlsynth-midi"
#define MAX_MIDI_INPUTS 48
#define MAX_MIDI_SOURCES 128

typedef struct {
    char name[DEVICE_ID_SIZE];
    System system;
    uint8_t client; // these two are its address in the ALSA sequencer
    uint8_t port;
    bool is_hardware; // on JACK: one of the sequencer's ports over again, through a bridge
    bool is_patched;  // to "in", by someone else

    // As chosen from the whole list.
    bool is_wanted;
    bool is_relayed; // it is heard by another way, so a connection would play it twice
} MidiSource;

typedef struct {
    MidiSource items[MAX_MIDI_SOURCES];
    size_t count;
} MidiSources;
