// The program's one JACK client, for sound and for MIDI. PortAudio and RtMidi would need a client
// each, lose the frame that a message belongs to, and not survive the server's end.
#pragma once

#include "backend/jack_links.h"
#include "backend/jack_midi.h"
#include "backend/stream.h"

// The output that goes to the server's first card.
#define JACK_DEFAULT_NAME "JACK"

typedef struct JackClient JackClient;

// NULL if no server runs; it never starts one. With NULL for `queues` it can only list.
JackClient *jack_open(MidiQueue *queues, JackLinks *links);
// After its stream.
void jack_close(JackClient *jack);

bool jack_has_ended(const JackClient *jack);
// Keeps the links. True if ports or connections have changed since the last call.
bool jack_follow(JackClient *jack);

JackMidi *jack_midi(JackClient *jack);
void jack_list_outputs(const JackClient *jack, DeviceList *devices);

// Plays to the client named `card`, or with an empty name to the first. With NULL it goes on with
// the links that are remembered. The server sets the rate and the buffer. NULL on failure.
Stream *jack_stream_open(JackClient *jack, const char *card, SoundSource source, Error *error);
