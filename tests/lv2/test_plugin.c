// The built bundle in a host: it must give the very samples that the program renders.
#include "host.h"

#include "base/numbers.h"
#include "midi/file.h"
#include "support/hex.h"
#include "support/scratch.h"
#include "support/take.h"
#include "support/test.h"

#include <lv2/atom/atom.h>
#include <pthread.h>
#include <sndfile.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { NOTE_FRAMES = 4800 };

// At 150 beats a minute and then at 100: a chord, the wheel, a bend, drums, a program change and
// master volume, on ticks that fall inside blocks.
#define PIECE_EVENTS                                                                               \
    "00 FF 51 03 06 1A 80  00 90 3C 64  07 90 40 50  03 90 43 7F  0B B0 01 60  05 99 24 70 "       \
    "0D E0 00 50  11 FF 51 03 09 27 C0  02 C1 21  01 91 30 64  09 F0 07 7F 7F 04 01 00 60 F7 "     \
    "13 80 3C 00  01 80 40 00  05 80 43 00  00 81 30 00  00 89 24 00  04 FF 2F 00"

#define ARPEGGIO                                                                                   \
    "{\"name\": \"a \\\"b\\\" \u00e9\", \"arpeggio\": {\"pattern\": \"up\", \"step\": \"1/64\"}"
#define SAMPLED                                                                                    \
    "{\"wave\": {\"type\": \"sample\"}, \"sample\": {\"loop\": true, \"file\": \"sample.wav\"}}"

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
    Problem problem;
    MidiFile *file = midi_file_load(piece_path().text, &problem);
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

// From a fresh start, whatever the host has played before.
static void assert_plays_as(Host *host, const char *options) {
    host_reactivate(host);
    const Span start = host_run(host, 0);
    Tape expected = render(options, start.tape->rate_hz);
    const Span played = host_run(host, queue_piece(host, start.first, expected.rate_hz));
    assert_true(span_peak(played) > 0.01);
    assert_true(expected.frame_count >= played.count);
    assert_true(spans_are_equal(played, (Span){&expected, 0, played.count, SIDE_BOTH}));
    free(expected.frames);
}

static void assert_plays_as_text(Host *host, const char *json) {
    char options[2 * PATH_MAX];
    snprintf(options, sizeof options, "--preset '%s'", scratch_write("expected.json", json).text);
    assert_plays_as(host, options);
}

static size_t now(Host *host) {
    return host_run(host, 0).first;
}

static void load_file(Host *host, const char *path) {
    host_set_atom(host, now(host), "preset_file", LV2_ATOM__Path, path, strlen(path) + 1);
    host_run(host, 2000);
}

static Span play_note(Host *host, size_t frame_count) {
    host_midi(host, now(host), (const uint8_t[]){0x90, 60, 100}, 3);
    return host_run(host, frame_count);
}

static Host *open_with(const char *preset) {
    Host *host = host_open((HostSettings){0});
    host_select_preset(host, preset);
    return host;
}

// Closes the host, and opens another with its state.
static Host *reopen(Host *host) {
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

static void it_starts_as_general_midi_at_any_rate_and_block_size(void **state) {
    (void)state;
    const HostSettings cases[] = {{.rate_hz = 48000},
                                  {.rate_hz = 44100, .block_frames = 1},
                                  {.rate_hz = 8000, .block_frames = 16384},
                                  {.rate_hz = 192000, .block_frames = 1000}};
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        Host *host = host_open(cases[index]);
        assert_plays_as(host, "");
        host = index == 0 ? reopen(host) : host;
        assert_plays_as(host, "");
        host_close(host);
    }
    assert_null(host_open((HostSettings){.rate_hz = 7999}));
}

static void every_factory_preset_is_offered_and_sounds_as_in_the_engine(void **state) {
    (void)state;
    const Library *library = take_library();
    assert_int_equal(host_preset_count(), library_count(library));
    Host *host = host_open((HostSettings){.block_frames = 128});
    for (size_t index = 0; index < library_count(library); index++) {
        const char *name = library_at(library, index)->name;
        host_select_preset(host, name);
        host_reactivate(host);
        Take *take = take_open((TakeSettings){.preset = name});
        const Span expected = take_play(take, "90 3C 64", 0.03);
        assert_true(spans_are_equal(play_note(host, expected.count), expected));
        assert_string_equal(host_shown_name(host), name);
        take_close(take);
    }
    host_close(host);
}

static void a_preset_ignores_program_changes_until_told_to_follow(void **state) {
    (void)state;
    Host *host = reopen(open_with("init-mono"));
    assert_plays_as(host, "--preset init-mono");
    assert_true(host_shown(host, "program_changes") == 0);
    host_set(host, now(host), "program_changes", 1);
    host_run(host, 1);
    host = reopen(host);
    host_run(host, 1);
    assert_true(host_shown(host, "program_changes") == 1);
    host_close(host);
}

