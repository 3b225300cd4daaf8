// The rig as a front end sees it, with no sound device or with ALSA's null device.
#include "device/audio/playback.h"
#include "device/rig.h"
#include "device/rig/takeover.h"
#include "support/measure.h"
#include "support/rig_check.h"
#include "support/scratch.h"
#include "support/take.h"
#include "support/test.h"

#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

static bool scope_shows_key(const RigCheck *check, double key) {
    const RigScope *scope = rig_scope(check->rig);
    const Tape tape = {(float *)scope->frames, RIG_SCOPE_FRAMES, 0, check->status->rate_hz};
    const Span span = {&tape, RIG_SCOPE_FRAMES / 2, RIG_SCOPE_FRAMES / 2, SIDE_BOTH};
    return span_rms(span) > 0.005 && span_tone(span, key_hz(key)) > span_rms(span) &&
           scope->voice_count == 1;
}

static bool is_awake(const RigCheck *check, int wait_ms) {
    return poll(&(struct pollfd){rig_descriptor(check->rig), POLLIN, 0}, 1, wait_ms) == 1;
}

static void it_plays_without_a_device_and_connects_when_one_appears(void **state) {
    (void)state;
    RigCheck check;
    rig_check_open(&check, "");
    assert_false(check.status->connected);
    assert_contains(check.status->trouble.message, "no sound output");
    const Preset *preset = rig_check_preset(&check, "init-mono");
    rig_select_preset(check.rig, preset);
    assert_ptr_equal(check.status->preset, preset);
    rig_check_send(&check, "90 45 64");
    rig_check_await(&check, check.status->engine.keys_down[69] && check.status->peaks[0] > 0.01);

    scratch_write("alsa.conf", "pcm.!default { type null }\npcm.other { type null }");
    rig_check_await(&check, check.status->connected);
    assert_int_equal(check.status->engine.voice_count, 1);
    assert_int_equal(rig_devices(check.rig)->output_count, 2);

    rig_check_send(&check, "B0 0A 7F");
    rig_check_await(&check, check.status->peaks[0] < check.status->peaks[1] / 10);
    rig_choose_output(check.rig, "oth", 22050, 64);
    rig_check_await(&check, check.status->rate_hz == 22050 && check.status->buffer_frames == 64);
    assert_string_equal(check.status->output, "other");
    rig_check_await(&check, check.status->silent && check.status->peaks[1] == 0);
    rig_check_send(&check, "90 45 64");
    rig_check_await(&check, check.status->peaks[1] > 0.01);
    assert_true(check.status->peaks[0] < check.status->peaks[1] / 10);
    assert_ptr_equal(check.status->engine.presets[0], preset);
    rig_check_close(&check);
}

static void held_notes_follow_edits_and_the_front_end_sleeps_in_silence(void **state) {
    (void)state;
    RigCheck check;
    Error error;
    rig_check_open(&check, "");
    const Preset *preset = rig_check_preset(&check, "init");
    rig_select_preset(check.rig, preset);
    rig_set_volume(check.rig, -12);
    rig_enable_scope(check.rig, true);
    rig_check_send(&check, "90 45 64");
    rig_check_await(&check, scope_shows_key(&check, 69));
    for (int step = 1; step <= 5000; step++) {
        assert_true(rig_edit_value(check.rig, preset, RIG_NO_DRUM, PITCH_TRANSPOSE,
                                   (float)step / 1000, &error));
    }
    assert_near(preset->sound.values[PITCH_TRANSPOSE], 5, 0);
    rig_check_await(&check, scope_shows_key(&check, 74));

    Preset *edited = preset_copy(preset);
    edited->sound.routes[edited->sound.route_count++] =
        (Route){(Source)MIDI_CC_EXPRESSION, SOURCE_NONE, PITCH_TRANSPOSE, 2};
    memcpy(edited->name, "renamed", sizeof "renamed");
    assert_true(rig_edit_preset(check.rig, preset, edited, &error));
    preset_free(edited);
    rig_check_await(&check, scope_shows_key(&check, 76));
    assert_ptr_equal(rig_check_preset(&check, "renamed"), preset);
    assert_ptr_equal(check.status->preset, preset);

    rig_panic(check.rig);
    rig_check_await(&check, check.status->silent && check.status->peaks[0] == 0);
    rig_check_await(&check, !is_awake(&check, 200));
    assert_int_equal(rig_scope(check.rig)->voice_count, 0);
    rig_check_send(&check, "90 45 64");
    assert_true(is_awake(&check, 60000));
    rig_check_close(&check);
}

static void a_new_user_preset_takes_the_place_of_the_factory_one(void **state) {
    (void)state;
    RigCheck check;
    rig_check_open(&check, "");
    rig_select_preset(check.rig, rig_check_preset(&check, "init"));
    scratch_write("data/pwlsynth/presets/init.json", "{\"pitch\": {\"transpose_semitones\": 300}}");
    rig_check_await(&check, strstr(check.warning, "init.json:1") != NULL);
    scratch_write("data/pwlsynth/presets/init.json", "{\"pitch\": {\"transpose_semitones\": 3}}");
    rig_check_await(&check, check.event_counts[RIG_LIBRARY_CHANGED] == 1);
    assert_near(check.status->preset->sound.values[PITCH_TRANSPOSE], 3, 0);
    rig_check_close(&check);
}

