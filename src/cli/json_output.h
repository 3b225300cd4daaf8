// What `info --json` and `presets --json` share. Their keys are promised for good.
#pragma once

#include "cli/options.h"

#include <cjson/cJSON.h>

// The object's name, chip, category and description.
void json_output_add_preset(cJSON *object, const Preset *preset);

// Prints it on standard output, and deletes it.
ExitStatus json_output_print(cJSON *json);
