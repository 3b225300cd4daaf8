#include "midi/velocity_curve.h"

#include "base/numbers.h"

enum { FIXED_VELOCITY = 100 };

const char *const velocity_curve_names[VELOCITY_CURVE_COUNT] = {"linear", "soft",   "softer",
                                                                "hard",   "harder", "fixed"};

MidiMessage velocity_curve_apply(VelocityCurve curve, const MidiMessage *message) {
    static const float exponents[VELOCITY_CURVE_COUNT] = {1, 0.7F, 0.5F, 1.4F, 2};
    MidiMessage shaped = *message;
    if (curve != VELOCITY_LINEAR && midi_starts_note(message)) {
        const float share = powf((float)message->bytes[2] / MIDI_FULL, exponents[curve]);
        const int velocity = clamp_int((int)lrintf(share * MIDI_FULL), 1, MIDI_FULL);
        shaped.bytes[2] = (uint8_t)(curve == VELOCITY_FIXED ? FIXED_VELOCITY : velocity);
    }
    return shaped;
}
