// Which parameters have no effect on a sound as it is set.
#pragma once

#include "preset/sound.h"

// Completes "It does nothing ...", or is NULL for a parameter that counts.
const char *sound_idle_reason(const Sound *sound, size_t parameter);

// Whether its brightness can rise above 0 from the keys alone.
bool sound_can_brighten(const Sound *sound);

// Whether a value is anything but 0, or may be through a route.
static inline bool sound_raises(const Sound *sound, size_t parameter) {
    return sound->values[parameter] != 0 || sound_modulates(sound, parameter);
}
