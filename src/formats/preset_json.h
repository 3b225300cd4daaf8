// Presets from and to JSON. docs/preset-reference.md describes the format.
#pragma once

#include "formats/json/read.h"
#include "preset/preset.h"

// `text` is as text_decode gives it. `origin` names it in messages and, when it is a path, gives
// the default name and the folder in which sample files are looked for. NULL on failure.
Preset *preset_parse(const char *text, const char *origin, Error *error);
Preset *preset_load(const char *path, Error *error);

// The whole preset, with samples inside and defaults left out, so that preset_parse gives back an
// equal one. The caller frees the text; NULL if memory runs out.
char *preset_print(const Preset *preset);
// Replaces the file in one step.
bool preset_save(const Preset *preset, const char *path, Error *error);
// Whether their files would be the same.
bool presets_are_alike(const Preset *one, const Preset *other);

// For a preset inside another document.
Preset *preset_read(const Json *json);
void preset_write(const Preset *preset, cJSON *root);
