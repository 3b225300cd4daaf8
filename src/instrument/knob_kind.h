// How a knob on a keyboard reports its moves, and how to tell from what it sends.
#pragma once

#include <stdbool.h>

typedef enum {
    KNOB_ABSOLUTE,
    KNOB_14_BIT, // with its low byte on the controller 32 higher
    // Endless encoders, whose values for one click up and down are:
    KNOB_TWOS_COMPLEMENT, // 1 and 127
    KNOB_OFFSET,          // 65 and 63
    KNOB_SIGN_BIT,        // 1 and 65
    KNOB_KIND_COUNT
} KnobKind;

// As the settings have them.
extern const char *const knob_kind_names[KNOB_KIND_COUNT];

static inline bool knob_is_encoder(KnobKind kind) {
    return kind >= KNOB_TWOS_COMPLEMENT;
}

// Upward is positive.
int knob_clicks(KnobKind kind, int value);

// Starts zeroed.
typedef struct {
    int count; // of values
    int last_value;
    unsigned bands; // a bit for each range of values that it has sent
    int score;      // above 0 for an encoder
} KnobEvidence;

// Takes in a value of a knob that has just been learned, and returns the best guess so far.
KnobKind knob_guess_kind(KnobEvidence *evidence, int value);
