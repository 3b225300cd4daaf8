#include "base/suggestion.h"

#include "base/numbers.h"
#include "base/text.h"

#include <string.h>

enum { LONGEST_NAME = 64, COST_OF_EDIT = 32 };

// Letters added, dropped, changed or swapped with their neighbour.
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    uint8_t edits[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t fewest = i + j;
            if (i > 0 && j > 0) {
                fewest = min_size(min_size(edits[i - 1][j], edits[i][j - 1]) + 1,
                                  (size_t)edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                fewest = min_size(fewest, edits[i - 2][j - 2] + 1U);
            }
            edits[i][j] = (uint8_t)fewest;
        }
    }
    return edits[a_length][b_length];
}

// Letter case and the marks between words are no evidence of what was meant.
static size_t simplify(const char *name, char simple[LONGEST_NAME + 1]) {
    size_t length = 0;
    for (; *name != '\0' && length < LONGEST_NAME; name++) {
        if (strchr("-_ ", *name) == NULL) {
            simple[length++] = text_lower(*name);
        }
    }
    simple[length] = '\0';
    return length;
}

void suggestion_offer(Suggestion *suggestion, const char *name) {
    char typed[LONGEST_NAME + 1];
    char offered[LONGEST_NAME + 1];
    const size_t typed_length = simplify(suggestion->typed, typed);
    const size_t offered_length = simplify(name, offered);
    const size_t edits = edit_distance(typed, typed_length, offered, offered_length);

    size_t cost = edits * COST_OF_EDIT;
    if (typed_length >= 3 && strstr(offered, typed) != NULL) {
        // A part of a name, such as a key without its unit, is nearly as good as one slip.
        cost = min_size(cost, COST_OF_EDIT + edits);
    } else if (edits > (typed_length + 2) / 3) {
        return;
    }
    if (suggestion->best == NULL || cost < suggestion->cost) {
        suggestion->best = name;
        suggestion->cost = cost;
    }
}

bool suggestion_advise(Suggestion suggestion, const char *cure, Error *error) {
    const Error cause = *error;
    if (suggestion.best == NULL) {
        return error_set(error, "%s; %s", cause.message, cure);
    }
    return error_set(error, "%s; did you mean \"%s\"?", cause.message, suggestion.best);
}
