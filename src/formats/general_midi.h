// The General MIDI map: which preset, by name, plays each program.
#pragma once

#include "preset/bank.h"

// A name is empty where a program has no kit.
typedef struct {
    char programs[BANK_PROGRAM_COUNT][PRESET_NAME_SIZE];
    char kits[BANK_PROGRAM_COUNT][PRESET_NAME_SIZE];
} GeneralMidiMap;

// "programs" and "kits" are objects from a program number, counted from 1, to a name. A program
// that "programs" leaves out is played like the one before it.
bool general_midi_parse(GeneralMidiMap *map, const char *text, const char *origin, Error *error);
