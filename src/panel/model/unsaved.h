// A panel model's unsaved edits as one JSON document.
#pragma once

#include "panel/model/caption.h"
#include "panel/model/model.h"

bool unsaved_exists(const PanelModel *model);
// For the caller to free; NULL if memory runs out.
char *unsaved_print(const PanelModel *model);

// Names what the file holds.
bool unsaved_describe(const char *path, Caption *contents, Error *error);
// Whether restoring the file would take the place of edits that are themselves unsaved.
bool unsaved_would_replace(const PanelModel *model, const char *path);
// They come back as unsaved edits.
bool unsaved_restore(PanelModel *model, const char *path, Error *error);
