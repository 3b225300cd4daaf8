#include "panel/model/filter.h"

#include "base/text.h"
#include "panel/model/caption.h"

#include <string.h>

static bool mentions(const Preset *preset, const char *word) {
    return text_contains(preset->name, word) || text_contains(preset->description, word) ||
           text_contains(category_name(preset->category), word) ||
           text_contains(chip_parameters(preset->sound.chip)->name, word);
}

bool filter_passes(const Filter *filter, const Preferences *preferences, const Preset *preset) {
    if ((filter->chip != FILTER_ANY && filter->chip != (int)preset->sound.chip) ||
        (filter->category != FILTER_ANY && filter->category != (int)preset->category) ||
        (filter->only_favourites && !preferences_is_favourite(preferences, preset->name))) {
        return false;
    }
    Caption search = caption_format("%s", filter->search);
    char *rest = NULL;
    for (const char *word = strtok_r(search.text, " ", &rest); word != NULL;
         word = strtok_r(NULL, " ", &rest)) {
        if (!mentions(preset, word)) {
            return false;
        }
    }
    return true;
}
