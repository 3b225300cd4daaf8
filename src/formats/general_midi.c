#include "formats/general_midi.h"

#include "base/numbers.h"
#include "formats/json/read.h"

#include <stdlib.h>
#include <string.h>

enum { MAP_FORMAT = 1 };

static bool read_names(char names[][PRESET_NAME_SIZE], const Json *json, const char *key) {
    const cJSON *table = json_member(json->root, key);
    if (!json_require(json, json->root, key) || !json_require(json, table, "1")) {
        return false;
    }
    for (const cJSON *item = table->child; item != NULL; item = item->next) {
        char *end = NULL;
        const long program = strtol(item->string, &end, 10);
        if (*end != '\0' || program < 1 || program > BANK_PROGRAM_COUNT) {
            return json_fail(json, item, "the key must be a program from 1 to %d",
                             BANK_PROGRAM_COUNT);
        }
        if (!json_text(json, item, names[program - 1], PRESET_NAME_SIZE)) {
            return false;
        }
    }
    return true;
}

bool general_midi_parse(GeneralMidiMap *map, const char *text, const char *origin, Error *error) {
    static const char *const keys[] = {"programs", "kits"};
    memset(map, 0, sizeof *map);
    Json json;
    if (!json_parse(&json, text, origin, MAP_FORMAT, error)) {
        return false;
    }
    const bool valid = json_object(&json, json.root, keys, COUNT_OF(keys)) &&
                       read_names(map->programs, &json, "programs") &&
                       read_names(map->kits, &json, "kits");
    json_close(&json);
    for (size_t program = 1; program < BANK_PROGRAM_COUNT; program++) {
        if (map->programs[program][0] == '\0') {
            memcpy(map->programs[program], map->programs[program - 1], PRESET_NAME_SIZE);
        }
    }
    return valid;
}
