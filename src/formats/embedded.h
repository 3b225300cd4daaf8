// Whole presets inside another document, each with its origin: its file, or else its name.
#pragma once

#include "formats/json/read.h"
#include "formats/preset_index.h"

const char *embedded_origin(const PresetIndex *preset_index, const Preset *preset);
// Reads no file. NULL if the index has none of that origin.
const Preset *embedded_find(const PresetIndex *preset_index, const char *origin);

void embedded_write(cJSON *item, const char *origin, const Preset *preset);
// Gives a version of the index's preset of that origin, which is added if there is none, for the
// caller to release. NULL on failure.
Preset *embedded_read(const Json *json, const cJSON *item, PresetIndex *preset_index);
