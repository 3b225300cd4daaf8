// Finds the name that someone most likely meant, for "did you mean".
#pragma once

#include "base/error.h"

#include <stddef.h>

// Start with {.typed = word}, offer every name, then look at `best`.
typedef struct {
    const char *typed;
    const char *best; // one of the names offered; NULL if none is near
    size_t cost;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *name);
// Ends the error's message with the best name or, if there is none, with `cure`. Returns false.
bool suggestion_advise(Suggestion suggestion, const char *cure, Error *error);
