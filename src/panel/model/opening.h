// Files that are opened or dropped on the window.
#pragma once

#include "panel/model/model.h"

typedef enum { OPENS_PLAYBACK, OPENS_PRESET, OPENS_SET } Opening;

// Anything that is not JSON is tried as a MIDI file or a register script.
Opening opening_of(const char *path);
// Drops the unsaved edits of the preset or the set that it replaces, so ask first.
void opening_open(PanelModel *model, const char *path);
