// The pitch of each key.
#pragma once

#define TUNING_KEY_COUNT 128

typedef struct {
    // In equal semitones on which 69 is 440 Hz. A key that is NAN makes no sound.
    float pitches[TUNING_KEY_COUNT];
} Tuning;

// Equal temperament at 440 Hz.
static inline Tuning tuning_equal(void) {
    Tuning tuning;
    for (int key = 0; key < TUNING_KEY_COUNT; key++) {
        tuning.pitches[key] = (float)key;
    }
    return tuning;
}
