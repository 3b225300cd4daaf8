// Recognises system exclusive messages.
#pragma once

#include "midi/message.h"

// A reset says by whose rules the messages after it are to be read.
typedef enum { STANDARD_NONE, STANDARD_GM, STANDARD_GM2, STANDARD_GS, STANDARD_XG } MidiStandard;

// STANDARD_NONE if the message is no such reset.
MidiStandard midi_reset_standard(const MidiMessage *message);

// Whether it begins with these bytes. They are in capital hex with a space between them, and a dot
// stands for any digit.
bool midi_starts_with(const MidiMessage *message, const char *pattern);
