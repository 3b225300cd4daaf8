#include "session.h"

#include "midi/file.h"
#include "support/hex.h"
#include "support/midi_load.h"
#include "support/scratch.h"
#include "support/test.h"

#include <lv2/atom/atom.h>
#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// At 150 beats a minute and then at 100: a chord, the wheel, a bend, drums, a program change and
// master volume, on ticks that fall inside blocks.
#define PIECE_EVENTS                                                                               \
    "00 FF 51 03 06 1A 80  00 90 3C 64  07 90 40 50  03 90 43 7F  0B B0 01 60  05 99 24 70 "       \
    "0D E0 00 50  11 FF 51 03 09 27 C0  02 C1 21  01 91 30 64  09 F0 07 7F 7F 04 01 00 60 F7 "     \
    "13 80 3C 00  01 80 40 00  05 80 43 00  00 81 30 00  00 89 24 00  04 FF 2F 00"

static ScratchPath piece_path(void) {
    uint8_t bytes[256];
    const size_t head_size = 22;
    const size_t size = hex_parse("4D 54 68 64 00 00 00 06 00 00 00 01 00 60 "
                                  "4D 54 72 6B 00 00 00 00 " PIECE_EVENTS,
                                  bytes, sizeof bytes);
    bytes[head_size - 1] = (uint8_t)(size - head_size);
    return scratch_write_bytes("piece.mid", bytes, size);
}

// The caller frees the frames.
static Tape render(const char *options, uint32_t rate_hz) {
    const ScratchPath out = scratch_path("out.wav");
    char command[4 * PATH_MAX];
    snprintf(command, sizeof command,
             "XDG_DATA_HOME=/nonexistent '" BUILD_FOLDER "/pwlsynth' render '%s' -o '%s' "
             "--format f32 --rate %u %s",
             piece_path().text, out.text, rate_hz, options);
    assert_int_equal(system(command), 0);
    SF_INFO info = {0};
    SNDFILE *file = sf_open(out.text, SFM_READ, &info);
    Tape tape = {.rate_hz = rate_hz};
    tape_extend(&tape, (size_t)info.frames);
    assert_int_equal(sf_readf_float(file, tape.frames, info.frames), info.frames);
    sf_close(file);
    return tape;
}

// Returns how many frames the piece has. After them the program's player drops the tempo.
static size_t queue_piece(Host *host, size_t start, uint32_t rate_hz) {
    Error error;
    MidiFile *file = midi_file_load(piece_path().text, &error);
    assert_non_null(file);
    for (MidiFileEvent event; midi_file_next(file, &event);) {
        const size_t frame = start + (size_t)lround(event.seconds * rate_hz);
        host_tempo(host, frame, (float)event.tempo_bpm);
        host_midi(host, frame, event.message.bytes, event.message.size);
    }
    const size_t frame_count = (size_t)lround(midi_file_summary(file)->seconds * rate_hz);
    midi_file_free(file);
    return frame_count;
}

void assert_plays_as(Host *host, const char *options) {
    host_reactivate(host);
    const Span start = host_run(host, 0);
    Tape expected = render(options, start.tape->rate_hz);
    const Span played = host_run(host, queue_piece(host, start.first, expected.rate_hz));
    assert_true(span_peak(played) > 0.01);
    assert_true(expected.frame_count >= played.count);
    assert_true(spans_are_equal(played, (Span){&expected, 0, played.count, SIDE_BOTH}));
    free(expected.frames);
}

void assert_plays_as_text(Host *host, const char *json) {
    char options[2 * PATH_MAX];
    snprintf(options, sizeof options, "--preset '%s'", scratch_write("expected.json", json).text);
    assert_plays_as(host, options);
}

size_t now(Host *host) {
    return host_run(host, 0).first;
}

void load_file(Host *host, const char *path) {
    host_set_atom(host, now(host), "preset_file", LV2_ATOM__Path, path, strlen(path) + 1);
    host_run(host, 2000);
}

Span play_note(Host *host, size_t frame_count) {
    host_midi(host, now(host), (const uint8_t[]){0x90, 60, 100}, 3);
    return host_run(host, frame_count);
}

Host *open_with(const char *preset) {
    Host *host = host_open((HostSettings){0});
    host_select_preset(host, preset);
    return host;
}

Host *reopen(Host *host) {
    char *saved = host_save(host);
    host_close(host);
    Host *next = host_open((HostSettings){.block_frames = 64});
    host_restore(next, saved);
    char *again = host_save(next);
    assert_string_equal(again, saved);
    free(saved);
    free(again);
    return next;
}
