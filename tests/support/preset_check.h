// For tests that write presets as JSON.
#pragma once

#include "formats/set_json.h"

// JSON without escaped quotes. It comes out as one line.
#define JSON(...) #__VA_ARGS__

// Fails the test with the reader's message if the text is no preset.
Preset *parse_good_preset(const char *text);

void assert_presets_equal(const Preset *a, const Preset *b);

// As set_parse and set_load, into a draft that a failure leaves as it was.
bool parse_set_into(Set *set, const char *text, const char *origin, PresetIndex *preset_index,
                    Error *error);
bool load_set_into(Set *set, const char *path, PresetIndex *preset_index, Error *error);
