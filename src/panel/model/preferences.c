#include "panel/model/preferences.h"

#include "base/file.h"
#include "formats/json/read.h"
#include "formats/json/write.h"

#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { FORMAT = 1 };

static void reset(Preferences *preferences) {
    memset(preferences, 0, sizeof *preferences);
    preferences->auditions = true;
}

static bool read_members(Preferences *preferences, const Json *json) {
    const cJSON *favourites = json_member(json->root, "favourites");
    if (!json_text(json, json_member(json->root, "preset"), preferences->preset,
                   sizeof preferences->preset) ||
        !json_switch(json, json_member(json->root, "audition"), &preferences->auditions) ||
        !json_float(json, json_member(json->root, "volume_db"), PREFERENCES_MIN_VOLUME_DB,
                    PREFERENCES_MAX_VOLUME_DB, &preferences->volume_db) ||
        !json_list(json, favourites, 0, PREFERENCES_MAX_FAVOURITES)) {
        return false;
    }
    const cJSON *name = NULL;
    cJSON_ArrayForEach(name, favourites) {
        if (!json_text(json, name, preferences->favourites[preferences->favourite_count++],
                       PRESET_NAME_SIZE)) {
            return false;
        }
    }
    return true;
}

bool preferences_load(Preferences *preferences, const char *path, Error *error) {
    reset(preferences);
    if (access(path, F_OK) == 0) {
        Json json;
        if (!json_load(&json, path, FORMAT, error)) {
            return false;
        }
        const bool is_read = read_members(preferences, &json);
        json_close(&json);
        if (!is_read) {
            reset(preferences);
            return false;
        }
    }
    snprintf(preferences->path, sizeof preferences->path, "%s", path);
    return true;
}

bool preferences_save(const Preferences *preferences, Error *error) {
    if (preferences->path[0] == '\0') {
        return true;
    }
    cJSON *root = json_create(FORMAT);
    json_put_text(root, "preset", preferences->preset);
    json_put_switch(root, "audition", preferences->auditions);
    json_put_float(root, "volume_db", preferences->volume_db);
    cJSON *favourites = json_put_list(root, "favourites");
    for (size_t index = 0; index < preferences->favourite_count; index++) {
        json_put_text(favourites, NULL, preferences->favourites[index]);
    }
    return json_save(root, preferences->path, error);
}

// The count of favourites if it is not among them.
static size_t find_favourite(const Preferences *preferences, const char *name) {
    size_t index = 0;
    while (index < preferences->favourite_count &&
           strcasecmp(preferences->favourites[index], name) != 0) {
        index++;
    }
    return index;
}

bool preferences_is_favourite(const Preferences *preferences, const char *name) {
    return find_favourite(preferences, name) < preferences->favourite_count;
}

void preferences_toggle_favourite(Preferences *preferences, const char *name) {
    const size_t index = find_favourite(preferences, name);
    if (index < preferences->favourite_count) {
        memmove(preferences->favourites[index],
                preferences->favourites[--preferences->favourite_count], PRESET_NAME_SIZE);
    } else if (index < PREFERENCES_MAX_FAVOURITES) {
        snprintf(preferences->favourites[preferences->favourite_count++], PRESET_NAME_SIZE, "%s",
                 name);
    }
}
