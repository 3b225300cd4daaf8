// A sound's share of a JSON object: its groups, its modulation and its patch.
#pragma once

#include "formats/json/read.h"
#include "formats/layout.h"

// `sound` is fresh from sound_init, and may own something afterwards even on failure.
// `other_keys` are those that the object may have beside the sound's.
bool sound_read(Sound *sound, const Json *json, const cJSON *object, const KeyList *other_keys);
bool sound_read_group(Sound *sound, const Json *json, const cJSON *object, const char *group);

// Whatever is at its default is left out.
void sound_write(const Sound *sound, cJSON *object);
void sound_write_group(const Sound *sound, cJSON *object, const char *group);
