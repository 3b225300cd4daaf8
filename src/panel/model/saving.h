// Saving the edited preset among the user's own.
#pragma once

#include "panel/model/caption.h"
#include "panel/model/model.h"

typedef struct {
    const char *name;
    const char *description;
    Category category;
} PresetLabel;

// The preset that saving under this name would replace, or NULL.
const Preset *saving_namesake(const PanelModel *model, const char *name);
// A name that no preset has, made of the present one and `ending`.
Caption saving_free_name(const PanelModel *model, const char *ending);

// Factory presets are never replaced. Under a new name, the panel model turns to the new preset,
// and the old one is again as it was.
bool saving_save(PanelModel *model, const PresetLabel *label, Error *error);

// For when the program is told to end and cannot ask: unsaved edits go to files of their own.
void saving_rescue(PanelModel *model);
