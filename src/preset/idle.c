#include "preset/idle.h"

static bool is_within(size_t parameter, size_t start, size_t size) {
    return parameter >= start && parameter < start + size;
}

static bool is_routed(const Sound *sound, Source source) {
    for (const Route *route = sound->routes; route < sound->routes + sound->route_count; route++) {
        if (route->source == source || route->via == source) {
            return true;
        }
    }
    return false;
}

bool sound_can_brighten(const Sound *sound) {
    return sound_raises(sound, TONE_BRIGHTNESS) || sound_raises(sound, TONE_KEY_TRACKING) ||
           sound_raises(sound, RESPONSE_VELOCITY_BRIGHTNESS) ||
           sound_raises(sound, TIMBRE_ENVELOPE_DEPTH) ||
           sound->sequences[TARGET_TIMBRE].step_count > 0;
}

static const char *sequence_reason(const Sound *sound, Target target, size_t member) {
    const float *block = sound->values + sequence_start(target);
    if (sound->sequences[target].step_count == 0) {
        return "while the sequence has no steps";
    }
    if (member == SEQUENCE_STEP && block[SEQUENCE_SYNC] != 0) {
        return "while the sequence is synced";
    }
    return member == SEQUENCE_LOOP_FROM && block[SEQUENCE_LOOP] == 0 ? "while Loop is off" : NULL;
}

static const char *envelope_reason(const Sound *sound, Target target) {
    const bool is_used = target == TARGET_LEVEL ||
                         sound_raises(sound, envelope_start(target) + ENVELOPE_SIZE) ||
                         is_routed(sound, (Source)(SOURCE_LEVEL_ENVELOPE + target));
    return is_used ? NULL : "while Depth is 0 and no route uses the envelope";
}

// LFO 1 is never idle, as the wheel or a controller can bring its vibrato in.
static const char *lfo_reason(const Sound *sound, size_t start, size_t member) {
    if (start == LFO_2 && !is_routed(sound, SOURCE_LFO2)) {
        return "until a route uses LFO 2";
    }
    return member == LFO_RATE && sound->values[start + LFO_SYNC] != 0 ? "while the LFO is synced"
                                                                      : NULL;
}

static const char *playing_reason(const Sound *sound, size_t parameter) {
    const float *values = sound->values;
    if (parameter > ARPEGGIO_PATTERN && parameter <= ARPEGGIO_CHIP_CHORD &&
        values[ARPEGGIO_PATTERN] == PATTERN_OFF) {
        return "while the arpeggio is off";
    }
    if (parameter == PLAY_PRIORITY && values[PLAY_MODE] == MODE_POLY) {
        return "in poly mode";
    }
    if (parameter == PLAY_GLIDE_WHEN && !sound_raises(sound, PLAY_GLIDE)) {
        return "while Glide is 0";
    }
    return NULL;
}

// MIDI can send to the chorus and the reverb, but not to the delay.
static const char *effect_reason(const Sound *sound, size_t parameter) {
    const Effect effect = parameter >= REVERB_DECAY ? EFFECT_REVERB
                          : parameter >= DELAY_TIME ? EFFECT_DELAY
                                                    : EFFECT_CHORUS;
    if (!sound_raises(sound, MIX_CHORUS + effect) &&
        (effect == EFFECT_DELAY || sound->values[MIX_MIDI_SENDS] == 0)) {
        return "while the sound sends nothing to this effect";
    }
    return parameter == DELAY_TIME && sound->values[DELAY_SYNC] != 0 ? "while the delay is synced"
                                                                     : NULL;
}

const char *sound_idle_reason(const Sound *sound, size_t parameter) {
    if (parameter >= COMMON_PARAMETER_COUNT) {
        const ChipParameters *chip = chip_parameters(sound->chip);
        return chip->idle_reason != NULL ? chip->idle_reason(sound, parameter) : NULL;
    }
    for (Target target = 0; target < TARGET_COUNT; target++) {
        const size_t sequence = sequence_start(target);
        if (is_within(parameter, sequence, SEQUENCE_SIZE + (target == TARGET_TIMBRE))) {
            return sequence_reason(sound, target, parameter - sequence);
        }
        if (is_within(parameter, envelope_start(target), ENVELOPE_SIZE)) {
            return envelope_reason(sound, target);
        }
    }
    if (is_within(parameter, LFO_1, 2 * LFO_SIZE)) {
        const size_t start = parameter < LFO_2 ? LFO_1 : LFO_2;
        return lfo_reason(sound, start, parameter - start);
    }
    return parameter >= CHORUS_RATE && parameter <= REVERB_TONE ? effect_reason(sound, parameter)
                                                                : playing_reason(sound, parameter);
}
