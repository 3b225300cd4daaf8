#include "panel/model/caption.h"

#include "base/numbers.h"
#include "formats/key_name.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

Caption caption_shorten(const char *text, size_t size) {
    Caption caption = {{0}};
    size_t length = strnlen(text, min_size(size, sizeof caption.text) - 1);
    while (length > 0 && ((unsigned char)text[length] & 0xc0) == 0x80) {
        length--;
    }
    memcpy(caption.text, text, length);
    return caption;
}

Caption caption_format(const char *format, ...) {
    char text[sizeof(Caption) + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return caption_shorten(text, sizeof(Caption));
}

// The length of the abbreviation that `name` starts with, or 0.
static size_t abbreviation_length(const char *name) {
    static const char *const abbreviations[] = {"lfo", "cc", "bpm", "fm", "pwm", "midi"};
    for (size_t index = 0; index < COUNT_OF(abbreviations); index++) {
        const size_t length = strlen(abbreviations[index]);
        if (strncmp(name, abbreviations[index], length) == 0 &&
            !isalpha((unsigned char)name[length])) {
            return length;
        }
    }
    return 0;
}

Caption caption_for_name(const char *name) {
    const size_t capitals = abbreviation_length(name);
    const size_t letters = strspn(name, "abcdefghijklmnopqrstuvwxyz");
    const bool is_numbered = letters > 0 && isdigit((unsigned char)name[letters]);
    Caption caption =
        caption_format("%.*s%s%s", (int)letters, name, is_numbered ? " " : "", name + letters);
    for (size_t index = 0; caption.text[index] != '\0'; index++) {
        if (caption.text[index] == '_') {
            caption.text[index] = ' ';
        } else if (index == 0 || index < capitals ||
                   (caption.text[index - 1] == ' ' && caption.text[index + 1] == '\0')) {
            caption.text[index] = (char)toupper((unsigned char)caption.text[index]);
        }
    }
    return caption;
}

// Of the key without the unit at its end.
static size_t stem_length(const char *key) {
    static const char *const endings[] = {"_ms",        "_hz",      "_db",     "_cents",
                                          "_semitones", "_octaves", "_percent"};
    const char *ending = strrchr(key, '_');
    for (size_t index = 0; ending != NULL && index < COUNT_OF(endings); index++) {
        if (strcmp(ending, endings[index]) == 0) {
            return (size_t)(ending - key);
        }
    }
    return strlen(key);
}

static bool differs_only_in_unit(const Parameter *one, const Parameter *other) {
    const size_t length = stem_length(one->key);
    return strcmp(one->group, other->group) == 0 && strncmp(one->key, other->key, length) == 0 &&
           stem_length(other->key) == length && strcmp(one->key, other->key) != 0;
}

Caption caption_for_label(const Parameter *parameter) {
    const Caption stem = caption_shorten(parameter->key, stem_length(parameter->key) + 1);
    const Caption label = caption_for_name(stem.text);
    for (size_t number = 0; number < COMMON_PARAMETER_COUNT; number++) {
        if (differs_only_in_unit(parameter, &common_parameters[number])) {
            return caption_format("%s (%s)", label.text, parameter->unit);
        }
    }
    return label;
}

Caption caption_for_parameter(const Parameter *parameter) {
    const Caption label = caption_for_label(parameter);
    return caption_format("%s: %s", caption_for_name(parameter->group).text, label.text);
}

// The unit that stands for a thousand of `unit`, or NULL.
static const char *larger_unit(const char *unit) {
    if (strcmp(unit, "ms") == 0) {
        return "s";
    }
    return strcmp(unit, "Hz") == 0 ? "kHz" : NULL;
}

static int decimal_places(float value) {
    if (value == roundf(value) || fabsf(value) >= 99.95F) {
        return 0;
    }
    return fabsf(value) >= 9.995F ? 1 : 2;
}

Caption caption_for_value(const Parameter *parameter, float value) {
    if (parameter->choices != NULL) {
        return caption_format("%s", parameter->choices[lroundf(value - parameter->minimum)]);
    }
    if (parameter->kind == PARAMETER_SWITCH) {
        return caption_format("%s", value > 0 ? "on" : "off");
    }
    const char *unit = parameter->unit;
    if (strcmp(unit, UNIT_KEY) == 0) {
        return caption_format("%s", key_name((int)value).text);
    }
    if (fabsf(value) >= 1000 && larger_unit(unit) != NULL) {
        unit = larger_unit(unit);
        value /= 1000;
    }
    const float shown = fabsf(value) < 0.005F ? 0 : value;
    const char *sign = parameter->minimum < 0 && shown > 0 ? "+" : "";
    return caption_format("%s%.*f%s%s", sign, decimal_places(shown), (double)shown,
                          *unit == '\0' ? "" : " ", unit);
}

Caption caption_for_setting(const Sound *sound, size_t number) {
    const Caption label = caption_for_label(parameter_at(sound->chip, number));
    const Caption value =
        caption_for_value(parameter_at(sound->chip, number), sound->values[number]);
    return caption_format("%s %s", label.text, value.text);
}

static bool read_name(const Parameter *parameter, const char *text, float *value) {
    for (int candidate = (int)parameter->minimum; candidate <= (int)parameter->maximum;
         candidate++) {
        const Caption name = caption_for_value(parameter, (float)candidate);
        if (strcasecmp(text, name.text) == 0) {
            *value = (float)candidate;
            return true;
        }
    }
    return false;
}

bool caption_read_value(const Parameter *parameter, const char *text, float *value) {
    Caption typed = {{0}};
    for (size_t length = 0; *text != '\0' && length + 1 < sizeof typed.text; text++) {
        if (*text != ' ') {
            typed.text[length++] = (char)(*text == ',' ? '.' : *text);
        }
    }
    if (!parameter_is_continuous(parameter) && read_name(parameter, typed.text, value)) {
        return true;
    }
    char *unit = NULL;
    float number = strtof(typed.text, &unit);
    if (unit == typed.text || !isfinite(number)) {
        return false;
    }
    const char *larger = larger_unit(parameter->unit);
    if (strcasecmp(unit, "k") == 0 || (larger != NULL && strcasecmp(unit, larger) == 0)) {
        number *= 1000;
    } else if (*unit != '\0' && strcasecmp(unit, parameter->unit) != 0) {
        return false;
    }
    *value = parameter_constrain(parameter, number);
    return true;
}
