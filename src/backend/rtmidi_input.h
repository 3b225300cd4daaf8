// One keyboard, heard through RtMidi.
#pragma once

#include "backend/midi_queue.h"

#include <rtmidi/rtmidi_c.h>

// Starts as all zeros, which is closed.
typedef struct {
    RtMidiInPtr client;
    MidiQueue *queue;
} RtMidiInput;

// Takes one of `queues`. Close it after a failure too.
bool rtmidi_input_open(RtMidiInput *input, const char *client_name, MidiQueue *queues);
bool rtmidi_input_connect(RtMidiInput *input, const char *source);
// Releases whatever the keyboard was holding.
void rtmidi_input_close(RtMidiInput *input);
