#include "panel/model/filter.h"

#include "base/text.h"
#include "panel/model/caption.h"

#include <string.h>

#define WORD_GAPS " -_"

enum {
    RANK_ELSEWHERE = 1,
    RANK_INSIDE_NAME = 4,
    RANK_CATEGORY = 8,
    RANK_WORD_START = 16,
    RANK_WHOLE_WORD = 32,
    RANK_WHOLE_NAME = 1 << 16,
};

static int rank_in_name(const char *name, const char *word) {
    int rank = text_contains(name, word) ? RANK_INSIDE_NAME : 0;
    for (const char *at = name; *at != '\0'; at += strcspn(at, WORD_GAPS), at += *at != '\0') {
        const char *rest = text_after(at, word);
        if (rest != NULL && strchr(WORD_GAPS, *rest) != NULL) {
            return RANK_WHOLE_WORD;
        }
        rank = rest != NULL ? RANK_WORD_START : rank;
    }
    return rank;
}

// A category that is named in full beats a name that merely starts like it, as "bassoon" does.
static int rank_of_word(const Preset *preset, const char *word) {
    const char *rest = text_after(category_name(preset->category), word);
    const int in_category = rest == NULL ? 0 : *rest == '\0' ? RANK_WHOLE_WORD : RANK_CATEGORY;
    const bool is_elsewhere = text_contains(preset->description, word) ||
                              text_contains(chip_parameters(preset->sound.chip)->name, word);
    const int rank = rank_in_name(preset->name, word) + in_category;
    return rank > 0 ? rank : is_elsewhere * RANK_ELSEWHERE;
}

int filter_rank(const Filter *filter, const Preferences *preferences, const Preset *preset,
                bool is_own) {
    if ((filter->chip != FILTER_ANY && filter->chip != (int)preset->sound.chip) ||
        (filter->category != FILTER_ANY && filter->category != (int)preset->category) ||
        (filter->only_own && !is_own) ||
        (filter->only_favourites && !preferences_is_favourite(preferences, preset->name))) {
        return 0;
    }
    int rank = text_same_name(preset->name, filter->search) ? RANK_WHOLE_NAME : 1;
    Caption search = caption_format("%s", filter->search);
    char *rest = NULL;
    for (const char *word = strtok_r(search.text, " ", &rest); word != NULL;
         word = strtok_r(NULL, " ", &rest)) {
        const int word_rank = rank_of_word(preset, word);
        if (word_rank == 0) {
            return 0;
        }
        rank += word_rank;
    }
    return rank;
}