static void a_file_plays_general_midi_and_gives_the_preset_back(void **state) {
    (void)state;
    static const uint8_t file[] = "MThd\0\0\0\6\0\0\0\1\0\x60MTrk\0\0\0\x08"
                                  "\0\x90\x45\x64\x20\xff\x2f";
    RigCheck check;
    Error error;
    rig_check_open(&check, "");
    Bank bank;
    preset_index_fill_bank(check.preset_index, &bank);
    const Preset *preset = rig_check_preset(&check, "init-mono");
    rig_select_preset(check.rig, preset);
    assert_false(rig_play_file(check.rig, scratch_write("a.mid", "junk").text, &error));
    assert_true(
        rig_play_file(check.rig, scratch_write_bytes("a.mid", file, sizeof file).text, &error));
    rig_check_await(&check, check.status->engine.note_count == 1);
    assert_ptr_equal(check.status->engine.presets[0], bank.general_midi[0]);
    rig_check_await(&check, check.event_counts[RIG_PLAYBACK_ENDED] == 1);
    rig_check_await(&check, check.status->engine.presets[0] == preset);

    assert_true(rig_play_phrase(check.rig, preset, &error));
    rig_check_await(&check, check.status->engine.voice_count > 0);
    rig_stop_playback(check.rig);
    rig_check_await(&check, check.status->silent);
    assert_int_equal(check.event_counts[RIG_PLAYBACK_ENDED], 1);
    rig_check_close(&check);
}

static void a_file_goes_on_at_another_rate(void **state) {
    (void)state;
    // Panned to the right, with one note at once and one after two seconds.
    static const uint8_t file[] = "MThd\0\0\0\6\0\0\0\1\0\x18MTrk\0\0\0\x14"
                                  "\0\xb0\x0a\x7f\0\x90\x45\x64\x04\x80\x45\0"
                                  "\x5c\x90\x48\x64\x7f\xff\x2f";
    Error error;
    const Bank bank = {.general_midi = {preset_index_find(take_index(), "init", &error)}};
    Engine *before = engine_create(&(EngineSettings){8000, 4, .bank = &bank}, &error);
    Engine *after = engine_create(&(EngineSettings){16000, 4, .bank = &bank}, &error);
    Playback *playback = playback_load(scratch_write_bytes("b.mid", file, sizeof file).text, 8000,
                                       ENGINE_CIRCUIT_LINE, &error);
    Tape tape = {.rate_hz = 16000};
    const Span span = tape_extend(&tape, 20000);
    playback_start(playback, before, 8000);
    playback_render(playback, tape.frames, 8000);
    playback_move(playback, after, 16000);
    playback_render(playback, tape.frames, span.count);
    assert_near(span_onset_s(span, 0.001), 1, 0.005);
    assert_true(span_peak(span_side(span, SIDE_LEFT)) < span_peak(span) / 10);
    free(tape.frames);
    playback_free(playback);
    engine_free(before);
    engine_free(after);
}

static void a_controller_is_learned_remembered_and_forgotten(void **state) {
    (void)state;
    RigCheck check;
    rig_check_open(&check, "");
    rig_learn(check.rig, "mix.pan_percent");
    rig_check_send(&check, "B0 40 00 B0 00 00 B0 14 7F");
    rig_check_await(&check, check.event_counts[RIG_LEARNED] == 1);
    assert_int_equal(check.event_counts[RIG_VALUE_CHANGED], 0);
    rig_check_close(&check);

    rig_check_open(&check, "");
    assert_int_equal(rig_learned_controller(check.rig, "mix.pan_percent"), 20);
    const Preset *kit = rig_check_preset(&check, "kit-standard");
    rig_focus(check.rig, kit, 1);
    rig_check_send(&check, "B0 14 7F B0 14 00");
    rig_check_await(&check, check.event_counts[RIG_VALUE_CHANGED] == 1);
    assert_near(kit->drums[1].sound.values[MIX_PAN], -100, 0);
    rig_forget(check.rig, "mix.pan_percent");
    assert_int_equal(rig_learned_controller(check.rig, "mix.pan_percent"), RIG_NO_CONTROLLER);
    rig_check_close(&check);
}

static void a_knob_takes_over_only_where_it_meets_the_value(void **state) {
    (void)state;
    const Parameter *pan = &common_parameters[MIX_PAN];
    Takeover knob = {0};
    assert_false(takeover_move(&knob, 0.1F, pan, 0));
    assert_false(takeover_move(&knob, 0.4F, pan, 0));
    assert_true(takeover_move(&knob, 0.6F, pan, 0));
    assert_true(takeover_move(&knob, 0.9F, pan, knob.value));
    assert_near(knob.value, 80, 0.01);
    // Another preset is chosen.
    assert_false(takeover_move(&knob, 0.8F, pan, -50));
    assert_true(takeover_move(&knob, 0.255F, pan, -50));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(held_notes_follow_edits_and_the_front_end_sleeps_in_silence),
        cmocka_unit_test(a_new_user_preset_takes_the_place_of_the_factory_one),
        cmocka_unit_test(a_file_plays_general_midi_and_gives_the_preset_back),
        cmocka_unit_test(a_file_goes_on_at_another_rate),
        cmocka_unit_test(a_controller_is_learned_remembered_and_forgotten),
        cmocka_unit_test(a_knob_takes_over_only_where_it_meets_the_value),
        cmocka_unit_test(it_plays_without_a_device_and_connects_when_one_appears),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
