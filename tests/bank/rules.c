#include "bank/rules.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

// Either way, so that any two of a category are within 3 dB.
#define LOUDNESS_TOLERANCE_DB 1.5
#define TUNING_TOLERANCE_CENTS 6
#define LEAST_HARMONIC_SHARE 0.3
#define SHORTEST_RISE_MS 0.2
#define SHORTEST_FALL_MS 1.2
#define LEAST_VELOCITY_DB 2
#define LEAST_DISTANCE_BETWEEN_PRESETS 0.12
enum { LONGEST_DESCRIPTION = 100, WEAKEST_DRUM_DB = -18, STRONGEST_DRUM_DB = 5 };

// Against `init`, so that the engine's overall gain does not count. What plays one note at a time
// is a little louder than what plays chords or dies away. Struck sounds leave more room, since
// they rise most between this velocity and the highest.
static const double targets_db[CATEGORY_COUNT] = {
    [CATEGORY_BASIC] = -0.9, [CATEGORY_LEAD] = -1.6,     [CATEGORY_BASS] = -2.2,
    [CATEGORY_KEYS] = -3.8,  [CATEGORY_PAD] = -2.9,      [CATEGORY_PLUCK] = -3.8,
    [CATEGORY_BELL] = -3.4,  [CATEGORY_CHIP] = -2.4,     [CATEGORY_EFFECT] = -2.9,
    [CATEGORY_KIT] = -2.9,   [CATEGORY_SHOWPIECE] = -2.9};

static double excess_db(const Survey *survey) {
    static double init_lufs;
    if (init_lufs == 0) {
        Survey *init = survey_make("init");
        init_lufs = init->lufs;
        survey_free(init);
    }
    return survey->lufs - init_lufs - targets_db[survey->preset->category];
}

double rules_wanted_gain_db(const Survey *survey) {
    return survey->preset->sound.values[MIX_GAIN] - excess_db(survey);
}

static bool is_labelled(const Survey *survey, Error *error) {
    const Preset *preset = survey->preset;
    const size_t length = strlen(preset->description);
    if (length == 0 || length > LONGEST_DESCRIPTION || preset->description[length - 1] != '.') {
        return error_set(error, "needs a description: a sentence of up to %d characters",
                         LONGEST_DESCRIPTION);
    }
    if (preset->category == CATEGORY_BASIC && strstr(preset->name, "init") == NULL) {
        return error_set(error, "needs a category; \"basic\" is for the init presets");
    }
    return preset->program != 0 || error_set(error, "needs a program");
}

static bool is_in_tune(const Survey *survey, Error *error) {
    const Intonation *heard = &survey->intonation;
    if (!(heard->share >= LEAST_HARMONIC_SHARE)) {
        return error_set(error, "has only %.0f%% of its power on the key's harmonics",
                         100 * heard->share);
    }
    return fabs(heard->cents) <= TUNING_TOLERANCE_CENTS ||
           error_set(error, "is %+.1f cents out of tune", heard->cents);
}

static bool is_level(const Survey *survey, Error *error) {
    if (!(fabs(excess_db(survey)) <= LOUDNESS_TOLERANCE_DB)) {
        return error_set(error, "is %+.1f dB off its category's loudness; set mix.gain_db %.1f",
                         excess_db(survey), rules_wanted_gain_db(survey));
    }
    return (survey->weakest_drum_db >= WEAKEST_DRUM_DB &&
            survey->strongest_drum_db <= STRONGEST_DRUM_DB) ||
           error_set(error, "has drums from %+.1f to %+.1f dB; keep them from %d to %+d",
                     survey->weakest_drum_db, survey->strongest_drum_db, WEAKEST_DRUM_DB,
                     STRONGEST_DRUM_DB);
}

static bool has_headroom(const Survey *survey, Error *error) {
    return !survey->is_limited || error_set(error, "reaches the limiter on eight notes");
}

static bool has_no_click(const Survey *survey, Error *error) {
    if (survey->rise_ms < SHORTEST_RISE_MS) {
        return error_set(error, "clicks at its start, rising in %.2f ms", survey->rise_ms);
    }
    return survey->fall_ms >= SHORTEST_FALL_MS ||
           error_set(error, "clicks at its end, falling in %.2f ms", survey->fall_ms);
}

