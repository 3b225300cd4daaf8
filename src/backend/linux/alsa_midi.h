// The program's own client of the ALSA sequencer, for what RtMidi cannot do: to tell apart the
// senders to the port "in", to see connections come and go, to say why one is refused, and to take
// many sources without using up one of the machine's 32 queues for each.
#pragma once

#include "backend/midi_queue.h"
#include "backend/midi_source.h"

// The most events that the kernel keeps for a client, where its default is 200.
#define ALSA_POOL_EVENTS 2000

typedef struct AlsaMidi AlsaMidi;

// With NULL for `queues` it can only list. NULL if there is no sequencer to be had; `obstacle` then
// says why, if the user can help it.
AlsaMidi *alsa_midi_open(MidiQueue *queues, Error *obstacle);
void alsa_midi_close(AlsaMidi *midi);

// Whether ports or connections have changed since the last call.
bool alsa_midi_take_change(AlsaMidi *midi);
void alsa_midi_list(AlsaMidi *midi, MidiSources *sources);
// Whether `source` sends to `other`, which is a port of Midi Through.
bool alsa_midi_feeds(AlsaMidi *midi, const MidiSource *source, const MidiSource *other);

bool alsa_midi_connect(AlsaMidi *midi, const MidiSource *source, Error *error);
// For a source that is about to be connected to the client that RtMidi has just made under this
// name. Also gives that client the larger pool, for which RtMidi has no call. False if that
// client cannot be found and watched.
bool alsa_midi_hand_over(AlsaMidi *midi, const MidiSource *source, const char *client_name);

// Whether RtMidi may have missed some of its messages since then: the kernel has dropped them, or a
// connection has been removed, even if that was renewed.
bool alsa_midi_has_gap(AlsaMidi *midi, const MidiSource *source);

// These two are for a source that has been connected in either way.
bool alsa_midi_is_connected(AlsaMidi *midi, const MidiSource *source);
void alsa_midi_disconnect(AlsaMidi *midi, const MidiSource *source);