static void edits_and_the_hosts_tempo_are_heard_and_stored(void **state) {
    (void)state;
    Host *host = host_open((HostSettings){0});
    load_file(host, scratch_write("arpeggio.json", ARPEGGIO "}").text);
    assert_string_equal(host_shown_name(host), "a \"b\" \u00e9");
    host_set(host, now(host), "pwl.wave.rise_octaves", 3.3F);
    host_set_atom(host, now(host), "pwl.wave.type", LV2_ATOM__Int, &(int32_t){1}, 4);
    host_set_atom(host, now(host), "pwl.wave.four_bit", LV2_ATOM__Bool, &(int32_t){1}, 4);
    host_set_atom(host, now(host), "mix.gain_db", LV2_ATOM__Double, &(double){-3}, 8);
    host_run(host, 1);
    for (int round = 0; round < 2; round++) {
        assert_plays_as_text(host, ARPEGGIO ", \"mix\": {\"gain_db\": -3}, \"wave\": {\"type\": "
                                            "\"pwl\", \"rise_octaves\": 3.3, \"four_bit\": true}}");
        host = reopen(host);
    }
    char *saved = host_save(host);
    assert_contains(saved, "rise_octaves\": 3.3");
    free(saved);
    host_close(host);
}

static void state_needs_no_file_and_keeps_values_that_clash(void **state) {
    (void)state;
    const ScratchPath sample = scratch_path("sample.wav");
    SF_INFO info = {.samplerate = 8000, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    SNDFILE *file = sf_open(sample.text, SFM_WRITE, &info);
    sf_write_short(file, (const short[]){0, 9000, 20000, 3000, -7000, -20000, -100, 50}, 8);
    sf_close(file);
    const ScratchPath path = scratch_write("sampled.json", SAMPLED);
    Host *host = host_open((HostSettings){0});
    load_file(host, path.text);
    assert_plays_as_text(host, SAMPLED);
    assert_int_equal(unlink(sample.text) + unlink(path.text), 0);

    // A preset file would be refused for this: a sample takes no second channel.
    host_set(host, now(host), "pwl.second.use", 1);
    host_run(host, 1);
    char *saved = host_save(host);
    Host *restored = host_open((HostSettings){0});
    host_restore(restored, saved);
    host_reactivate(host);
    const Span played = play_note(host, NOTE_FRAMES);
    assert_true(span_peak(played) > 0.01);
    assert_true(spans_are_equal(play_note(restored, NOTE_FRAMES), played));
    assert_true(host_shown(restored, "pwl.second.use") == 1);
    free(saved);
    host_close(host);
    host_close(restored);
}

// The host writes the JSON inside Turtle, which has quotes and escapes of its own.
static void any_text_in_a_preset_survives_the_session_file(void **state) {
    (void)state;
    const char *names[] = {"\\tx",  "x\\ty",        "\\\\x",     "\\\"x", "x\\\"",
                           "x\\\\", "\\\"\\\"\\\"", "\\\\\\\\n", "\u266b"};
    for (size_t index = 0; index < COUNT_OF(names); index++) {
        char json[256];
        snprintf(json, sizeof json,
                 "{\"name\": \"%s\", \"chip\": \"fmicro\", \"patch\": [\"\", \"# %s\", \"phase "
                 "a 1\", \"sine\"]}",
                 names[index], names[index]);
        Host *host = host_open((HostSettings){0});
        load_file(host, scratch_write("text.json", json).text);
        assert_string_equal(host_log(host), "");
        host_close(reopen(host));
    }
}

static void control_ports_shift_the_preset_and_stay_out_of_it(void **state) {
    (void)state;
    Host *host = host_open((HostSettings){0});
    load_file(host, scratch_write("plain.json", "{}").text);
    const char *symbols[] = {"brightness", "sweep",   "attack",  "decay",
                             "sustain",    "release", "vibrato", "vibrato_rate"};
    const float values[] = {1.5F, 2, 3, -1, -40, 1, 30, 1};
    for (size_t index = 0; index < COUNT_OF(symbols); index++) {
        *host_control(host, symbols[index]) = values[index];
    }
    assert_plays_as_text(
        host, "{\"tone\": {\"brightness_octaves\": 1.5}, \"timbre_envelope\": {\"depth_octaves\": "
              "2}, \"level_envelope\": {\"attack_ms\": 32, \"decay_ms\": 150, \"sustain_percent\": "
              "60, \"release_ms\": 32}, \"pitch\": {\"vibrato_cents\": 30}, \"lfo1\": "
              "{\"rate_hz\": 11}}");
    host = reopen(host);
    assert_plays_as_text(host, "{}");

    host_select_preset(host, "init");
    *host_control(host, "volume") = -6;
    *host_control(host, "mpe") = 1;
    *host_control(host, "attack") = NAN;
    assert_plays_as(host, "--preset init --volume -6 --mpe");
    host_close(host);
}

static void an_edit_reaches_a_held_note_at_its_frame(void **state) {
    (void)state;
    Host *host = open_with("init");
    Host *other = open_with("init");
    const Span untouched = play_note(other, 3 * NOTE_FRAMES);
    host_midi(host, 0, (const uint8_t[]){0x90, 60, 100}, 3);
    host_set(host, NOTE_FRAMES, "pitch.transpose_semitones", 12);
    const Span edited = host_run(host, 4 * NOTE_FRAMES);
    assert_true(spans_are_equal(span_part(edited, 0, 0.1), span_part(untouched, 0, 0.1)));
    assert_near(cents_between(span_pitch_hz(span_last(edited, 0.1)), key_hz(72)), 0, 5);
    host_close(host);
    host_close(other);
}

static void the_tempo_outlasts_reactivation(void **state) {
    (void)state;
    const char *json = ARPEGGIO "}";
    Host *host = host_open((HostSettings){0});
    host_tempo(host, 0, 300);
    load_file(host, scratch_write("arpeggio.json", json).text);
    host_reactivate(host);
    Take *take = take_open((TakeSettings){.preset = json});
    engine_set_tempo(take->engine, 300);
    const Span expected = take_play(take, "90 3C 64", 0.1);
    assert_true(spans_are_equal(play_note(host, expected.count), expected));
    take_close(take);
    host_close(host);
}

static void latency_is_the_engines(void **state) {
    (void)state;
    Host *host = host_open((HostSettings){.rate_hz = 96000});
    Take *take = take_open((TakeSettings){.rate_hz = 96000});
    host_run(host, 1);
    assert_true(*host_control(host, "latency") == (float)engine_latency_frames(take->engine));
    take_close(take);
    host_close(host);
}

static void old_notes_ring_on_and_then_their_preset_is_freed(void **state) {
    (void)state;
    Host *host = open_with("init");
    Host *other = open_with("init");
    play_note(host, 100);
    play_note(other, 100);
    const size_t job_count = host_job_count(host);
    host_select_preset(host, "init-mono");
    host_select_preset(host, "kit-standard");
    assert_true(spans_are_equal(host_run(host, NOTE_FRAMES), host_run(other, NOTE_FRAMES)));
    assert_int_equal(host_job_count(host), job_count);
    host_midi(host, now(host), (const uint8_t[]){0x80, 60, 0}, 3);
    host_run(host, NOTE_FRAMES);
    assert_int_equal(host_job_count(host), job_count + 1);
    host_close(host);
    host_close(other);
}

typedef struct {
    Host *host;
    atomic_bool is_done;
} Session;

static void *save_and_restore(void *context) {
    Session *session = context;
    for (int round = 0; round < 50; round++) {
        char *saved = host_save(session->host);
        host_restore(session->host, saved);
        free(saved);
    }
    session->is_done = true;
    return NULL;
}

static void state_comes_and_goes_while_it_plays(void **state) {
    (void)state;
    // Reopening maps every URI beforehand, as this host's map takes no lock.
    Session session = {.host = reopen(open_with("init"))};
    Host *host = session.host;
    host_set(host, 0, "mix.pan_percent", 0);
    play_note(host, 1000);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, save_and_restore, &session), 0);
    for (int round = 0; round < 200 && !session.is_done; round++) {
        host_set(host, now(host), "mix.pan_percent", (float)(round % 50));
        play_note(host, 256);
    }
    pthread_join(thread, NULL);
    host_set(host, now(host), "mix.pan_percent", 0);
    host_run(host, 1);
    assert_plays_as(host, "--preset init");
    host_close(host);
}

