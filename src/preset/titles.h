// What players call the parameters. Files use the names in the tables, which can never change.
#pragma once

#include "preset/parameter.h"

typedef struct {
    char text[80];
} Title;

// "level_envelope" as "Level envelope", and "lfo1" as "LFO 1".
Title title_of_name(const char *name);
Title title_of_group(const char *group);
// Within its group, such as "Attack".
Title title_of_key(const Parameter *parameter);
// With its group: "Level envelope: Attack".
Title title_of_parameter(const Parameter *parameter);
