// Real music through the General MIDI map: every piece of Debian's openttd-openmsx must play with
// nothing stuck, clipped or lost. Under a sanitizer, which is many times slower, only a few do.
#include "formats/preset_index.h"
#include "support/test.h"

#include "base/numbers.h"
#include "engine/engine.h"
#include "midi/file.h"
#include "support/midi_load.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

enum { RATE_HZ = DEFAULT_RATE_HZ, BLOCK = 1024, PIECE_COUNT = 31, MAX_TAIL_SECONDS = 12 };

#ifdef __SANITIZE_ADDRESS__
enum { PIECE_STEP = 15 };
#else
enum { PIECE_STEP = 1 };
#endif

typedef struct {
    Engine *engine;
    uint64_t frame;
    float peak;
    size_t lost_count;
    bool is_reported[MIDI_KEY_COUNT];
} Performance;

static void render_until(Performance *performance, uint64_t end_frame) {
    while (performance->frame < end_frame) {
        float frames[2 * BLOCK];
        const size_t count = min_size(end_frame - performance->frame, BLOCK);
        engine_render(performance->engine, frames, count);
        for (size_t i = 0; i < 2 * count; i++) {
            // Written so that a NaN sticks.
            if (!(fabsf(frames[i]) <= performance->peak) && !isnan(performance->peak)) {
                performance->peak = fabsf(frames[i]);
            }
        }
        performance->frame += count;
    }
}

static void note_loss(Performance *performance, const MidiMessage *note) {
    const int key = note->bytes[1];
    performance->lost_count++;
    if (!performance->is_reported[key]) {
        performance->is_reported[key] = true;
        printf("key %d of channel %d is lost\n", key, midi_channel(note) + 1);
    }
}

static void send(Performance *performance, const MidiFileEvent *event) {
    const MidiMessage *message = &event->message;
    EngineStatus before;
    EngineStatus after;
    engine_status(performance->engine, &before);
    engine_send_to_port(performance->engine, event->port, event->layer, message);
    engine_status(performance->engine, &after);
    if (midi_type(message) == MIDI_NOTE_ON && message->bytes[2] > 0 &&
        after.note_count == before.note_count) {
        note_loss(performance, message);
    }
}

// Not through a FilePlayer, whose closing release would hide a stuck note.
static void perform(Performance *performance, MidiFile *file) {
    for (MidiFileEvent event; midi_file_next(file, &event);) {
        render_until(performance, (uint64_t)(event.seconds * RATE_HZ + 0.5));
        engine_set_tempo(performance->engine, event.tempo_bpm);
        if (event.message.size > 0) {
            send(performance, &event);
        }
    }
    const uint64_t last_frame = performance->frame + MAX_TAIL_SECONDS * RATE_HZ;
    while (!engine_is_silent(performance->engine) && performance->frame < last_frame) {
        render_until(performance, performance->frame + BLOCK);
    }
}

static bool plays_cleanly(const char *path, const Bank *bank) {
    Error error;
    MidiFile *file = midi_file_load(path, &error);
    assert_non_null(file);
    const EngineSettings settings = {.rate_hz = RATE_HZ, .voice_count = ENGINE_DEFAULT_VOICES};
    Performance performance = {.engine = engine_create(&settings, bank, &error)};
    engine_begin_playback(performance.engine, NULL, false);
    perform(&performance, file);

    EngineStatus status;
    engine_status(performance.engine, &status);
    const bool is_silent = engine_is_silent(performance.engine);
    const double limited_share = (double)status.limited_count / (double)performance.frame;
    printf("%-28s peak %.2f, %.2f%% limited, %zu notes, %zu lost, %zu stolen%s\n",
           strrchr(path, '/') + 1, performance.peak, 100 * limited_share, (size_t)status.note_count,
           performance.lost_count, (size_t)status.stolen_count, is_silent ? "" : ", stuck");
    engine_free(performance.engine);
    midi_file_free(file);
    return is_silent && performance.lost_count == 0 && performance.peak > 0.03F &&
           performance.peak < 1 && limited_share < 0.02;
}

static void the_pieces_play_cleanly(void **state) {
    (void)state;
    glob_t pieces;
    assert_int_equal(glob("/usr/share/games/openttd/baseset/openmsx/*.mid", 0, NULL, &pieces), 0);
    assert_true(pieces.gl_pathc >= PIECE_COUNT);
    Error error;
    PresetIndex *preset_index = preset_index_create(&error);
    Bank bank;
    preset_index_fill_bank(preset_index, &bank);
    size_t failure_count = 0;
    for (size_t i = 0; i < pieces.gl_pathc; i += PIECE_STEP) {
        failure_count += !plays_cleanly(pieces.gl_pathv[i], &bank);
    }
    preset_index_free(preset_index);
    globfree(&pieces);
    assert_int_equal(failure_count, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_pieces_play_cleanly)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
