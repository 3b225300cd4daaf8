#include "preset/titles.h"

#include "base/numbers.h"

#include <stdio.h>
#include <string.h>

// Wherever a name does not say it well. A row without a key is the group's own.
static const struct {
    const char *group;
    const char *key;
    const char *title;
} titles[] = {
    {"play", NULL, "Voicing"},
    {"play", "priority", "Key priority"},
    {"pitch", "high_layers", "Top notes"},
    {"mix", "midi_sends", "From MIDI"},
    {"response", NULL, "Touch and controllers"},
    {"response", "velocity_db", "Touch level"},
    {"response", "velocity_octaves", "Touch tone"},
    {"response", "wheel_cents", "Wheel vibrato"},
    {"response", "cc74_octaves", "CC 74 tone"},
    {"response", "pressure_octaves", "Aftertouch"},
    {"response", "bend_semitones", "Bend range"},
    {"lfo1", "free", "Free-running"},
    {"lfo2", "free", "Free-running"},
    {"tempo", "bpm", "Own tempo"},
    {"tempo", "follow", "Follow others"},
    {"wave", "four_bit", "4-bit"},
    {"wave", "low_steps", "Bass whine"},
    {"copies", NULL, "Unison"},
    {"copies", "detune_method", "Detune type"},
    {"copies", "multipliers", "Interval"},
    {"copies", "spread", "Stereo"},
    {"second", NULL, "Oscillator 2"},
    {"second", "use", "Mode"},
    {"second", "type", "Wave"},
    {"orion", NULL, "Orion wave"},
    {"orion", "offset", "Wrap point"},
    {"orion", "mask", "Bit pattern"},
    {"oscillator1", "route", "Filter type"},
    {"oscillator2", "route", "Filter type"},
    {"pin", NULL, "Character"},
    {"fm", "index", "Depth"},
    {"knobs", NULL, "Patch controls"},
    {"knobs", "index_a", "Depth A"},
    {"knobs", "index_b", "Depth B"},
    {"prenoise", NULL, "Pitched noise"},
    {"prenoise", "cycle_hz", "Sweep rate"},
    {"prenoise", "position_percent", "Start"},
};

// NULL if it has none of its own.
static const char *find_title(const char *group, const char *key) {
    for (size_t row = 0; row < COUNT_OF(titles); row++) {
        const char *own_key = titles[row].key;
        if (strcmp(titles[row].group, group) == 0 &&
            (own_key == NULL || key == NULL ? own_key == key : strcmp(own_key, key) == 0)) {
            return titles[row].title;
        }
    }
    return NULL;
}

static Title title_of_text(const char *text) {
    Title title;
    snprintf(title.text, sizeof title.text, "%s", text);
    return title;
}

static bool is_abbreviation(const char *name, size_t length) {
    static const char *const abbreviations[] = {"lfo", "cc", "fm", "midi", "mpe"};
    for (size_t index = 0; index < COUNT_OF(abbreviations); index++) {
        if (strlen(abbreviations[index]) == length &&
            strncmp(name, abbreviations[index], length) == 0) {
            return true;
        }
    }
    return false;
}

Title title_of_name(const char *name) {
    const size_t letters = strspn(name, "abcdefghijklmnopqrstuvwxyz");
    const size_t capitals = is_abbreviation(name, letters) ? letters : 1;
    const bool is_numbered = letters > 0 && name[letters] >= '0' && name[letters] <= '9';
    Title title;
    snprintf(title.text, sizeof title.text, "%.*s%s%s", (int)letters, name, is_numbered ? " " : "",
             name + letters);
    for (char *at = title.text; *at != '\0'; at++) {
        const bool is_capital = at < title.text + capitals || (at[-1] == ' ' && at[1] == '\0');
        if (*at == '_') {
            *at = ' ';
        } else if (is_capital && *at >= 'a' && *at <= 'z') {
            *at = (char)(*at - 'a' + 'A');
        }
    }
    return title;
}

Title title_of_group(const char *group) {
    const char *own = find_title(group, NULL);
    return own != NULL ? title_of_text(own) : title_of_name(group);
}

Title title_of_key(const Parameter *parameter) {
    static const char *const units[] = {"_ms",        "_hz",      "_db",      "_cents",
                                        "_semitones", "_octaves", "_percent", "_bpm"};
    const char *own = find_title(parameter->group, parameter->key);
    if (own != NULL) {
        return title_of_text(own);
    }
    Title stem = title_of_text(parameter->key);
    char *ending = strrchr(stem.text, '_');
    for (size_t index = 0; ending != NULL && index < COUNT_OF(units); index++) {
        if (strcmp(ending, units[index]) == 0) {
            *ending = '\0';
        }
    }
    return title_of_name(stem.text);
}

Title title_of_parameter(const Parameter *parameter) {
    Title title;
    snprintf(title.text, sizeof title.text, "%.38s: %.38s", title_of_group(parameter->group).text,
             title_of_key(parameter).text);
    return title;
}
