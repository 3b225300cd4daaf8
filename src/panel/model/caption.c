#include "panel/model/caption.h"

#include "base/numbers.h"
#include "formats/key_name.h"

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

Caption caption_for_parameter(const Parameter *parameter) {
    return caption_format("%s", title_of_parameter(parameter).text);
}

Caption caption_for_time(double seconds) {
    return caption_format("%d:%02d", (int)seconds / 60, (int)seconds % 60);
}

// The unit that stands for a thousand of `unit`, or NULL.
static const char *larger_unit(const char *unit) {
    if (strcmp(unit, "ms") == 0) {
        return "s";
    }
    return strcmp(unit, "Hz") == 0 ? "kHz" : NULL;
}

// A narrow range of large values, as concert pitch has, needs a fourth digit.
static int decimal_places(const Parameter *parameter, float value) {
    const bool is_narrow = parameter->maximum < 2 * parameter->minimum;
    if (value == roundf(value) || (fabsf(value) >= 99.95F && !is_narrow)) {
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
    if (strcmp(unit, UNIT_TEMPO_OR_OFF) == 0) {
        return value == 0 ? caption_format("off") : caption_format("%.0f bpm", (double)value);
    }
    if (fabsf(value) >= 1000 && larger_unit(unit) != NULL) {
        unit = larger_unit(unit);
        value /= 1000;
    }
    const float shown = fabsf(value) < 0.005F ? 0 : value;
    const char *sign = parameter->minimum < 0 && shown > 0 ? "+" : "";
    return caption_format("%s%.*f%s%s", sign, decimal_places(parameter, shown), (double)shown,
                          *unit == '\0' ? "" : " ", unit);
}

Caption caption_for_setting(const Sound *sound, size_t number) {
    const Title label = title_of_key(parameter_at(sound->chip, number));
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
