// Writes the Turtle files of the plug-in's bundle from the tables and the factory presets.
#pragma once

#include "formats/preset_index.h"

#include <stdio.h>

// text.c
void turtle_prefixes(FILE *out);
void turtle_string(FILE *out, const char *text);

// description.c
void turtle_description(FILE *out);

// presets.c
void turtle_manifest(FILE *out, const PresetIndex *preset_index);
// False if memory runs out.
bool turtle_presets(FILE *out, const PresetIndex *preset_index);
