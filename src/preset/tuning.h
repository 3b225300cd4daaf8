// The pitch of each key.
#pragma once

#include <limits.h>

#define TUNING_KEY_COUNT 128
#define TUNING_CONCERT_HZ 440
#define TUNING_LOWEST_CONCERT_HZ 400
#define TUNING_HIGHEST_CONCERT_HZ 480

typedef struct {
    // In equal semitones on which 69 is 440 Hz. A key that is NAN makes no sound.
    float pitches[TUNING_KEY_COUNT];
} Tuning;

// What a player has chosen. The paths are empty where there is no Scala file.
typedef struct {
    char scale_path[PATH_MAX];
    char keymap_path[PATH_MAX];
    float concert_hz; // all keys move as 440 Hz does to this
} TuningChoice;

// Equal temperament at 440 Hz.
static inline Tuning tuning_equal(void) {
    Tuning tuning;
    for (int key = 0; key < TUNING_KEY_COUNT; key++) {
        tuning.pitches[key] = (float)key;
    }
    return tuning;
}
