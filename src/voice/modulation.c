#include "voice/modulation.h"

#include "base/numbers.h"

#include <string.h>

static float channel_pressure(const Voice *voice, const Channel *channel) {
    return fmaxf(channel->controls[CONTROL_PRESSURE], voice->expression.pressure);
}

float modulation_pressure(const Voice *voice, const Channel *channel) {
    return fmaxf(channel_pressure(voice, channel), voice->key_pressure);
}

float modulation_timbre(const Voice *voice, const Channel *channel) {
    const float shared = controller_swing(channel->controls[MIDI_CC_BRIGHTNESS]);
    return clamp_float(shared + controller_swing(voice->expression.timbre), -1, 1);
}

static float controller_value(const Voice *voice, const Channel *channel, int controller) {
    const bool is_mpe = voice->note.note_channel != voice->note.channel;
    return is_mpe && controller == MIDI_CC_BRIGHTNESS ? voice->expression.timbre
                                                      : channel->controls[controller];
}

static float source_value(const Voice *voice, const Channel *channel, Source source) {
    switch (source) {
    case SOURCE_NONE:
        return 1;
    case SOURCE_VELOCITY:
        return voice->note.velocity;
    case SOURCE_KEY:
        return (voice->note.pitch + voice->glide.semitones - MIDI_MIDDLE_C) / 12;
    case SOURCE_PRESSURE:
        return channel_pressure(voice, channel);
    case SOURCE_KEY_PRESSURE:
        return voice->key_pressure;
    case SOURCE_BEND:
        return clamp_float(channel->controls[CONTROL_BEND] + voice->expression.bend, -1, 1);
    case SOURCE_RANDOM:
        return voice->random;
    case SOURCE_LEVEL_ENVELOPE:
    case SOURCE_PITCH_ENVELOPE:
    case SOURCE_TIMBRE_ENVELOPE:
        return voice->envelopes[source - SOURCE_LEVEL_ENVELOPE].value;
    case SOURCE_LEVEL_SEQUENCE:
    case SOURCE_TIMBRE_SEQUENCE:
        return voice->step_sequencers[source - SOURCE_LEVEL_SEQUENCE].value / 100;
    case SOURCE_PITCH_SEQUENCE:
        return voice->step_sequencers[TARGET_PITCH].value / 12;
    case SOURCE_LFO1:
    case SOURCE_LFO2:
        return voice->lfos[source - SOURCE_LFO1].value * voice->lfos[source - SOURCE_LFO1].depth;
    default:
        return controller_value(voice, channel, (int)source);
    }
}

void modulation_apply(Voice *voice, const Channel *channel) {
    const Sound *sound = voice->note.sound;
    const Route *end = sound->routes + sound->route_count;
    float sums[PARAMETER_MAX_COUNT];
    for (const Route *route = sound->routes; route < end; route++) {
        sums[route->target] = 0;
    }
    for (const Route *route = sound->routes; route < end; route++) {
        sums[route->target] += route->amount * source_value(voice, channel, route->source) *
                               source_value(voice, channel, route->via);
    }
    memcpy(voice->values, voice->base_values, sizeof voice->values);
    for (const Route *route = sound->routes; route < end; route++) {
        const size_t number = route->target;
        voice->values[number] = parameter_add(parameter_at(voice->chip, number),
                                              voice->base_values[number], sums[number]);
    }
}

static bool differs_by_note(Source source) {
    return source > SOURCE_NONE || (int)source == MIDI_CC_BRIGHTNESS;
}

bool modulation_splits_mix(const Sound *sound) {
    for (const Route *route = sound->routes; route < sound->routes + sound->route_count; route++) {
        if ((route->target == MIX_GAIN || route->target == MIX_PAN) &&
            (differs_by_note(route->source) || differs_by_note(route->via))) {
            return true;
        }
    }
    return false;
}
