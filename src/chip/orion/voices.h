// The voices' arithmetic, and the samples made of it. Private to this folder.
#pragma once

#include "chip/orion/orion.h"

void orion_render_reference(void *state, int16_t *left, int16_t *right, size_t count);
void orion_render(void *state, int16_t *left, int16_t *right, size_t count);
bool orion_is_at_rest(const void *state);
void orion_skip(void *state, uint64_t count);
