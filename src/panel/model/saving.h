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

// These two are for a preset that has a file. Its unsaved edits stay unsaved, and the file keeps
// its name, by which sets still find it.
bool saving_rename(PanelModel *model, const PresetLabel *label, Error *error);
// Moves it to the trash. Parts that played it go silent, and `neighbour` is shown in its place.
bool saving_delete(PanelModel *model, const Preset *neighbour, Error *error);
