// Versions of presets, at most one of each. It holds references, and starts as all zeros.
#pragma once

#include "preset/preset.h"

typedef struct {
    const Preset **items;
    size_t count;
} PresetList;

// NULL if it has no version of that preset.
const Preset *preset_list_find(const PresetList *list, PresetId id);
// In place of any other version. False if memory runs out.
bool preset_list_put(PresetList *list, const Preset *preset);
void preset_list_clear(PresetList *list);
