// Learned controllers as the member "learned" of a document.
#pragma once

#include "formats/json/read.h"
#include "instrument/knobs.h"

// Adds to `learned`.
bool learned_read(const Json *json, LearnedControllers *learned);
void learned_write(cJSON *root, const LearnedControllers *learned);
