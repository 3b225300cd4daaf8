// The names and limits of modulation routes.
#pragma once

#include "preset/sound.h"

#define SOURCE_WHEEL ((Source)1)

typedef struct {
    char text[24];
} SourceName;

// As in JSON: "wheel", "cc74", "velocity" and so on.
SourceName source_name(Source source);
// What values the source takes, for people.
const char *source_help(Source source);
// In any letter case.
bool source_find(const char *name, Source *source);

// A route's amount lies between plus and minus this.
float route_amount_limit(const Parameter *target);
