// All MIDI input: a virtual port on each system, and a connection to each source that is wanted.
//
// Every source has a port and a queue of its own, so that one can vanish and have its notes
// released while the others play on. Any call here may wait for a server.
#pragma once

#include "backend/devices.h"
#include "backend/jack_watch.h"
#include "backend/midi_queue.h"

// A virtual port on each of two MIDI systems, and the sources.
#define MIDI_INPUTS_QUEUE_COUNT (2 + MAX_INPUTS)
#define INPUT_NAMES_SIZE 1024

typedef struct {
    char names[INPUT_NAMES_SIZE]; // parts of names, with commas between; "none"; or empty for all
    bool falls_back;              // to all, while no source has one of the names
} InputRequest;

typedef struct MidiInputs MidiInputs;

// Borrows MIDI_INPUTS_QUEUE_COUNT queues, and a ring of Notice. NULL if memory runs out.
MidiInputs *midi_inputs_open(MidiQueue *queues, Ring *notices);
void midi_inputs_close(MidiInputs *inputs);

// Before any JACK client is closed. Closing one returns just as the server makes the others walk
// their lists of ports, and libjack crashes if a port is taken off a list during that walk.
void midi_inputs_drop_jack_ports(MidiInputs *inputs);

void midi_inputs_join_jack(MidiInputs *inputs, JackWatch *jack);
void midi_inputs_leave_jack(MidiInputs *inputs);

// Connects what has appeared, lets go of what has gone, and fills in the inputs of `found`.
void midi_inputs_scan(MidiInputs *inputs, const InputRequest *request, DeviceList *found);

// Takes one step towards having fresh spare JACK clients. Call it when JACK has been calm a while.
void midi_inputs_renew_spares(MidiInputs *inputs);

// Fills in the inputs of `found` without opening any port. `jack` may be NULL.
bool midi_inputs_list(JackWatch *jack, DeviceList *found, Error *error);
