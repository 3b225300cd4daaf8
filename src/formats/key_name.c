#include "formats/key_name.h"

#include "base/numbers.h"
#include "base/text.h"
#include "preset/preset.h"

#include <stdio.h>
#include <string.h>

static int take_accidental(const char **text) {
    static const struct {
        const char *sign;
        int semitones;
    } accidentals[] = {{"#", 1}, {"\u266f", 1}, {"b", -1}, {"\u266d", -1}};
    for (size_t index = 0; index < COUNT_OF(accidentals); index++) {
        const char *rest = text_after(*text, accidentals[index].sign);
        if (rest != NULL) {
            *text = rest;
            return accidentals[index].semitones;
        }
    }
    return 0;
}

bool key_name_parse(const char *name, int *key) {
    static const int semitones_of_letter[] = {9, 11, 0, 2, 4, 5, 7};
    const char letter = text_lower(*name++);
    if (letter < 'a' || letter > 'g') {
        return false;
    }
    const int semitones = semitones_of_letter[letter - 'a'] + take_accidental(&name);
    int octave = -1;
    if (name[0] >= '0' && name[0] <= '9' && name[1] == '\0') {
        octave = name[0] - '0';
    } else if (strcmp(name, "-1") != 0) {
        return false;
    }
    *key = 12 * (octave + 1) + semitones;
    return *key >= 0 && *key < PRESET_KEY_COUNT;
}

KeyName key_name(int key) {
    static const char *const notes[] = {"C",  "C#", "D",  "D#", "E",  "F",
                                        "F#", "G",  "G#", "A",  "A#", "B"};
    KeyName name;
    snprintf(name.text, sizeof name.text, "%s%d", notes[key % 12], key / 12 - 1);
    return name;
}

bool json_key(const Json *json, const cJSON *item, int *key) {
    if (item == NULL || (cJSON_IsString(item) ? key_name_parse(item->valuestring, key)
                                              : json_integer(json, item, 0, 127, key))) {
        return true;
    }
    return json_expected(json, item,
                         "a key from 0 to 127, or a note from \"C-1\" to \"G9\" such as \"C#4\"");
}
