#include "lv2/player.h"

#include "base/numbers.h"

#include <string.h>

enum { CHUNK_FRAMES = 256 };

static float trimmed(const Player *player, size_t number, float value) {
    for (size_t control = CONTROL_PORT_FIRST_TRIM; control < CONTROL_PORT_COUNT; control++) {
        if (control_ports[control].trimmed == number) {
            const Parameter *parameter = &common_parameters[number];
            const float trim = player->controls[control];
            return parameter_constrain(parameter, parameter->kind == PARAMETER_LOGARITHMIC
                                                      ? value * exp2f(trim)
                                                      : value + trim);
        }
    }
    return value;
}

// The engine is yet to be told.
static void update_value(Player *player, size_t number) {
    const LoadedPreset *loaded = player->current;
    Preset *played = loaded->played;
    played->sound.values[number] = trimmed(player, number, loaded->values[number]);
    for (size_t drum = 0; drum < played->drum_count; drum++) {
        played->drums[drum].sound.values[number] =
            trimmed(player, number, loaded->original->drums[drum].sound.values[number]);
    }
}

static void announce_edit(Player *player) {
    engine_replace_preset(player->engine, player->current->played, player->current->played);
}

static void play_current(Player *player) {
    const LoadedPreset *loaded = player->current;
    for (size_t number = 0; number < parameter_count(loaded->played->sound.chip); number++) {
        update_value(player, number);
    }
    engine_set_bank(player->engine, &loaded->bank);
    engine_select_preset(player->engine, ENGINE_ALL_CHANNELS, loaded->played);
    engine_lock_programs(player->engine, !loaded->follows_programs);
}

bool player_start(Player *player, uint32_t rate_hz, Error *error) {
    const EngineSettings settings = {
        .rate_hz = rate_hz, .voice_count = ENGINE_DEFAULT_VOICES, .bank = &player->current->bank};
    Engine *engine = engine_create(&settings, error);
    if (engine == NULL) {
        return false;
    }
    engine_free(player->engine);
    player->engine = engine;
    memset(player->controls, 0, sizeof player->controls);
    engine_set_tempo(engine, player->tempo_bpm);
    play_current(player);
    return true;
}

void player_stop(Player *player) {
    engine_free(player->engine);
    player->engine = NULL;
}

void player_change_preset(Player *player, LoadedPreset *loaded) {
    player->current->next_ringing = player->ringing;
    player->ringing = player->current;
    player->current = loaded;
    play_current(player);
}

bool player_retire_presets(Player *player) {
    bool has_retired = false;
    for (LoadedPreset **link = &player->ringing; *link != NULL;) {
        LoadedPreset *loaded = *link;
        if (engine_uses_preset(player->engine, loaded->played)) {
            link = &loaded->next_ringing;
        } else {
            *link = loaded->next_ringing;
            loaded->is_retired = true; // from here on, another thread may free it
            has_retired = true;
        }
    }
    return has_retired;
}

void player_set_knob(Player *player, Knob knob, float value) {
    const float allowed = parameter_constrain(knob.parameter, value);
    if (knob_suits(knob, player->current->original) && allowed != player_knob(player, knob)) {
        player->current->values[knob.number] = allowed;
        update_value(player, knob.number);
        announce_edit(player);
    }
}

float player_knob(const Player *player, Knob knob) {
    return knob_suits(knob, player->current->original) ? player->current->values[knob.number]
                                                       : knob.parameter->initial;
}

void player_follow_programs(Player *player, bool follows) {
    if (follows != player->current->follows_programs) {
        player->current->follows_programs = follows;
        play_current(player);
    }
}

void player_set_control(Player *player, size_t control, float value) {
    const ControlPort *port = &control_ports[control];
    const float allowed = isnan(value) ? 0 : clamp_float(value, port->minimum, port->maximum);
    if (allowed == player->controls[control]) {
        return;
    }
    player->controls[control] = allowed;
    if (control == CONTROL_PORT_VOLUME) {
        engine_set_volume(player->engine, allowed);
    } else if (control == CONTROL_PORT_MPE) {
        engine_set_mpe(player->engine, allowed > 0 ? MIDI_CHANNEL_COUNT - 1 : 0);
    } else {
        update_value(player, port->trimmed);
        announce_edit(player);
    }
}

void player_set_tempo(Player *player, double tempo_bpm) {
    player->tempo_bpm = tempo_bpm;
    engine_set_tempo(player->engine, tempo_bpm);
}

void player_render(Player *player, float *left, float *right, size_t frame_count) {
    for (size_t done = 0; done < frame_count;) {
        float frames[2 * CHUNK_FRAMES];
        const size_t count = min_size(frame_count - done, CHUNK_FRAMES);
        engine_render(player->engine, frames, count);
        for (size_t frame = 0; frame < count; frame++, done++) {
            left[done] = frames[2 * frame];
            right[done] = frames[2 * frame + 1];
        }
    }
}
