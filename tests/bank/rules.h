// What a factory preset must be like. docs/maintainers/bank.md gives the reasons.
#pragma once

#include "bank/survey.h"

typedef enum {
    RULE_LABELLED,
    RULE_IN_TUNE,
    RULE_LOUDNESS,
    RULE_HEADROOM,
    RULE_NO_CLICK,
    RULE_ENDS,
    RULE_VELOCITY,
    RULE_WHEEL,
    RULE_BRIGHTNESS,
    RULE_FIRST_FIGURE, // and one after it for each other Figure
    RULE_COUNT = RULE_FIRST_FIGURE + FIGURE_COUNT
} Rule;

// False, with the reason, if the preset breaks the rule.
bool rule_holds(Rule rule, const Survey *survey, Error *error);
// Prints a line for each rule that it breaks, and returns how many.
size_t rules_report(const Survey *survey);

// The mix.gain_db that would put it on its category's loudness.
double rules_wanted_gain_db(const Survey *survey);
bool rules_are_alike(const Survey *a, const Survey *b);
