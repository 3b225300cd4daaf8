#include "formats/layout.h"

#include <string.h>

#define SAMPLE_GROUP "sample"

void layout_add_key(KeyList *list, const char *key) {
    for (size_t index = 0; index < list->count; index++) {
        if (strcmp(list->names[index], key) == 0) {
            return;
        }
    }
    list->names[list->count++] = key;
}

void layout_add_shared_groups(KeyList *list) {
    for (size_t number = 0; number < COMMON_PARAMETER_COUNT; number++) {
        layout_add_key(list, common_parameters[number].group);
    }
}

void layout_add_own_groups(KeyList *list, ChipKind chip) {
    const ChipParameters *own = chip_parameters(chip);
    for (size_t row = 0; row < own->parameter_count; row++) {
        layout_add_key(list, own->parameters[row].group);
    }
    if (own->plays_samples) {
        layout_add_key(list, SAMPLE_GROUP);
    }
}

void layout_add_groups(KeyList *list, ChipKind chip) {
    layout_add_own_groups(list, chip);
    layout_add_shared_groups(list);
}

void layout_add_group_keys(KeyList *list, ChipKind chip, const char *group) {
    for (size_t number = 0; number < parameter_count(chip); number++) {
        const Parameter *parameter = parameter_at(chip, number);
        if (strcmp(parameter->group, group) == 0) {
            layout_add_key(list, parameter->key);
        }
    }
    if (layout_sequence_in(group) != TARGET_COUNT) {
        layout_add_key(list, "steps");
    }
    if (layout_sample_in(chip, group)) {
        layout_add_key(list, "file");
        layout_add_key(list, "rate_hz");
        layout_add_key(list, "loop_start");
        layout_add_key(list, "loop_end");
        layout_add_key(list, "data");
    }
}

StepRange layout_steps(Target target) {
    const StepRange ranges[TARGET_COUNT] = {
        [TARGET_LEVEL] = {common_parameters[LEVEL_SEQUENCE].group, 0, 100, "%"},
        [TARGET_PITCH] = {common_parameters[PITCH_SEQUENCE].group, -96, 96, "st"},
        [TARGET_TIMBRE] = {common_parameters[TIMBRE_SEQUENCE].group, -100, 100, "%"},
    };
    return ranges[target];
}

Target layout_sequence_in(const char *group) {
    Target target = 0;
    while (target < TARGET_COUNT && strcmp(layout_steps(target).group, group) != 0) {
        target++;
    }
    return target;
}

bool layout_sample_in(ChipKind chip, const char *group) {
    return chip_parameters(chip)->plays_samples && strcmp(group, SAMPLE_GROUP) == 0;
}
