#include "preset/preset.h"

#include <stdio.h>
#include <stdlib.h>

const char *category_name(Category category) {
    static const char *const names[CATEGORY_COUNT] = {"showpiece", "basic",  "lead",  "bass",
                                                      "keys",      "pad",    "pluck", "bell",
                                                      "chip",      "effect", "kit"};
    return names[category];
}

static void finish(void *value) {
    Preset *preset = value;
    for (size_t index = 0; index < preset->drum_count; index++) {
        sound_release(&preset->drums[index].sound);
    }
    sound_release(&preset->sound);
    free(preset->drums);
}

Preset *preset_create(ChipKind chip) {
    Preset *preset = shared_create(sizeof *preset, finish);
    if (preset != NULL) {
        sound_init(&preset->sound, chip);
    }
    return preset;
}

Preset *preset_create_missing(const char *name) {
    Preset *preset = preset_create(0);
    if (preset != NULL) {
        snprintf(preset->name, sizeof preset->name, "%s", name);
        preset->is_missing = true;
    }
    return preset;
}

static bool copy_drums(Preset *copy, const Preset *preset) {
    if (preset->drum_count == 0) {
        return true;
    }
    copy->drums = calloc(preset->drum_count, sizeof *copy->drums);
    for (size_t index = 0; copy->drums != NULL && index < preset->drum_count; index++) {
        copy->drums[index] = preset->drums[index];
        if (!sound_copy(&copy->drums[index].sound, &preset->drums[index].sound)) {
            break;
        }
        copy->drum_count++;
    }
    return copy->drum_count == preset->drum_count;
}

Preset *preset_copy(const Preset *preset) {
    Preset *copy = shared_create(sizeof *copy, finish);
    if (copy == NULL) {
        return NULL;
    }
    *copy = *preset;
    copy->drums = NULL;
    copy->drum_count = 0;
    if (!sound_copy(&copy->sound, &preset->sound) || !copy_drums(copy, preset)) {
        shared_release(copy);
        return NULL;
    }
    return copy;
}

const Drum *preset_drum(const Preset *preset, int key) {
    for (size_t index = 0; index < preset->drum_count; index++) {
        if (preset->drums[index].key == key) {
            return &preset->drums[index];
        }
    }
    return NULL;
}

bool preset_check(const Preset *preset, Error *error) {
    for (size_t drum = 0; drum < preset->drum_count; drum++) {
        if (!sound_check(&preset->drums[drum].sound, NULL, error)) {
            return false;
        }
    }
    return preset->drum_count > 0 || sound_check(&preset->sound, NULL, error);
}
