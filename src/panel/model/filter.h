// Which presets the browser lists.
#pragma once

#include "panel/model/preferences.h"

#define FILTER_ANY (-1)

typedef struct {
    const char *search; // every word of it is in the name, the description, category or chip
    int chip;           // or FILTER_ANY
    int category;       // or FILTER_ANY
    bool only_favourites;
} Filter;

bool filter_passes(const Filter *filter, const Preferences *preferences, const Preset *preset);
