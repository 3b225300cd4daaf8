// The files under presets/ and sets/, which cmake/EmbedPresets.cmake compiles in.
#pragma once

#include <stddef.h>

typedef struct {
    const char *origin;
    const char *text;
} FactoryFile;

extern const FactoryFile factory_general_midi;
extern const FactoryFile factory_presets[];
extern const size_t factory_preset_count;
extern const FactoryFile factory_sets[];
extern const size_t factory_set_count;
