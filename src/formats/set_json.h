// Sets from and to JSON. docs/sets.md describes the format.
#pragma once

#include "formats/json/read.h"
#include "formats/preset_index.h"
#include "preset/set.h"

#define SET_FORMAT 1

// Presets are named as for preset_index_find, with paths counted from the set's own folder.
typedef struct {
    PresetIndex *preset_index; // without one all else is checked, and the presets are NULL
    Warn *warn; // with this, a preset that cannot be had is reported and stays missing
    void *context;
} PresetFinder;

// These return a reference for the caller to release; NULL on failure.
const Set *set_parse(const char *text, const char *origin, PresetIndex *preset_index, Error *error);
const Set *set_load(const char *path, const PresetFinder *finder, Error *error);
// Replaces the file in one step, unless the set has a mistake that would keep it from loading.
bool set_save(const Set *set, const char *path, const PresetIndex *preset_index, Error *error);

// Whether they play the same presets and would be saved alike at this path.
bool sets_are_alike(const Set *one, const Set *other, const char *path,
                    const PresetIndex *preset_index);

// For a set inside another document. With `path` NULL, presets go by their origins.
const Set *set_read(const Json *json, const PresetFinder *finder);
void set_write(const Set *set, const char *path, const PresetIndex *preset_index, cJSON *root);

// Whether JSON text is meant as a set rather than a preset.
bool set_recognise(const char *text);
