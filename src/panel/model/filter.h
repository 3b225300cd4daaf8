// Which presets the browser lists, and which of them first.
#pragma once

#include "panel/model/preferences.h"

#define FILTER_ANY (-1)

typedef struct {
    const char *search; // every word of it is in the name, the description, category or chip
    int chip;           // or FILTER_ANY
    int category;       // or FILTER_ANY
    bool only_favourites;
    bool only_own;
} Filter;

// 0 if it is not listed, and the higher the better it matches. Without a search all are 1.
int filter_rank(const Filter *filter, const Preferences *preferences, const Preset *preset,
                bool is_own);
