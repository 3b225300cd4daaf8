// For tests that write presets as JSON.
#pragma once

#include "preset/preset.h"

// JSON without escaped quotes. It comes out as one line.
#define JSON(...) #__VA_ARGS__

// Fails the test with the reader's message if the text is no preset.
Preset *parse_good_preset(const char *text);

void assert_presets_equal(const Preset *a, const Preset *b);
