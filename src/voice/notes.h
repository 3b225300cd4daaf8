// How a part's keys become notes in the pool: transposition, tuning, drums, glide and ties.
#pragma once

#include "voice/part.h"

typedef struct {
    const HeldKey *held;
    int octave;   // added by the arpeggiator
    bool is_tied; // it follows a note whose key is still down
} NoteEvent;

// False for a key that the tuning or the kit leaves out.
bool notes_has_sound(const Part *part, const HeldKey *held);

// A new note beside the part's others.
void notes_add(Part *part, NoteEvent event);
// A new note in place of the part's others.
void notes_replace(Part *part, NoteEvent event);
// Takes the latest note to the new pitch with no new attack. False if that note is over.
bool notes_move(Part *part, NoteEvent event);

// Weakens the hold on the notes of one key, or with NULL on all of the part's.
void notes_loosen(Part *part, const HeldKey *held, Hold hold);
