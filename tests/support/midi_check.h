// What must hold for anything that the MIDI readers give, for property tests and fuzzers.
#pragma once

#include "midi/file.h"

bool midi_message_is_well_formed(const MidiMessage *message);

// Every message is well formed, and comes out the same when it is parsed again.
bool midi_stream_is_sound(const uint8_t *data, size_t size);

// Either it is refused by name, or its events are well formed, in order, as its summary says, and
// the same after a rewind.
bool midi_file_is_sound(const uint8_t *data, size_t size);
