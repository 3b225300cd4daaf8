// Turns a stream of MIDI bytes into whole messages. Safe on the audio thread.
#pragma once

#include "midi/message.h"

#include <stdbool.h>

// Starts zeroed. Use one for each source, as running status belongs to the stream.
typedef struct {
    MidiMessage pending; // its first byte is the running status, or 0 if there is none
    bool overflowed;     // inside a system exclusive message too long to keep
} MidiParser;

// Returns true when `byte` completes a message. Real-time bytes may come anywhere and disturb
// nothing. Any other status byte ends an unfinished message, which is dropped.
bool midi_parser_feed(MidiParser *parser, uint8_t byte, MidiMessage *message);

// How many data bytes follow a status byte; 0 for system exclusive, which has no fixed length.
int midi_data_byte_count(uint8_t status);
