// Saving the edited preset among the user's own.
#pragma once

#include "panel/model/caption.h"
#include "panel/model/desk.h"

typedef struct {
    const char *name;
    const char *description;
    Category category;
} PresetLabel;

// The preset that saving under this name would replace, or NULL.
const Preset *saving_namesake(const Desk *desk, const char *name);
// A name that no preset has, made of the present one and `ending`.
Caption saving_free_name(const Desk *desk, const char *ending);

// Factory presets are never replaced. Under a new name, the desk turns to the new preset, and
// the old one is again as it was.
bool saving_save(Desk *desk, const PresetLabel *label, Problem *problem);

// For when the program is told to end and cannot ask: unsaved edits go to files of their own.
void saving_rescue(Desk *desk);
