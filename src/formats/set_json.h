// Sets from and to JSON. docs/sets.md describes the format.
#pragma once

#include "formats/preset_index.h"
#include "preset/set.h"

#define SET_FORMAT 1

// Presets are named as for preset_index_find, with paths counted from the set's own folder. Without
// an index all else is checked, and the presets are NULL. Both return a reference for the caller to
// release; NULL on failure.
const Set *set_parse(const char *text, const char *origin, PresetIndex *preset_index, Error *error);
const Set *set_load(const char *path, PresetIndex *preset_index, Error *error);
// Replaces the file in one step, unless the set has a mistake that would keep it from loading.
bool set_save(const Set *set, const char *path, const PresetIndex *preset_index, Error *error);

// Whether JSON text is meant as a set rather than a preset.
bool set_recognise(const char *text);
