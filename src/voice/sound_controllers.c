#include "voice/sound_controllers.h"

// At its end, a controller takes a time or the resonance this share of the way to the end of its
// range. That makes a release of 200 ms last 40 ms or 3.5 s.
#define REACH 0.5F
#define VIBRATO_RATE_OCTAVES 1.5F
#define VIBRATO_CENTS 100
#define DRUM_BRIGHTNESS_OCTAVES 3

static float swing_of(int value) {
    return controller_swing((float)value / MIDI_FULL);
}

static float free_swing(const Channel *channel, const Sound *sound, int controller) {
    const int value = channel->controllers[controller];
    for (size_t i = 0; value != MIDI_CENTRE && i < sound->route_count; i++) {
        if ((int)sound->routes[i].source == controller || (int)sound->routes[i].via == controller) {
            return 0;
        }
    }
    return swing_of(value);
}

static void shift(Sound *sound, size_t number, float swing) {
    float *value = &sound->values[number];
    *value = parameter_shift(parameter_at(sound->chip, number), *value, REACH * swing);
}

static void add(Sound *sound, size_t number, float amount) {
    if (amount != 0) {
        sound->values[number] =
            parameter_add(&common_parameters[number], sound->values[number], amount);
    }
}

static void shift_resonance(Sound *sound, float swing) {
    const size_t number = chip_parameters(sound->chip)->resonance;
    if (number != 0) {
        shift(sound, number, swing);
    }
}

static void shape_drum(const uint8_t *settings, Sound *sound) {
    add(sound, PITCH_TRANSPOSE, (float)(settings[DRUM_COARSE] - MIDI_CENTRE));
    add(sound, PITCH_TUNE, (float)(settings[DRUM_FINE] - MIDI_CENTRE));
    add(sound, TONE_BRIGHTNESS, DRUM_BRIGHTNESS_OCTAVES * swing_of(settings[DRUM_BRIGHTNESS]));
    shift_resonance(sound, swing_of(settings[DRUM_RESONANCE]));
    // XG gives these two as rates, so more is shorter.
    shift(sound, LEVEL_ENVELOPE + ENVELOPE_ATTACK, -swing_of(settings[DRUM_ATTACK]));
    shift(sound, LEVEL_ENVELOPE + ENVELOPE_DECAY, -swing_of(settings[DRUM_DECAY]));
    if (settings[DRUM_PAN] != 0) {
        sound->values[MIX_PAN] = 100 * swing_of(settings[DRUM_PAN]);
    }
}

void channel_shape_sound(const Channel *channel, int key, Sound *sound) {
    shift(sound, LEVEL_ENVELOPE + ENVELOPE_ATTACK, free_swing(channel, sound, MIDI_CC_ATTACK));
    shift(sound, LEVEL_ENVELOPE + ENVELOPE_DECAY, free_swing(channel, sound, MIDI_CC_DECAY));
    shift(sound, LEVEL_ENVELOPE + ENVELOPE_RELEASE, free_swing(channel, sound, MIDI_CC_RELEASE));
    shift_resonance(sound, free_swing(channel, sound, MIDI_CC_RESONANCE));
    shift(sound, LFO_1 + LFO_DELAY, free_swing(channel, sound, MIDI_CC_VIBRATO_DELAY));
    add(sound, LFO_1 + LFO_RATE,
        VIBRATO_RATE_OCTAVES * free_swing(channel, sound, MIDI_CC_VIBRATO_RATE));
    // Upward it adds vibrato, also to a sound that has none. Downward it takes the sound's own
    // away.
    const float depth = free_swing(channel, sound, MIDI_CC_VIBRATO_DEPTH);
    add(sound, PITCH_VIBRATO,
        depth * (depth > 0 ? VIBRATO_CENTS * depth : sound->values[PITCH_VIBRATO]));
    if (key != CHANNEL_NO_KEY) {
        shape_drum(channel->drum_settings[key], sound);
    }
}
