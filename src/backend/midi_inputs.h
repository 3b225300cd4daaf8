// Keeps the MIDI sources that are wanted connected, and tells the user as they come and go.
//
// Every source has a queue of its own, so that one can vanish and have its notes released while the
// others play on. Any call here may wait for a server.
#pragma once

#include "backend/midi_choice.h"
#include "backend/rtmidi_input.h"
#include "backend/systems.h"

typedef struct {
    MidiSource source;
    RtMidiInput rtmidi; // open if it is RtMidi that carries the source
    bool is_connected;
    bool is_announced;
    bool was_refused;
} MidiInput;

// Starts as all zeros but for the first two members.
typedef struct {
    Systems *systems;
    Ring *notices;
    MidiInput inputs[MAX_MIDI_INPUTS];
    size_t input_count;
    size_t left_out_count; // of sources for which there is no room
    unsigned rtmidi_serial;
} MidiInputs;

// Connects what has appeared, lets go of what has gone, and fills in the inputs of `devices`.
void midi_inputs_scan(MidiInputs *inputs, const InputRequest *request, DeviceList *devices);
// Before the systems are closed.
void midi_inputs_close(MidiInputs *inputs);

// Fills in the inputs of `devices` without connecting any.
void midi_inputs_list(const Systems *systems, DeviceList *devices);
