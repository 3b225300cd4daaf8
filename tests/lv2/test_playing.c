// The built bundle in a host: notes, presets, ports and replies.
#include "session.h"

#include "base/numbers.h"
#include "support/scratch.h"
#include "support/take.h"
#include "support/test.h"

static void it_starts_as_general_midi_at_any_rate_and_block_size(void **state) {
    (void)state;
    const HostSettings cases[] = {{.rate_hz = 48000},
                                  {.rate_hz = 44100, .block_frames = 1},
                                  {.rate_hz = 8000, .block_frames = 16384},
                                  {.rate_hz = 192000, .block_frames = 1000}};
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        Host *host = host_open(cases[index]);
        // Only a file has General MIDI's own sends.
        host_set(host, now(host), "effects", 0);
        host_run(host, 1);
        assert_plays_as(host, "--dry");
        host = index == 0 ? reopen(host) : host;
        assert_plays_as(host, "--dry");
        host_close(host);
    }
    assert_null(host_open((HostSettings){.rate_hz = 7999}));
}

static void every_factory_preset_is_offered_and_sounds_as_in_the_engine(void **state) {
    (void)state;
    const PresetIndex *preset_index = take_index();
    assert_int_equal(host_preset_count(), preset_index_count(preset_index));
    Host *host = host_open((HostSettings){.block_frames = 128});
    for (size_t index = 0; index < preset_index_count(preset_index); index++) {
        const char *name = preset_index_at(preset_index, index)->name;
        host_select_preset(host, name);
        host_reactivate(host);
        Take *take = take_open((TakeSettings){.preset = name, .has_effects = true});
        const Span expected = take_play(take, "90 3C 64", 0.03);
        assert_true(spans_are_equal(play_note(host, expected.count), expected));
        assert_string_equal(host_shown_name(host), name);
        take_close(take);
    }
    host_close(host);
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

static void old_notes_ring_on_and_old_presets_are_freed(void **state) {
    (void)state;
    Host *host = open_with("init");
    Host *other = open_with("init");
    play_note(host, 100);
    play_note(other, 100);
    const size_t job_count = host_job_count(host);
    host_select_preset(host, "init-mono");
    host_select_preset(host, "kit-standard");
    assert_true(spans_are_equal(host_run(host, NOTE_FRAMES), host_run(other, NOTE_FRAMES)));
    // The worker is asked to free them once, and is then left in peace.
    assert_int_equal(host_job_count(host), job_count + 1);
    host_close(host);
    host_close(other);
}

static Span play_on(Host *host, int channel, int program) {
    if (program >= 0) {
        host_midi(host, now(host), (const uint8_t[]){0xc0 + channel, program}, 2);
    }
    host_midi(host, now(host), (const uint8_t[]){0x90 + channel, 38, 100}, 3);
    return host_run(host, NOTE_FRAMES);
}

static void every_shaping_port_works_after_a_program_change(void **state) {
    (void)state;
    const struct {
        const char *symbol;
        float value;
    } ports[] = {{"brightness", -2}, {"sweep", -3},  {"attack", 3},    {"decay", -6},
                 {"sustain", -100},  {"release", 4}, {"vibrato", 200}, {"vibrato_rate", 2}};
    for (size_t index = 0; index < COUNT_OF(ports); index++) {
        Host *hosts[2];
        Span spans[2];
        for (size_t is_moved = 0; is_moved < 2; is_moved++) {
            Host *host = hosts[is_moved] = host_open((HostSettings){.block_frames = 256});
            // Without these two, a decay and a rate of vibrato would have nothing to change.
            *host_control(host, "sustain") = -50;
            *host_control(host, "vibrato") = 50;
            if (is_moved) {
                *host_control(host, ports[index].symbol) = ports[index].value;
            }
            host_midi(host, 0, (const uint8_t[]){0xc0, 80}, 2);
            host_midi(host, 0, (const uint8_t[]){0x90, 60, 100}, 3);
            host_midi(host, 6 * NOTE_FRAMES, (const uint8_t[]){0x80, 60, 0}, 3);
            spans[is_moved] = host_run(host, 7 * NOTE_FRAMES);
        }
        if (spans_are_equal(spans[0], spans[1])) {
            fail_msg("%s does nothing", ports[index].symbol);
        }
        host_close(hosts[0]);
        host_close(hosts[1]);
    }
}

static void the_shaping_ports_leave_the_drum_channel_alone(void **state) {
    (void)state;
    Host *host = open_with("init");
    Host *other = open_with("init");
    *host_control(host, "decay") = -5;
    assert_true(spans_are_equal(play_on(host, 9, -1), play_on(other, 9, -1)));
    host_close(host);
    host_close(other);
}

// The other host is given the program only now, so nothing of the first's playing may be left.
static void each_channels_program_outlasts_reactivation_and_the_session(void **state) {
    (void)state;
    const int programs[][2] = {{0, 73}, {5, 33}, {9, 24}};
    for (size_t index = 0; index < COUNT_OF(programs); index++) {
        Host *host = host_open((HostSettings){0});
        Host *other = host_open((HostSettings){0});
        for (size_t each = 0; each < COUNT_OF(programs); each++) {
            play_on(host, programs[each][0], programs[each][1]);
        }
        host_reactivate(host);
        host = reopen(host);
        const int channel = programs[index][0];
        assert_true(spans_are_equal(play_on(host, channel, -1),
                                    play_on(other, channel, programs[index][1])));
        host_close(host);
        host_close(other);
    }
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_starts_as_general_midi_at_any_rate_and_block_size),
        cmocka_unit_test(every_factory_preset_is_offered_and_sounds_as_in_the_engine),
        cmocka_unit_test(control_ports_shift_the_preset_and_stay_out_of_it),
        cmocka_unit_test(an_edit_reaches_a_held_note_at_its_frame),
        cmocka_unit_test(the_tempo_outlasts_reactivation),
        cmocka_unit_test(latency_is_the_engines),
        cmocka_unit_test(old_notes_ring_on_and_old_presets_are_freed),
        cmocka_unit_test(every_shaping_port_works_after_a_program_change),
        cmocka_unit_test(the_shaping_ports_leave_the_drum_channel_alone),
        cmocka_unit_test(each_channels_program_outlasts_reactivation_and_the_session),
        cmocka_unit_test(replies_wait_for_room_and_a_worker_is_optional),
    };
    return cmocka_run_group_tests(tests, host_load_bundle, host_unload_bundle);
}
