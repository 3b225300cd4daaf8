#include "preset/parameter.h"

#include "base/numbers.h"
#include "base/text.h"

#include <stdio.h>

#define DECLARE(name) extern const ChipParameters name##_parameters;
FOR_EACH_CHIP(DECLARE)

const ChipParameters *chip_parameters(ChipKind chip) {
#define LIST(name) &name##_parameters,
    static const ChipParameters *const tables[] = {FOR_EACH_CHIP(LIST)};
    return tables[chip];
}

size_t parameter_count(ChipKind chip) {
    return COMMON_PARAMETER_COUNT + chip_parameters(chip)->parameter_count;
}

const Parameter *parameter_at(ChipKind chip, size_t number) {
    if (number < COMMON_PARAMETER_COUNT) {
        return &common_parameters[number];
    }
    return &chip_parameters(chip)->parameters[number - COMMON_PARAMETER_COUNT];
}

bool parameter_find(ChipKind chip, const char *full_name, size_t *number) {
    for (size_t candidate = 0; candidate < parameter_count(chip); candidate++) {
        const Parameter *parameter = parameter_at(chip, candidate);
        const char *rest = text_after(full_name, parameter->group);
        if (rest != NULL && rest[0] == '.' && text_same_name(rest + 1, parameter->key)) {
            *number = candidate;
            return true;
        }
    }
    return false;
}

ParameterName parameter_name(const Parameter *parameter) {
    ParameterName name;
    snprintf(name.text, sizeof name.text, "%s.%s", parameter->group, parameter->key);
    return name;
}

float parameter_constrain(const Parameter *parameter, float value) {
    const float inside = clamp_float(value, parameter->minimum, parameter->maximum);
    return parameter_is_continuous(parameter) ? inside : roundf(inside);
}

// A logarithmic scale never gets to 0, so one that starts there is shifted a little.
static float scale_offset(const Parameter *parameter) {
    return parameter->minimum > 0 ? 0 : parameter->maximum / 5000;
}

float parameter_to_position(const Parameter *parameter, float value) {
    const float inside = parameter_constrain(parameter, value);
    if (parameter->kind != PARAMETER_LOGARITHMIC) {
        return (inside - parameter->minimum) / (parameter->maximum - parameter->minimum);
    }
    const float offset = scale_offset(parameter);
    const float bottom = parameter->minimum + offset;
    return logf((inside + offset) / bottom) / logf((parameter->maximum + offset) / bottom);
}

float parameter_from_position(const Parameter *parameter, float position) {
    if (parameter->kind != PARAMETER_LOGARITHMIC) {
        const float range = parameter->maximum - parameter->minimum;
        return parameter_constrain(parameter, parameter->minimum + position * range);
    }
    const float offset = scale_offset(parameter);
    const float bottom = parameter->minimum + offset;
    const float value = bottom * powf((parameter->maximum + offset) / bottom, position) - offset;
    return parameter_constrain(parameter, value);
}

float parameter_add(const Parameter *parameter, float value, float amount) {
    if (parameter->kind != PARAMETER_LOGARITHMIC) {
        return parameter_constrain(parameter, value + amount);
    }
    // Enough to cross any range, and few enough that the product stays finite.
    const float most_octaves = 24;
    return parameter_constrain(parameter,
                               value * exp2f(clamp_float(amount, -most_octaves, most_octaves)));
}

float position_shift(float position, float share) {
    return position + share * (share > 0 ? 1 - position : position);
}

float parameter_shift(const Parameter *parameter, float value, float share) {
    if (share == 0) {
        return value;
    }
    return parameter_from_position(parameter,
                                   position_shift(parameter_to_position(parameter, value), share));
}
