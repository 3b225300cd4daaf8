#include "panel/model/song.h"

#include "base/numbers.h"

#include <stdio.h>

static void send_mix(PanelModel *model, size_t channel) {
    const SongTrack *track = &model->song.tracks[channel];
    instrument_mix_song(model->instrument, (int)channel,
                        preset_index_by_id(model->preset_index, track->chosen), track->is_muted);
    model_announce(model, TOPIC_SONG);
}

void song_choose_preset(PanelModel *model, size_t channel, PresetId preset) {
    model->song.tracks[channel].chosen = preset;
    send_mix(model, channel);
}

void song_toggle_mute(PanelModel *model, size_t channel) {
    model->song.tracks[channel].is_muted ^= true;
    send_mix(model, channel);
}

static void stop_playback(PanelModel *model) {
    instrument_post(model->instrument, (Event){.kind = EVENT_STOP_PLAYBACK});
}

void song_pause(PanelModel *model) {
    Song *song = &model->song;
    if (song->is_playing) {
        stop_playback(model);
        song->is_playing = false;
        song->position_seconds = song->is_midi ? song->position_seconds : 0;
        model_announce(model, TOPIC_SONG);
    }
}

void song_close(PanelModel *model) {
    song_pause(model);
    model->song = (Song){.serial = model->song.serial + 1, .loops = model->song.loops};
    for (size_t channel = 0; channel < SONG_CHANNEL_COUNT; channel++) {
        send_mix(model, channel);
    }
}

// NULL, with a warning, on failure.
static Playback *load(PanelModel *model, const char *path) {
    Error error;
    Playback *playback = standalone_load_file(model->standalone, path, NULL, &error);
    if (playback == NULL) {
        model_warn(model, &error);
    }
    return playback;
}

static void take_scene(PanelModel *model) {
    model->song.scene = instrument_state(model->instrument)->scene;
}

// A pause is a stop and a seek, so there is one way to begin, and it sets every channel right.
static void start(PanelModel *model, Playback *playback) {
    Song *song = &model->song;
    if (playback->input.kind == INPUT_MIDI) {
        playback_seek(playback, song->position_seconds);
        playback->file_player.loops = song->loops;
        playback->file_player.has_scene = true;
        playback->file_player.scene = song->scene;
    }
    song->total_seconds = playback->total_seconds;
    song->is_playing = true;
    instrument_play(model->instrument, playback);
    model_announce(model, TOPIC_SONG);
}

static void mark(SongTrack *track, size_t from, size_t to, uint8_t velocity) {
    for (size_t column = from; column <= to; column++) {
        track->activity[column] =
            velocity > track->activity[column] ? velocity : track->activity[column];
    }
    track->has_notes = true;
}

static void survey(Song *song, MidiFile *file) {
    struct {
        uint8_t column, velocity;
    } starts[SONG_CHANNEL_COUNT][MIDI_KEY_COUNT] = {0};
    const double seconds = fmax(midi_file_summary(file)->seconds, 1e-3);
    midi_file_rewind(file);
    for (MidiFileEvent event; midi_file_next(file, &event);) {
        const MidiMessage *message = &event.message;
        if (message->size == 0 || !(midi_starts_note(message) || midi_ends_note(message))) {
            continue;
        }
        const int channel = event.port * MIDI_CHANNEL_COUNT + midi_channel(message);
        const int key = message->bytes[1];
        const size_t column =
            min_size((size_t)(event.seconds / seconds * SONG_COLUMN_COUNT), SONG_COLUMN_COUNT - 1);
        if (midi_starts_note(message)) {
            starts[channel][key].column = (uint8_t)column;
            starts[channel][key].velocity = message->bytes[2];
        }
        if (starts[channel][key].velocity > 0) {
            mark(&song->tracks[channel], starts[channel][key].column, column,
                 starts[channel][key].velocity);
        }
        starts[channel][key].velocity *= midi_starts_note(message);
    }
}

bool song_open(PanelModel *model, const char *path) {
    if (model->is_hosted) {
        return model_warn(
            model,
            &(Error){"This is no preset, set or tuning. Play MIDI files on the host's track."});
    }
    Playback *playback = load(model, path);
    if (playback == NULL) {
        return false;
    }
    Error warning;
    if (!input_is_whole(&playback->input, path, &warning)) {
        model_warn(model, &warning);
    }
    song_close(model);
    Song *song = &model->song;
    snprintf(song->path, sizeof song->path, "%s", path);
    song->is_midi = playback->input.kind == INPUT_MIDI;
    if (song->is_midi) {
        survey(song, playback->input.midi);
    }
    take_scene(model);
    start(model, playback);
    return true;
}

void song_play(PanelModel *model) {
    Song *song = &model->song;
    Playback *playback = song->path[0] == '\0' ? NULL : load(model, song->path);
    if (playback != NULL) {
        song->position_seconds *= song->position_seconds < song->total_seconds;
        if (song->position_seconds == 0) {
            take_scene(model);
        }
        start(model, playback);
    }
}

void song_seek(PanelModel *model, double seconds) {
    Song *song = &model->song;
    if (!song->is_midi) {
        return;
    }
    song->position_seconds = fmin(fmax(seconds, 0), song->total_seconds);
    Playback *playback = song->is_playing ? load(model, song->path) : NULL;
    if (playback != NULL) {
        start(model, playback);
    }
    model_announce(model, TOPIC_SONG);
}

void song_follow_set(PanelModel *model) {
    take_scene(model);
    if (model->song.is_playing) {
        song_seek(model, model->song.position_seconds);
    }
}

void song_toggle_loop(PanelModel *model) {
    model->song.loops ^= true;
    instrument_post(model->instrument, (Event){EVENT_LOOP, .number = model->song.loops});
    model_announce(model, TOPIC_SONG);
}

void song_play_phrase(PanelModel *model) {
    if (model->song.is_playing) {
        return;
    }
    Error error;
    Playback *playback = playback_of_phrase(model->preset, 0, &error);
    if (playback == NULL) {
        model_warn(model, &error);
        return;
    }
    playback->yields_to_keys = true;
    instrument_play(model->instrument, playback);
}

void song_stop_phrase(PanelModel *model) {
    if (instrument_status(model->instrument)->is_playing && !model->song.is_playing) {
        stop_playback(model);
    }
}

void song_follow_instrument(PanelModel *model) {
    const InstrumentStatus *status = instrument_status(model->instrument);
    Song *song = &model->song;
    if (!song->is_playing) {
        return;
    }
    bool has_changed = !status->is_playing;
    song->is_playing = status->is_playing;
    song->position_seconds = status->is_playing ? status->played_seconds : 0;
    for (size_t channel = 0; channel < SONG_CHANNEL_COUNT; channel++) {
        has_changed |= song->tracks[channel].own != status->engine.song_presets[channel];
        song->tracks[channel].own = status->engine.song_presets[channel];
    }
    if (has_changed) {
        model_announce(model, TOPIC_SONG);
    }
}
