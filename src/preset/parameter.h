// The parameter tables. They alone say what a preset can hold, and so drive JSON reading and
// writing, validation, modulation, the panel, the plug-in, the schema and the reference page.
//
// A sound's parameters are numbered: first those that all chips share, then its own chip's.
// The numbers may change between releases, so anything stored uses the names.
#pragma once

#include "base/chip_list.h"
#include "base/error.h"
#include "preset/tables/common.h"

#include <stddef.h>

#define CHIP_PARAMETER_MAX_COUNT 32
#define PARAMETER_MAX_COUNT (COMMON_PARAMETER_COUNT + CHIP_PARAMETER_MAX_COUNT)

// Every value is kept as a float.
typedef enum {
    PARAMETER_LINEAR,      // continuous; modulation adds in the parameter's own unit
    PARAMETER_LOGARITHMIC, // continuous; modulation is in octaves, so +1 doubles it
    PARAMETER_INTEGER,
    PARAMETER_CHOICE, // an index into `choices`; a name in JSON
    PARAMETER_SWITCH, // 0 or 1; false or true in JSON
} ParameterKind;

// In JSON it is {"GROUP": {"KEY": value}}, and its full name is GROUP.KEY.
typedef struct {
    const char *group;
    const char *key;
    ParameterKind kind;
    float minimum;
    float maximum;
    float initial;
    const char *unit;
    const char *const *choices; // maximum + 1 names
    const char *help;
} Parameter;

// Rows of a table.
#define LINEAR(group, key, minimum, maximum, initial, unit, help)                                  \
    { group, key, PARAMETER_LINEAR, minimum, maximum, initial, unit, NULL, help }
#define LOGARITHMIC(group, key, minimum, maximum, initial, unit, help)                             \
    { group, key, PARAMETER_LOGARITHMIC, minimum, maximum, initial, unit, NULL, help }
#define INTEGER(group, key, minimum, maximum, initial, unit, help)                                 \
    { group, key, PARAMETER_INTEGER, minimum, maximum, initial, unit, NULL, help }
#define SWITCH(group, key, initial, help)                                                          \
    { group, key, PARAMETER_SWITCH, 0, 1, initial, "", NULL, help }
#define CHOICE_OF(group, key, names, count, initial, help)                                         \
    { group, key, PARAMETER_CHOICE, 0, (count)-1, initial, "", names, help }
#define CHOICE(group, key, names, initial, help)                                                   \
    CHOICE_OF(group, key, names, (int)COUNT_OF(names), initial, help)

// For a designated row of a chip's table, whose numbers follow the shared ones.
#define CHIP_ROW(number) [(number)-COMMON_PARAMETER_COUNT]

typedef struct Sound Sound;

typedef struct {
    const char *name;  // the chip's, as in chip_list.h
    const char *title; // for people
    const Parameter *parameters;
    size_t parameter_count;
    bool plays_samples;
    size_t resonance; // the number of the parameter that CC 71 moves, or 0
    // If not NULL, the chip takes a "patch". This turns `patch_text` into `patch`; on failure it
    // sets `line` to the line at fault, counted from 0, and gives the cause alone.
    bool (*compile_patch)(Sound *sound, size_t *line, Error *error);
    // If not NULL, refuses values that cannot go together. On failure it sets `parameter` to the
    // number of the one to blame, and gives the cause and the cure alone.
    bool (*check)(const Sound *sound, size_t *parameter, Error *error);
    // If not NULL, answers sound_idle_reason for the chip's own parameters.
    const char *(*idle_reason)(const Sound *sound, size_t parameter);
} ChipParameters;

extern const Parameter common_parameters[COMMON_PARAMETER_COUNT];

const ChipParameters *chip_parameters(ChipKind chip);
size_t parameter_count(ChipKind chip);
const Parameter *parameter_at(ChipKind chip, size_t number);
// Looks up GROUP.KEY in any letter case.
bool parameter_find(ChipKind chip, const char *full_name, size_t *number);

typedef struct {
    char text[64];
} ParameterName;

// GROUP.KEY.
ParameterName parameter_name(const Parameter *parameter);

static inline bool parameter_is_continuous(const Parameter *parameter) {
    return parameter->kind == PARAMETER_LINEAR || parameter->kind == PARAMETER_LOGARITHMIC;
}

// The nearest value that the parameter can take.
float parameter_constrain(const Parameter *parameter, float value);

// Between a value and the place of a knob or a controller, from 0 to 1.
float parameter_to_position(const Parameter *parameter, float value);
float parameter_from_position(const Parameter *parameter, float position);

// Adds in the parameter's own unit, or in octaves to a logarithmic one.
float parameter_add(const Parameter *parameter, float value, float amount);
// Moves a value by a share of the way to the end of its range: -1 gives the lowest, 1 the highest.
float parameter_shift(const Parameter *parameter, float value, float share);
// The position that such a shift leads to, before any rounding to a whole value.
float position_shift(float position, float share);
