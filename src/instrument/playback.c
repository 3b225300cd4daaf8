#include "instrument/playback.h"

#include "base/numbers.h"

enum { MIX_FRAMES = 256 };
static const float script_fade_seconds = 0.01F;

static void finish(void *value) {
    Playback *playback = value;
    script_player_free(playback->script_player);
    input_close(&playback->input);
    shared_release(playback->preset);
}

static Playback *create(const Preset *preset, Error *error) {
    Playback *playback = shared_create(sizeof *playback, finish);
    if (playback == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    playback->preset = shared_retain(preset);
    playback->script_gain = 1;
    return playback;
}

static bool prepare(Playback *playback, const char *path, const EngineSettings *settings,
                    Error *error) {
    const Input *input = &playback->input;
    if (input->kind == INPUT_MIDI) {
        playback->file_player = file_player_of_file(input->midi);
        playback->total_seconds = playback->file_player.seconds;
        return true;
    }
    if (input->kind != INPUT_SCRIPT) {
        return error_set(error, "%s: this is a %s, not a MIDI file or a register script", path,
                         input_kind_title(input->kind));
    }
    playback->total_seconds = (double)input->script.sample_count / input->script.model->rate_hz;
    playback->script_rate_hz = settings->rate_hz;
    playback->script_player =
        script_player_create(&input->script, settings->rate_hz, settings->circuit, error);
    return playback->script_player != NULL;
}

Playback *playback_of_input(Input *input, const char *path, const Preset *preset,
                            const EngineSettings *settings, Error *error) {
    Playback *playback = create(preset, error);
    if (playback == NULL) {
        input_close(input);
        return NULL;
    }
    playback->input = *input;
    *input = (Input){0};
    if (!prepare(playback, path, settings, error)) {
        shared_release(playback);
        return NULL;
    }
    return playback;
}

Playback *playback_of_phrase(const Preset *preset, double rest_seconds, Error *error) {
    Playback *playback = create(preset, error);
    if (playback == NULL) {
        return NULL;
    }
    Phrase *phrase = &playback->phrase;
    phrase_compose(phrase, preset);
    for (size_t index = 0; index < phrase->event_count; index++) {
        phrase->events[index].seconds += rest_seconds;
    }
    phrase->seconds += rest_seconds;
    playback->file_player = file_player_of_phrase(phrase);
    playback->total_seconds = phrase->seconds;
    return playback;
}

void playback_seek(Playback *playback, double seconds) {
    playback->file_player = file_player_of_file(playback->input.midi);
    playback->played_seconds = playback->file_player.start_seconds =
        fmin(fmax(seconds, 0), playback->total_seconds);
}

void playback_start(Playback *playback, Engine *engine) {
    playback->engine = engine;
    if (playback->script_player == NULL) {
        file_player_start(&playback->file_player, engine, playback->preset);
    }
}

static void mix_script(Playback *playback, float *frames, size_t frame_count) {
    const float step =
        playback->is_stopping ? 1 / (script_fade_seconds * (float)playback->script_rate_hz) : 0;
    playback->is_finished = playback->script_rate_hz != engine_rate_hz(playback->engine);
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

size_t playback_render(Playback *playback, float *frames, size_t frame_count) {
    size_t made = frame_count;
    if (playback->script_player != NULL) {
        engine_render(playback->engine, frames, frame_count);
        mix_script(playback, frames, frame_count);
        playback->played_seconds += (double)made / engine_rate_hz(playback->engine);
    } else {
        made = file_player_render(&playback->file_player, frames, frame_count);
        playback->is_finished = playback->file_player.is_finished;
        playback->played_seconds = file_player_position_seconds(&playback->file_player);
    }
    return made;
}

void playback_stop(Playback *playback) {
    playback->is_stopping = true;
    if (playback->script_player != NULL) {
        return;
    }
    file_player_stop(&playback->file_player);
    if (playback->input.midi != NULL) {
        engine_silence_playback(playback->engine);
    }
    playback->is_finished = true;
}
