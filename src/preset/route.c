#include "preset/route.h"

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
