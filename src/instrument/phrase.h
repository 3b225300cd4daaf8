// The audition phrase: a few seconds of music that show what a preset is for.
#pragma once

#include "midi/file.h"
#include "preset/preset.h"

#define PHRASE_MAX_EVENTS 384

// Plain data. It ends with every key and pedal up and every controller where it started.
typedef struct {
    MidiFileEvent events[PHRASE_MAX_EVENTS]; // in order of time; each has a message
    size_t event_count;
    double seconds; // to its end, without the last notes' release
} Phrase;

// Suits the preset's category or, for a kit, the keys that it has.
void phrase_compose(Phrase *phrase, const Preset *preset);
