// All MIDI input: a virtual port on each system, and a connection to each source that is wanted.
//
// Every source has a port and a queue of its own, so that one can vanish and have its notes
// released while the others play on. Any call here may wait for a server.
#pragma once

#include "device/ports/alsa_watch.h"
#include "device/ports/jack_watch.h"
#include "device/ports/midi_port.h"
#include "device/rig.h"
#include "device/settings.h"

#define MIDI_INPUTS_QUEUE_COUNT (MIDI_SYSTEM_COUNT + RIG_MAX_INPUTS)

typedef struct {
    char names[SETTINGS_MIDI_SIZE]; // as RigOptions has it; empty for all
    bool falls_back;                // to all, while no source has one of the names
} InputWish;

typedef struct {
    MidiPort port;
    char source[MIDI_PORT_NAME_SIZE]; // empty while the port is spare
    bool is_used;                     // it has had a source
    bool is_confirmed;                // the connection has been seen to stand
} MidiInput;

typedef struct {
    char name[MIDI_PORT_NAME_SIZE];
    MidiSystem system;
    bool is_wanted;
    bool is_patched; // to the virtual port, by someone else
} MidiSource;

typedef struct {
    MidiPort virtual_ports[MIDI_SYSTEM_COUNT];
    MidiInput inputs[RIG_MAX_INPUTS];
    MidiSource sources[4 * RIG_MAX_INPUTS]; // as last listed
    size_t source_count;
    AlsaWatch alsa;
    size_t alsa_patch_count;
    JackWatch *jack; // borrowed; NULL while there is no server
    char jack_client_name[32];
    Ring *notices;
} MidiInputs;

// Borrows MIDI_INPUTS_QUEUE_COUNT queues, and a ring of Notice.
void midi_inputs_open(MidiInputs *inputs, MidiQueue *queues, Ring *notices);
void midi_inputs_close(MidiInputs *inputs);

// Before any JACK client is closed. Closing one returns just as the server makes the others walk
// their lists of ports, and libjack crashes if a port is taken off a list during that walk.
void midi_inputs_drop_jack_ports(MidiInputs *inputs);

void midi_inputs_join_jack(MidiInputs *inputs, JackWatch *jack);
void midi_inputs_leave_jack(MidiInputs *inputs);

// Connects what has appeared, lets go of what has gone, and fills in the inputs of `found`.
void midi_inputs_scan(MidiInputs *inputs, const InputWish *wish, RigDevices *found);

// Takes one step towards having fresh spare JACK clients. Call it when JACK has been calm a while.
void midi_inputs_renew_spares(MidiInputs *inputs);

// Fills in the inputs of `found` without opening any port. `jack` may be NULL.
bool midi_inputs_list(JackWatch *jack, RigDevices *found, Error *error);
