#include "midi/exclusive.h"

#include "base/numbers.h"

static bool digit_matches(char digit, int value) {
    return digit == '.' || digit == "0123456789ABCDEF"[value];
}

bool midi_starts_with(const MidiMessage *message, const char *pattern) {
    for (size_t index = 0; index < message->size; index++, pattern += 3) {
        const uint8_t byte = message->bytes[index];
        if (!digit_matches(pattern[0], byte / 16) || !digit_matches(pattern[1], byte % 16)) {
            return false;
        }
        if (pattern[2] == '\0') {
            return true;
        }
    }
    return false;
}

MidiStandard midi_reset_standard(const MidiMessage *message) {
    static const struct {
        const char *pattern;
        MidiStandard standard;
    } resets[] = {
        {"F0 7E .. 09 01", STANDARD_GM},
        {"F0 7E .. 09 03", STANDARD_GM2},
        {"F0 41 .. 42 12 40 00 7F 00", STANDARD_GS},
        {"F0 41 .. 42 12 00 00 7F 0.", STANDARD_GS}, // the SC-88's system mode set
        {"F0 43 1. 4C 00 00 7E 00", STANDARD_XG},
        {"F0 43 1. 4C 00 00 7F 00", STANDARD_XG}, // all parameters reset
    };
    for (size_t index = 0; index < COUNT_OF(resets); index++) {
        if (midi_starts_with(message, resets[index].pattern)) {
            return resets[index].standard;
        }
    }
    return STANDARD_NONE;
}
