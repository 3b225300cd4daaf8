#include "instrument/file_player.h"

#include <string.h>

// The tail is looked at on a fixed grid, so that its length does not depend on the caller's blocks.
enum { TAIL_STEP_FRAMES = 64 };

// How long the output may take to settle once the tail has been cut off.
enum { SETTLING_SECONDS = 2 };

// So many notes can be passed over in the time that sending one message takes.
enum { SKIPS_PER_EVENT = 16 };

// Each turn resets all channels, which must not happen many times in a block.
#define SHORTEST_LOOP_SECONDS 0.1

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

static void begin(FilePlayer *player) {
    engine_begin_playback(player->engine, player->preset, player->phrase != NULL);
    if (player->has_scene) {
        engine_select_playback_scene(player->engine, player->scene);
    }
}

void file_player_start(FilePlayer *player, Engine *engine, const Preset *preset) {
    player->engine = engine;
    player->rate_hz = engine_rate_hz(engine);
    player->end_frame = frame_at(player, player->seconds);
    player->frame = frame_at(player, player->start_seconds);
    player->is_seeking = player->frame > 0;
    player->preset = preset;
    player->event_allowance = SIZE_MAX;
    begin(player);
}

double file_player_position_seconds(const FilePlayer *player) {
    return (double)player->frame / player->rate_hz;
}

void file_player_stop(FilePlayer *player) {
    if (player->has_ended) {
        return;
    }
    engine_release_playback(player->engine);
    if (player->tempo_bpm != 0) {
        engine_set_tempo(player->engine, 0);
    }
    player->has_next = player->is_seeking = false;
    player->has_ended = true;
    player->end_frame = player->frame;
}

static bool is_due(const FilePlayer *player) {
    return player->has_next && frame_at(player, player->next.seconds) <= player->frame;
}

static void send_next(FilePlayer *player) {
    if (player->next.tempo_bpm != player->tempo_bpm) {
        player->tempo_bpm = player->next.tempo_bpm;
        engine_set_tempo(player->engine, player->tempo_bpm);
    }
    if (player->next.message.size > 0) {
        engine_send_to_port(player->engine, player->next.port, player->next.layer,
                            &player->next.message);
    }
    player->event_allowance--;
    fetch_next(player);
}

// Drums are left out, as their moment has passed.
static void strike_held_keys(FilePlayer *player) {
    for (int channel = 0; channel < SONG_CHANNEL_COUNT; channel++) {
        for (int key = 0; key < MIDI_KEY_COUNT; key++) {
            const int velocity = player->held[channel][key];
            if (velocity > 0 && !engine_song_has_drums(player->engine, channel)) {
                const MidiMessage message =
                    midi_channel_message(MIDI_NOTE_ON, channel, key, velocity);
                engine_send_to_port(player->engine, channel / MIDI_CHANNEL_COUNT, 0, &message);
            }
        }
    }
}

// Sends all that comes before the start but the notes, so that the channels are as they would be.
static void seek(FilePlayer *player) {
    for (size_t skipped = 0; player->has_next && player->event_allowance > 0 &&
                             frame_at(player, player->next.seconds) < player->frame;) {
        const MidiMessage *message = &player->next.message;
        uint8_t *held =
            player->held[player->next.port * MIDI_CHANNEL_COUNT + midi_channel(message)];
        if (message->size > 0 && (midi_starts_note(message) || midi_ends_note(message))) {
            held[message->bytes[1]] = midi_starts_note(message) ? message->bytes[2] : 0;
            player->event_allowance -= ++skipped % SKIPS_PER_EVENT == 0;
            fetch_next(player);
            continue;
        }
        if (message->size > 0 && midi_ends_all_notes(message)) {
            memset(held, 0, MIDI_KEY_COUNT);
        }
        send_next(player);
    }
    player->is_seeking = player->event_allowance == 0;
    if (!player->is_seeking) {
        strike_held_keys(player);
    }
}

// The last notes ring on into the new turn.
static void begin_again(FilePlayer *player) {
    midi_file_rewind(player->file);
    fetch_next(player);
    player->frame = 0;
    begin(player);
}

static void send_due_events(FilePlayer *player) {
    while (!player->has_ended && player->event_allowance > 0) {
        if (is_due(player)) {
            send_next(player);
        } else if (player->has_next || player->frame < player->end_frame) {
            return;
        } else if (player->loops && player->seconds >= SHORTEST_LOOP_SECONDS) {
            begin_again(player);
        } else {
            file_player_stop(player);
        }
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
    if (player->is_seeking) {
        seek(player);
    }
    send_due_events(player);
    if (player->has_ended) {
        return watch_tail(player);
    }
    if (player->event_allowance == 0) {
        return UINT64_MAX;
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
        player->frame += player->is_seeking ? 0 : count;
        made += count;
    }
    return made;
}
