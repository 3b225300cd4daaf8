#include "instrument/knob_kind.h"

#include "midi/message.h"

#include <stdlib.h>

const char *const knob_kind_names[KNOB_KIND_COUNT] = {"absolute", "14-bit", "twos-complement",
                                                      "offset", "sign-bit"};

// An encoder that is turned fast sends several clicks at once.
enum { FEW_CLICKS = 3, MOST_CLICKS = 15 };

enum { CERTAINLY_ABSOLUTE = -4, CERTAINLY_ENCODER = 8 };

enum { OVER_0 = 1, UNDER_64 = 2, OVER_64 = 4, UNDER_128 = 8, ELSEWHERE = 16 };

int knob_clicks(KnobKind kind, int value) {
    if (kind == KNOB_OFFSET) {
        return value == 0 ? 0 : value - MIDI_CENTRE;
    }
    if (value <= MIDI_CENTRE) {
        return value % MIDI_CENTRE;
    }
    return kind == KNOB_SIGN_BIT ? MIDI_CENTRE - value : value - 128;
}

// 0 for the two values that some encoders send between clicks.
static unsigned band_of(int value) {
    const int place = value % MIDI_CENTRE;
    if (place == 0) {
        return 0;
    }
    if (place <= MOST_CLICKS) {
        return value < MIDI_CENTRE ? OVER_0 : OVER_64;
    }
    if (place >= MIDI_CENTRE - MOST_CLICKS) {
        return value < MIDI_CENTRE ? UNDER_64 : UNDER_128;
    }
    return ELSEWHERE;
}

// An ordinary knob sends only changes, and passes through the values between. So an encoder shows
// itself by repeating a few clicks, or by a leap from one click up to one click down. A button,
// with its 127 and 0, does neither. Values further out can count the other way.
static int weigh(int value, int last_value) {
    const int clicks = value % MIDI_CENTRE;
    const bool is_few = clicks <= FEW_CLICKS || clicks >= MIDI_CENTRE - FEW_CLICKS;
    const int product = value * last_value;
    if (!is_few) {
        // An encoder that speeds up leaps about, and an ordinary knob creeps.
        return band_of(value) == ELSEWHERE || abs(value - last_value) == 1 ? -1 : 0;
    }
    const bool leaps = (product == 127 || product == 65) && (value == 1 || last_value == 1);
    return (value == last_value && clicks != 0) || leaps || product == 63 * 65;
}

KnobKind knob_guess_kind(KnobEvidence *evidence, int value) {
    const unsigned band = band_of(value);
    if (evidence->score > CERTAINLY_ABSOLUTE && evidence->score < CERTAINLY_ENCODER) {
        evidence->score += weigh(value, evidence->last_value);
    }
    evidence->bands |= band;
    evidence->last_value = value;
    evidence->count++;
    if (evidence->score <= 0) {
        return KNOB_ABSOLUTE;
    }
    if ((evidence->bands & (OVER_0 | UNDER_128)) == 0) {
        return KNOB_OFFSET;
    }
    return (evidence->bands & (OVER_64 | UNDER_128)) == OVER_64 ? KNOB_SIGN_BIT
                                                                : KNOB_TWOS_COMPLEMENT;
}
