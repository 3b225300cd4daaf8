#include "device/audio/playback.h"

#include "base/numbers.h"
#include "base/path.h"
#include "base/text.h"

#include <stdlib.h>

enum { MIX_FRAMES = 256, MAX_FILE_BYTES = 256 * 1024 * 1024 };
static const float script_fade_seconds = 0.01F;

static bool read_script(Playback *playback, const Bytes *bytes, const char *path, uint32_t rate_hz,
                        EngineCircuit circuit, Problem *problem) {
    char *text = text_decode(bytes->data, bytes->size, path, problem);
    const bool parsed = text != NULL && script_parse(&playback->script, text, path, problem);
    free(text);
    if (!parsed) {
        return false;
    }
    playback->total_seconds =
        (double)playback->script.sample_count / playback->script.model->rate_hz;
    playback->script_player = script_player_create(&playback->script, rate_hz, circuit, problem);
    return playback->script_player != NULL;
}

static bool read_midi(Playback *playback, const Bytes *bytes, const char *path, Problem *problem) {
    playback->file = midi_file_parse(bytes->data, bytes->size, path, problem);
    if (playback->file != NULL) {
        playback->total_seconds = midi_file_summary(playback->file)->seconds;
    }
    return playback->file != NULL;
}

Playback *playback_load(const char *path, uint32_t rate_hz, EngineCircuit circuit,
                        Problem *problem) {
    Bytes bytes;
    if (!file_read(path, MAX_FILE_BYTES, &bytes, problem)) {
        return NULL;
    }
    Playback *playback = calloc(1, sizeof *playback);
    bool loaded = false;
    if (playback == NULL) {
        problem_set(problem, "out of memory");
    } else if (midi_file_recognise(bytes.data, bytes.size) || path_has_ending(path, ".mid")) {
        loaded = read_midi(playback, &bytes, path, problem);
    } else {
        loaded = read_script(playback, &bytes, path, rate_hz, circuit, problem);
    }
    free(bytes.data);
    if (!loaded) {
        playback_free(playback);
        return NULL;
    }
    return playback;
}

Playback *playback_compose(const Preset *preset, Problem *problem) {
    Playback *playback = calloc(1, sizeof *playback);
    if (playback != NULL) {
        playback->phrase = malloc(sizeof *playback->phrase);
    }
    if (playback == NULL || playback->phrase == NULL) {
        free(playback);
        problem_set(problem, "out of memory");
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
    midi_file_free(playback->file);
    script_player_free(playback->script_player);
    script_free(&playback->script);
    free(playback->phrase);
    free(playback);
}

void playback_start(Playback *playback, Engine *engine, uint32_t rate_hz) {
    playback->engine = engine;
    playback->rate_hz = rate_hz;
    playback->script_gain = 1;
    if (playback->file != NULL) {
        file_player_start(&playback->file_player, engine, rate_hz, playback->file);
    } else if (playback->phrase != NULL) {
        file_player_start_phrase(&playback->file_player, engine, rate_hz, playback->phrase);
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
