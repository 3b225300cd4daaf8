#include "device/audio/playback.h"

#include "base/numbers.h"

#include <stdlib.h>

enum { MIX_FRAMES = 256 };
static const float script_fade_seconds = 0.01F;

static bool prepare(Playback *playback, const char *path, uint32_t rate_hz, EngineCircuit circuit,
                    Error *error) {
    const Input *input = &playback->input;
    if (input->kind == INPUT_MIDI) {
        playback->total_seconds = midi_file_summary(input->midi)->seconds;
        return true;
    }
    if (input->kind != INPUT_SCRIPT) {
        return error_set(error, "%s: this is a %s, not a MIDI file or a register script", path,
                         input_kind_title(input->kind));
    }
    playback->total_seconds = (double)input->script.sample_count / input->script.model->rate_hz;
    playback->script_player = script_player_create(&input->script, rate_hz, circuit, error);
    return playback->script_player != NULL;
}

Playback *playback_load(const char *path, uint32_t rate_hz, EngineCircuit circuit, Error *error) {
    Playback *playback = calloc(1, sizeof *playback);
    if (playback == NULL) {
        error_set(error, "out of memory");
    } else if (!input_open(&playback->input, path, error) ||
               !prepare(playback, path, rate_hz, circuit, error)) {
        playback_free(playback);
        return NULL;
    }
    return playback;
}

Playback *playback_compose(const Preset *preset, Error *error) {
    Playback *playback = calloc(1, sizeof *playback);
    if (playback != NULL) {
        playback->phrase = malloc(sizeof *playback->phrase);
    }
    if (playback == NULL || playback->phrase == NULL) {
        free(playback);
        error_set(error, "out of memory");
        return NULL;
    }
    phrase_compose(playback->phrase, preset, 0);
    playback->total_seconds = playback->phrase->seconds;
    return playback;
}

void playback_free(Playback *playback) {
    if (playback == NULL) {
        return;
    }
    script_player_free(playback->script_player);
    input_close(&playback->input);
    free(playback->phrase);
    free(playback);
}

void playback_start(Playback *playback, Engine *engine, uint32_t rate_hz) {
    playback->engine = engine;
    playback->rate_hz = rate_hz;
    playback->script_gain = 1;
    if (playback->input.midi != NULL) {
        file_player_start(&playback->file_player, engine, rate_hz, playback->input.midi);
    } else if (playback->phrase != NULL) {
        file_player_start_phrase(&playback->file_player, engine, rate_hz, playback->phrase);
    }
}

void playback_move(Playback *playback, Engine *engine, uint32_t rate_hz) {
    playback->is_finished |= playback->script_player != NULL;
    if (!playback->is_finished) {
        playback->frame = playback->frame * rate_hz / playback->rate_hz;
        playback_start(playback, engine, rate_hz);
        file_player_skip_to(&playback->file_player, playback->frame);
    }
}

static void mix_script(Playback *playback, float *frames, size_t frame_count) {
    const float step =
        playback->is_stopping ? 1 / (script_fade_seconds * (float)playback->rate_hz) : 0;
    for (size_t done = 0; done < frame_count && !playback->is_finished; done += MIX_FRAMES) {
        float script[2 * MIX_FRAMES];
        const size_t wanted = min_size(frame_count - done, MIX_FRAMES);
        const size_t made = script_player_render(playback->script_player, script, wanted);
        for (size_t index = 0; index < 2 * made; index++) {
            playback->script_gain = fmaxf(playback->script_gain - step / 2, 0);
            float *sample = &frames[2 * done + index];
            *sample = clamp_float(*sample + playback->script_gain * script[index], -1, 1);
        }
        playback->is_finished = made < wanted || playback->script_gain == 0;
    }
}

// Someone may be playing along, so the tail is waited for but never cut.
static void render_music(Playback *playback, float *frames, size_t frame_count) {
    FilePlayer *player = &playback->file_player;
    const size_t made = player->has_ended ? 0 : file_player_render(player, frames, frame_count);
    if (made < frame_count) {
        engine_render(playback->engine, frames + 2 * made, frame_count - made);
    }
    const uint64_t last_frame =
        player->end_frame + (uint64_t)FILE_PLAYER_MAX_TAIL_SECONDS * playback->rate_hz;
    if (player->has_ended && (engine_is_silent(playback->engine) || playback->frame > last_frame)) {
        playback->is_finished = true;
    }
}

void playback_render(Playback *playback, float *frames, size_t frame_count) {
    if (playback->script_player != NULL) {
        engine_render(playback->engine, frames, frame_count);
        mix_script(playback, frames, frame_count);
    } else {
        render_music(playback, frames, frame_count);
    }
    playback->frame += frame_count;
}

void playback_stop(Playback *playback) {
    playback->is_stopping = true;
    if (playback->script_player != NULL) {
        return;
    }
    // A phrase that is cut short has not put its controllers back.
    if (playback->phrase != NULL && !playback->file_player.has_ended) {
        const MidiMessage reset =
            midi_channel_message(MIDI_CONTROL_CHANGE, 0, MIDI_CC_RESET_CONTROLLERS, 0);
        engine_send(playback->engine, &reset);
    }
    file_player_stop(&playback->file_player);
    playback->is_finished = true;
}
