// One RtMidi input that stamps what arrives and writes it to a queue. This is all the code that
// calls RtMidi, and it is the same for the ALSA sequencer and for JACK.
#pragma once

#include "backend/midi_queue.h"
#include "midi/parser.h"

#include <rtmidi/rtmidi_c.h>

// Room for the longest port name of either system.
#define MIDI_PORT_NAME_SIZE 384
// What each client calls its one port.
#define MIDI_PORT_OWN_NAME "in"

typedef enum { MIDI_SYSTEM_ALSA, MIDI_SYSTEM_JACK, MIDI_SYSTEM_COUNT } MidiSystem;

// Starts as all zeros but for the queue, which a port that only lists sources can do without.
typedef struct {
    MidiQueue *queue;
    RtMidiInPtr client; // NULL until created
    MidiSystem system;
    unsigned jack_era;
    atomic_bool is_listening;
    MidiParser parser;
} MidiPort;

// For JACK, make sure that a server runs first: RtMidi reports success without one.
bool midi_port_create(MidiPort *port, MidiSystem system, const char *client_name);
void midi_port_destroy(MidiPort *port);

// The name of the system's source number `index`; false past the last.
bool midi_port_source_name(MidiPort *port, unsigned index, char name[MIDI_PORT_NAME_SIZE]);

// With NULL, the port is one that others connect to. On JACK a failure may go unreported.
bool midi_port_connect(MidiPort *port, const char *source);
// Releases whatever the source was holding.
void midi_port_disconnect(MidiPort *port);
// Stops listening and releases what was held, but leaves the port as it is.
void midi_port_let_go(MidiPort *port);