static bool ends(const Survey *survey, Error *error) {
    return isfinite(survey->tail_s) || error_set(error, "does not end in silence");
}

static bool answers_velocity(const Survey *survey, Error *error) {
    return survey->velocity_db >= LEAST_VELOCITY_DB ||
           error_set(error, "is only %.1f dB quieter when played softly", survey->velocity_db);
}

static bool answers_wheel(const Survey *survey, Error *error) {
    return survey->wheel_distance >= SURVEY_AUDIBLE_DISTANCE ||
           error_set(error, "does not answer the wheel");
}

static bool answers_brightness(const Survey *survey, Error *error) {
    const bool darkens = survey->darker.distance >= SURVEY_AUDIBLE_DISTANCE;
    const bool brightens = survey->brighter.distance >= SURVEY_AUDIBLE_DISTANCE;
    if (!(darkens || brightens) || !(survey->brightening_semitones > 0)) {
        return error_set(error, "is no brighter at the top of CC 74 than at its bottom");
    }
    return ((darkens || survey->darker.is_at_limit) &&
            (brightens || survey->brighter.is_at_limit)) ||
           error_set(error, "ignores the %s half of CC 74, though it has room that way",
                     darkens ? "upper" : "lower");
}

static bool is_within_limit(const Survey *survey, Figure figure, Error *error) {
    static const struct {
        double most_db;
        const char *fault;
    } limits[FIGURE_COUNT] = {[FIGURE_TAIL_FLOOR] = {-40, "switches off before it has died away"},
                              [FIGURE_TAIL_BUZZ] = {6, "gets brighter as it dies away"},
                              [FIGURE_SOFT_TOUCH] = {-24, "is too loud at velocity 16"},
                              [FIGURE_THUMP] = {-24, "thumps on a high key"},
                              [FIGURE_KEYBOARD_RANGE] = {10, "is uneven over the keyboard"},
                              [FIGURE_RESTRIKE_RANGE] = {8, "is uneven when one key is repeated"},
                              [FIGURE_MONO_LOSS] = {4, "dips in mono"}};
    return survey->figures_db[figure] <= limits[figure].most_db ||
           error_set(error, "%s: %+.1f dB, where the limit is %+.0f", limits[figure].fault,
                     survey->figures_db[figure], limits[figure].most_db);
}

bool rule_holds(Rule rule, const Survey *survey, Error *error) {
    if (rule >= RULE_FIRST_FIGURE) {
        return is_within_limit(survey, (Figure)(rule - RULE_FIRST_FIGURE), error);
    }
    static bool (*const rules[RULE_FIRST_FIGURE])(const Survey *, Error *) = {
        [RULE_LABELLED] = is_labelled,
        [RULE_IN_TUNE] = is_in_tune,
        [RULE_LOUDNESS] = is_level,
        [RULE_HEADROOM] = has_headroom,
        [RULE_NO_CLICK] = has_no_click,
        [RULE_ENDS] = ends,
        [RULE_VELOCITY] = answers_velocity,
        [RULE_WHEEL] = answers_wheel,
        [RULE_BRIGHTNESS] = answers_brightness};
    return rules[rule](survey, error);
}

size_t rules_report(const Survey *survey) {
    size_t broken_count = 0;
    for (Rule rule = 0; rule < RULE_COUNT; rule++) {
        Error error;
        if (!rule_holds(rule, survey, &error)) {
            printf("FAULT: %s %s\n", survey->preset->name, error.message);
            broken_count++;
        }
    }
    return broken_count;
}

// Each chip has a plain preset, and those may well agree.
bool rules_are_alike(const Survey *a, const Survey *b) {
    const bool are_inits = a->preset->category == CATEGORY_BASIC &&
                           b->preset->category == CATEGORY_BASIC &&
                           a->preset->sound.chip != b->preset->sound.chip;
    return !are_inits &&
           portrait_distance(&a->portrait, &b->portrait) < LEAST_DISTANCE_BETWEEN_PRESETS;
}
