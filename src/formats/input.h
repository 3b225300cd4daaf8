// A file that the user has named, known by what is in it. It is read once, so a pipe will do.
#pragma once

#include "chip/script.h"
#include "midi/file.h"

typedef enum { INPUT_MIDI, INPUT_SCRIPT, INPUT_PRESET, INPUT_SET } InputKind;

typedef struct {
    InputKind kind;
    MidiFile *midi;
    Script script;
    char *text; // of a preset or a set, which is not yet checked
} Input;

// After success the caller must call input_close.
bool input_open(Input *input, const char *path, Error *error);
void input_close(Input *input);

// Such as "MIDI file".
const char *input_kind_title(InputKind kind);

// False, with a warning, for a MIDI file of which something had to be skipped.
bool input_is_whole(const Input *input, const char *path, Error *warning);