static void bad_input_is_reported_and_changes_nothing(void **state) {
    (void)state;
    Host *host = open_with("init");
    load_file(host, "/nonexistent/preset.json");
    assert_contains(host_log(host), "/nonexistent/preset.json");
    load_file(host, scratch_write("broken.json", "{\n\"mix\": {\"gain_db\": 99}}").text);
    assert_contains(host_log(host), "broken.json:2: mix.gain_db");
    host_restore(host, "<urn:test:state> a <http://lv2plug.in/ns/ext/presets#Preset> ;"
                       "<http://lv2plug.in/ns/lv2core#appliesTo> <" PLUGIN_URI "> ;"
                       "<http://lv2plug.in/ns/ext/state#state> [ <" PLUGIN_URI "#preset> "
                       "\"{\\\"format\\\": 999}\" ] .");
    assert_contains(host_log(host), "the stored preset:1: format");
    host_set(host, now(host), "mix.gain_db", NAN);
    host_set(host, now(host), "no.such", 1);
    host_set(host, now(host), "preset_file", 1);
    host_set_atom(host, now(host), "mix.gain_db", LV2_ATOM__String, "loud", 5);
    host_set_atom(host, now(host), "preset_file", LV2_ATOM__Path, "", 0);
    host_midi(host, now(host), (const uint8_t[]){0x90, 60}, 2);
    host_midi(host, now(host), (const uint8_t[]){100}, 1);
    assert_true(span_is_silent(host_run(host, 1000)));
    assert_plays_as(host, "--preset init");
    host_close(host);
}

