#include "preset/sound.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    const char *help;
} named_sources[SOURCE_COUNT] = {
    [SOURCE_WHEEL] = {"wheel", "0 to 1; the same as cc1."},
    [SOURCE_NONE] = {"none", "Always 1; only for via."},
    [SOURCE_VELOCITY] = {"velocity", "0 to 1."},
    [SOURCE_KEY] = {"key", "Octaves from middle C."},
    [SOURCE_PRESSURE] = {"pressure", "Channel pressure, or the note's own under MPE; 0 to 1."},
    [SOURCE_KEY_PRESSURE] = {"key_pressure", "0 to 1."},
    [SOURCE_BEND] = {"bend", "-1 to 1."},
    [SOURCE_RANDOM] = {"random", "-1 to 1, drawn for each note."},
    [SOURCE_LEVEL_ENVELOPE] = {"level_envelope", "0 to 1."},
    [SOURCE_PITCH_ENVELOPE] = {"pitch_envelope", "0 to 1."},
    [SOURCE_TIMBRE_ENVELOPE] = {"timbre_envelope", "0 to 1."},
    [SOURCE_LEVEL_SEQUENCE] = {"level_sequence", "0 to 1."},
    [SOURCE_PITCH_SEQUENCE] = {"pitch_sequence", "The step in octaves."},
    [SOURCE_TIMBRE_SEQUENCE] = {"timbre_sequence", "-1 to 1."},
    [SOURCE_LFO1] = {"lfo1", "-1 to 1."},
    [SOURCE_LFO2] = {"lfo2", "-1 to 1."},
};

SourceName source_name(Source source) {
    SourceName name;
    if (named_sources[source].name != NULL) {
        snprintf(name.text, sizeof name.text, "%s", named_sources[source].name);
    } else {
        snprintf(name.text, sizeof name.text, "cc%d", (int)source);
    }
    return name;
}

const char *source_help(Source source) {
    return named_sources[source].help != NULL ? named_sources[source].help
                                              : "That controller, from 0 to 1.";
}

bool source_find(const char *name, Source *source) {
    const char *number = text_after(name, "cc");
    if (number != NULL) {
        const size_t digits = strspn(number, "0123456789");
        const unsigned long controller = strtoul(number, NULL, 10);
        if (digits == 0 || number[digits] != '\0' || controller > SOURCE_LAST_CONTROLLER) {
            return false;
        }
        *source = (Source)controller;
        return true;
    }
    for (Source candidate = 0; candidate < SOURCE_COUNT; candidate++) {
        if (named_sources[candidate].name != NULL &&
            text_same_name(name, named_sources[candidate].name)) {
            *source = candidate;
            return true;
        }
    }
    return false;
}

float route_amount_limit(const Parameter *target) {
    const float octaves = 16;
    return target->kind == PARAMETER_LOGARITHMIC ? octaves : target->maximum - target->minimum;
}

void sound_init(Sound *sound, ChipKind chip) {
    *sound = (Sound){.chip = chip};
    for (size_t number = 0; number < parameter_count(chip); number++) {
        sound->values[number] = parameter_at(chip, number)->initial;
    }
}

static void *duplicate(const void *block, size_t size, bool *complete) {
    if (block == NULL || size == 0) {
        return NULL;
    }
    void *copy = malloc(size);
    if (copy == NULL) {
        *complete = false;
        return NULL;
    }
    return memcpy(copy, block, size);
}

bool sound_copy(Sound *copy, const Sound *sound) {
    const size_t text_size = sound->patch_text == NULL ? 0 : strlen(sound->patch_text) + 1;
    bool complete = true;
    *copy = *sound;
    copy->sample.frames = duplicate(sound->sample.frames, sound->sample.frame_count, &complete);
    copy->patch_text = duplicate(sound->patch_text, text_size, &complete);
    copy->patch = duplicate(sound->patch, sound->patch_size, &complete);
    if (!complete) {
        sound_release(copy);
    }
    return complete;
}

void sound_release(Sound *sound) {
    free(sound->sample.frames);
    free(sound->patch_text);
    free(sound->patch);
    sound_init(sound, sound->chip);
}

bool sound_check(const Sound *sound, size_t *culprit, Error *error) {
    const ChipParameters *chip = chip_parameters(sound->chip);
    size_t unwanted = 0;
    return chip->check == NULL || chip->check(sound, culprit != NULL ? culprit : &unwanted, error);
}

bool sound_modulates(const Sound *sound, size_t parameter) {
    for (size_t index = 0; index < sound->route_count; index++) {
        if (sound->routes[index].target == parameter) {
            return true;
        }
    }
    return false;
}
