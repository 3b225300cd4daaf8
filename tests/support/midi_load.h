// Reads a MIDI file by its path.
#pragma once

#include "midi/file.h"

// NULL on failure.
MidiFile *midi_file_load(const char *path, Error *error);
