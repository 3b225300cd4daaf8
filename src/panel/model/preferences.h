// What the panel remembers between runs. Devices and learned controllers are in the settings.
#pragma once

#include "preset/preset.h"

#include <limits.h>

#define PREFERENCES_MAX_FAVOURITES 1024
#define PREFERENCES_MIN_VOLUME_DB (-60)
#define PREFERENCES_MAX_VOLUME_DB 12

typedef struct {
    char path[PATH_MAX]; // empty if the file could not be read: it is then left as it is
    char preset[PRESET_NAME_SIZE];
    bool auditions;
    float volume_db;
    char favourites[PREFERENCES_MAX_FAVOURITES][PRESET_NAME_SIZE];
    size_t favourite_count;
} Preferences;

// A missing file gives the defaults, and so does a broken one, for which this returns false.
bool preferences_load(Preferences *preferences, const char *path, Error *error);
bool preferences_save(const Preferences *preferences, Error *error);

bool preferences_is_favourite(const Preferences *preferences, const char *name);
void preferences_toggle_favourite(Preferences *preferences, const char *name);
