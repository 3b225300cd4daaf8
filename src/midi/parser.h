// Turns a stream of MIDI bytes into whole messages. Safe on the audio thread.
#pragma once

#include "midi/message.h"

#include <stdbool.h>

// Starts zeroed. Use one for each source, as running status belongs to the stream.
typedef struct {
    MidiMessage pending; // its first byte is the running status, or 0 if there is none
    bool overflowed;     // inside a system exclusive message too long to keep
    bool is_in_dump;     // inside a tuning dump, whose next pitch is that of `dump_key`
    uint8_t dump_key;
} MidiParser;

// Returns true when `byte` completes a message. Real-time bytes may come anywhere and disturb
// nothing. Any other status byte ends an unfinished message, which is dropped.
//
// The MIDI Tuning Standard's dumps and lists of keys come out as single note tuning changes, in as
// many pieces as they need. So the count in such a message means nothing; go by its size.
bool midi_parser_feed(MidiParser *parser, uint8_t byte, MidiMessage *message);

// How many data bytes follow a status byte; 0 for system exclusive, which has no fixed length.
int midi_data_byte_count(uint8_t status);
