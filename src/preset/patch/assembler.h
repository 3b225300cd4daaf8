// Reads the patch language of docs/chips/fmicro.md.
#pragma once

#include "preset/patch/patch.h"

// FMicrosynth's compile_patch: leaves a Patch in `sound->patch`.
bool patch_assemble(Sound *sound, size_t *line, Error *error);
