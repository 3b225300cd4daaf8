#include "instrument/file_player.h"

// The tail is looked at on a fixed grid, so that its length does not depend on the caller's blocks.
enum { TAIL_STEP_FRAMES = 64 };

// How long the output may take to settle once the tail has been cut off.
enum { SETTLING_SECONDS = 2 };

static uint64_t frame_at(const FilePlayer *player, double seconds) {
    return (uint64_t)(seconds * player->rate_hz + 0.5);
}

static void fetch_next(FilePlayer *player) {
    if (player->phrase == NULL) {
        player->has_next = midi_file_next(player->file, &player->next);
        return;
    }
    player->has_next = player->phrase_position < player->phrase->event_count;
    if (player->has_next) {
        player->next = player->phrase->events[player->phrase_position++];
    }
}

FilePlayer file_player_of_file(MidiFile *file) {
    FilePlayer player = {.file = file, .seconds = midi_file_summary(file)->seconds};
    midi_file_rewind(file);
    fetch_next(&player);
    return player;
}

FilePlayer file_player_of_phrase(const Phrase *phrase) {
    FilePlayer player = {.phrase = phrase, .seconds = phrase->seconds};
    fetch_next(&player);
    return player;
}

void file_player_start(FilePlayer *player, Engine *engine, const Preset *preset) {
    player->engine = engine;
    player->rate_hz = engine_rate_hz(engine);
    player->end_frame = frame_at(player, player->seconds);
    player->event_allowance = SIZE_MAX;
    engine_begin_playback(engine, preset, player->phrase != NULL);
}

void file_player_stop(FilePlayer *player) {
    if (player->has_ended) {
        return;
    }
    engine_release_playback(player->engine);
    if (player->tempo_bpm != 0) {
        engine_set_tempo(player->engine, 0);
    }
    player->has_next = false;
    player->has_ended = true;
    player->end_frame = player->frame;
}

static bool is_due(const FilePlayer *player) {
    return player->has_next && frame_at(player, player->next.seconds) <= player->frame;
}

static void send_due_events(FilePlayer *player) {
    for (; is_due(player) && player->event_allowance > 0; player->event_allowance--) {
        if (player->next.tempo_bpm != player->tempo_bpm) {
            player->tempo_bpm = player->next.tempo_bpm;
            engine_set_tempo(player->engine, player->tempo_bpm);
        }
        if (player->next.message.size > 0) {
            engine_send_to_port(player->engine, player->next.port, player->next.layer,
                                &player->next.message);
        }
        fetch_next(player);
    }
    if (!player->has_next && player->frame >= player->end_frame) {
        file_player_stop(player);
    }
}

// Returns how many frames may pass before the next look, or 0 if the tail is over.
static uint64_t watch_tail(FilePlayer *player) {
    const uint64_t tail_frames = player->frame - player->end_frame;
    if (tail_frames % TAIL_STEP_FRAMES == 0) {
        const uint64_t cut_frame =
            frame_at(player, FILE_PLAYER_MAX_TAIL_SECONDS - SETTLING_SECONDS);
        if (engine_playback_is_silent(player->engine) ||
            tail_frames + TAIL_STEP_FRAMES > frame_at(player, FILE_PLAYER_MAX_TAIL_SECONDS)) {
            return 0;
        }
        if (tail_frames / TAIL_STEP_FRAMES == cut_frame / TAIL_STEP_FRAMES) {
            engine_cut_playback(player->engine);
        }
    }
    return TAIL_STEP_FRAMES - tail_frames % TAIL_STEP_FRAMES;
}

// Does what is due now, and returns how many frames may pass until something else is.
static uint64_t attend(FilePlayer *player) {
    send_due_events(player);
    if (player->has_ended) {
        return watch_tail(player);
    }
    if (is_due(player)) {
        return UINT64_MAX; // the allowance is spent
    }
    return (player->has_next ? frame_at(player, player->next.seconds) : player->end_frame) -
           player->frame;
}

static void follow_rate(FilePlayer *player) {
    const uint32_t rate_hz = engine_rate_hz(player->engine);
    player->frame = player->frame * rate_hz / player->rate_hz;
    player->end_frame = player->end_frame * rate_hz / player->rate_hz;
    player->rate_hz = rate_hz;
}

size_t file_player_render(FilePlayer *player, float *frames, size_t frame_count) {
    follow_rate(player);
    size_t made = 0;
    while (made < frame_count && !player->is_finished) {
        const uint64_t undisturbed = attend(player);
        if (undisturbed == 0) {
            player->is_finished = true;
            break;
        }
        const size_t count =
            (size_t)(undisturbed < frame_count - made ? undisturbed : frame_count - made);
        engine_render(player->engine, frames + 2 * made, count);
        player->frame += count;
        made += count;
    }
    return made;
}
