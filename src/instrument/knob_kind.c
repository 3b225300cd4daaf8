#include "instrument/knob_kind.h"

#include "midi/message.h"

const char *const knob_kind_names[KNOB_KIND_COUNT] = {"absolute", "14-bit", "twos-complement",
                                                      "offset", "sign-bit"};

// An encoder that is turned fast sends several clicks at once.
enum { MOST_CLICKS = 15 };

enum { CERTAINLY_ABSOLUTE = -4 };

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
// itself by a repeat, or by a leap from one click up to one click down. A button, with its 127 and
// 0, does neither. Values that no encoder sends count the other way.
KnobKind knob_guess_kind(KnobEvidence *evidence, int value) {
    const unsigned band = band_of(value);
    const unsigned both = band | band_of(evidence->last_value);
    const bool repeats = value == evidence->last_value && band != 0;
    const bool leaps = both == (OVER_0 | UNDER_128) || both == (OVER_0 | OVER_64) ||
                       (value * evidence->last_value == 63 * 65);
    if (evidence->score > CERTAINLY_ABSOLUTE) {
        evidence->score += band == ELSEWHERE ? -1 : repeats || leaps;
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