static void replies_wait_for_room_and_a_worker_is_optional(void **state) {
    (void)state;
    Host *host =
        host_open((HostSettings){.block_frames = 1, .reply_bytes = 150, .lacks_worker = true});
    host_select_preset(host, "init-mono");
    host_set(host, 0, "mix.gain_db", 1000);
    host_run(host, 1000);
    assert_true(host_shown(host, "play.mode") == MODE_LEGATO);
    assert_true(host_shown(host, "mix.gain_db") == common_parameters[MIX_GAIN].maximum);
    assert_true(host_shown(host, "pwl.sample.root_key") == 60);

    host_set(host, now(host), "mix.pan_percent", 10);
    host_set(host, now(host), "tempo.bpm", 90);
    host_get(host, now(host), "mix.pan_percent");
    host_run(host, 10);
    assert_true(host_shown(host, "mix.pan_percent") == 10 && host_shown(host, "tempo.bpm") != 90);
    host_get(host, now(host), NULL);
    host_run(host, 1000);
    assert_true(host_shown(host, "tempo.bpm") == 90);
    host_close(host);
}

static void turn_at_random(Host *host, ChipKind chip, size_t number, uint32_t *seed) {
    const Parameter *parameter = parameter_at(chip, number);
    const bool is_shared = number < COMMON_PARAMETER_COUNT;
    char name[128];
    snprintf(name, sizeof name, "%s%s%s", is_shared ? "" : chip_parameters(chip)->name,
             is_shared ? "" : ".", parameter_name(parameter).text);
    const float value = parameter_from_position(parameter, 0.5F + 0.6F * random_bipolar(seed));
    host_set(host, now(host), name, value);
    host_get(host, now(host), name);
    host_midi(host, now(host), (const uint8_t[]){0x90, 48 + number % 5, number % 3 * 60}, 3);
    assert_between(span_peak(host_run(host, 64)), 0, 1);
    assert_true(host_shown(host, name) == value);
}

static void every_parameter_of_every_chip_can_be_turned_and_stored(void **state) {
    (void)state;
    uint32_t seed = 1;
    for (size_t round = 0; round < 2 * CHIP_KIND_COUNT; round++) {
        const ChipKind chip = (ChipKind)(round % CHIP_KIND_COUNT);
        char name[64] = "init";
        if (chip != CHIP_KIND_pwl) {
            snprintf(name, sizeof name, "%s-init", chip_parameters(chip)->name);
        }
        Host *host = host_open((HostSettings){.block_frames = 4});
        host_select_preset(host, name);
        for (size_t number = parameter_count(chip); number-- > 0;) {
            turn_at_random(host, chip, number, &seed);
        }
        host_close(reopen(host));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_starts_as_general_midi_at_any_rate_and_block_size),
        cmocka_unit_test(every_factory_preset_is_offered_and_sounds_as_in_the_engine),
        cmocka_unit_test(a_preset_ignores_program_changes_until_told_to_follow),
        cmocka_unit_test(edits_and_the_hosts_tempo_are_heard_and_stored),
        cmocka_unit_test(state_needs_no_file_and_keeps_values_that_clash),
        cmocka_unit_test(any_text_in_a_preset_survives_the_session_file),
        cmocka_unit_test(control_ports_shift_the_preset_and_stay_out_of_it),
        cmocka_unit_test(an_edit_reaches_a_held_note_at_its_frame),
        cmocka_unit_test(the_tempo_outlasts_reactivation),
        cmocka_unit_test(latency_is_the_engines),
        cmocka_unit_test(old_notes_ring_on_and_then_their_preset_is_freed),
        cmocka_unit_test(state_comes_and_goes_while_it_plays),
        cmocka_unit_test(bad_input_is_reported_and_changes_nothing),
        cmocka_unit_test(replies_wait_for_room_and_a_worker_is_optional),
        cmocka_unit_test(every_parameter_of_every_chip_can_be_turned_and_stored),
    };
    return cmocka_run_group_tests(tests, host_load_bundle, host_unload_bundle);
}
