// The standalone instrument as a front end sees it, with no sound device or with ALSA's null
// device.
#include "formats/set_json.h"
#include "support/measure.h"
#include "support/scratch.h"
#include "support/standalone_check.h"
#include "support/test.h"

#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool scope_shows_key(const StandaloneCheck *check, double key) {
    const Scope *scope = standalone_scope(check->standalone);
    const Tape tape = {(float *)scope->frames, SCOPE_FRAMES, 0, check->status->rate_hz};
    const Span span = {&tape, SCOPE_FRAMES / 2, SCOPE_FRAMES / 2, SIDE_BOTH};
    return span_rms(span) > 0.005 && span_tone(span, key_hz(key)) > span_rms(span) &&
           scope->sounding.voice_count == 1;
}

static bool is_awake(const StandaloneCheck *check, int wait_ms) {
    return poll(&(struct pollfd){standalone_descriptor(check->standalone), POLLIN, 0}, 1,
                wait_ms) == 1;
}

static void it_plays_without_a_device_and_connects_when_one_appears(void **state) {
    (void)state;
    StandaloneCheck check;
    standalone_check_open(&check, "");
    assert_false(check.status->output.connected);
    assert_contains(check.status->output.error.message, "no sound output");
    const Preset *preset = standalone_check_preset(&check, "init-mono");
    instrument_select_preset(check.instrument, preset);
    assert_ptr_equal(instrument_lead_preset(check.instrument), preset);
    standalone_check_send(&check, "90 45 64");
    standalone_check_await(&check,
                           check.engine->keys_down[69] && check.audio->levels.peaks[0] > 0.01);

    scratch_write("alsa.conf", "pcm.!default { type null }\npcm.other { type null }");
    standalone_check_await(&check, check.status->output.connected);
    assert_int_equal(check.engine->voice_count, 1);
    assert_int_equal(standalone_devices(check.standalone)->output_count, 2);

    standalone_check_send(&check, "B0 0A 7F");
    standalone_check_await(&check,
                           check.audio->levels.peaks[0] < check.audio->levels.peaks[1] / 10);
    standalone_choose_output(check.standalone, "oth", 22050, 64);
    standalone_check_await(&check,
                           check.status->rate_hz == 22050 && check.audio->block_frames == 64);
    assert_string_equal(check.status->output.name, "other");
    // The held note and its pan go on at the new rate.
    standalone_enable_scope(check.standalone, true);
    standalone_check_await(&check, scope_shows_key(&check, 69));
    assert_true(check.audio->levels.peaks[0] < check.audio->levels.peaks[1] / 10);
    assert_int_equal(check.engine->note_count, 1);
    assert_int_equal(check.engine->programs[0].preset, preset->id);
    standalone_check_close(&check);
}

static void held_notes_follow_edits_and_the_front_end_sleeps_in_silence(void **state) {
    (void)state;
    StandaloneCheck check;
    Error error;
    standalone_check_open(&check, "");
    const Preset *preset = standalone_check_preset(&check, "init");
    instrument_select_preset(check.instrument, preset);
    instrument_post(check.instrument, (Event){EVENT_VOLUME, .value = -12});
    standalone_enable_scope(check.standalone, true);
    standalone_check_send(&check, "90 45 64");
    standalone_check_await(&check, scope_shows_key(&check, 69));
    const PresetId id = preset->id;
    for (int step = 1; step <= 5000; step++) {
        standalone_check_edit(&check, id, PITCH_TRANSPOSE, (float)step / 1000);
    }
    standalone_check_await(&check, scope_shows_key(&check, 74));

    Preset *edited = preset_copy(preset_index_by_id(check.preset_index, id));
    edited->sound.routes[edited->sound.route_count++] =
        (Route){(Source)MIDI_CC_EXPRESSION, SOURCE_NONE, PITCH_TRANSPOSE, 2};
    memcpy(edited->name, "renamed", sizeof "renamed");
    assert_true(instrument_edit_preset(check.instrument, edited, &error));
    shared_release(edited);
    standalone_check_await(&check, scope_shows_key(&check, 76));
    assert_ptr_equal(standalone_check_preset(&check, "renamed"), edited);
    assert_ptr_equal(instrument_lead_preset(check.instrument), edited);

    instrument_post(check.instrument, (Event){.kind = EVENT_PANIC});
    standalone_check_await(&check, check.audio->levels.silent && check.audio->levels.peaks[0] == 0);
    standalone_check_await(&check, !is_awake(&check, 200));
    assert_int_equal(standalone_scope(check.standalone)->sounding.voice_count, 0);
    standalone_check_send(&check, "90 45 64");
    assert_true(is_awake(&check, 60000));
    standalone_check_close(&check);
}

static void a_new_user_preset_takes_the_place_of_the_factory_one(void **state) {
    (void)state;
    StandaloneCheck check;
    standalone_check_open(&check, "");
    instrument_select_preset(check.instrument, standalone_check_preset(&check, "init"));
    scratch_write("data/pwlsynth/presets/init.json", "{\"pitch\": {\"transpose_semitones\": 300}}");
    standalone_check_await(&check, strstr(check.warning, "init.json:1") != NULL);
    scratch_write("data/pwlsynth/presets/init.json", "{\"pitch\": {\"transpose_semitones\": 3}}");
    standalone_check_await(&check, check.changes & CHANGED_PRESETS);
    assert_near(instrument_lead_preset(check.instrument)->sound.values[PITCH_TRANSPOSE], 3, 0);
    standalone_check_close(&check);
}

static void write_preset(const char *folder, int number) {
    char name[64];
    char text[64];
    snprintf(name, sizeof name, "%s/%d.json", folder, number);
    snprintf(text, sizeof text, "{\"name\": \"copied-%d\"}", number);
    scratch_write(name, text);
}

static void presets_and_folders_that_are_copied_in_appear(void **state) {
    (void)state;
    enum { COUNT = 1000 };
    StandaloneCheck check;
    standalone_check_open(&check, "");
    const size_t before = preset_index_count(check.preset_index);
    for (int number = 0; number < COUNT; number++) {
        write_preset(number % 2 == 0 ? "data/pwlsynth/presets" : "data/pwlsynth/presets/a/b",
                     number);
    }
    check.warning[0] = '\0';
    scratch_write("data/pwlsynth/presets/.hidden.json", "{}");
    standalone_check_await(&check, preset_index_count(check.preset_index) >= before + COUNT);
    // The new folder is watched from then on.
    write_preset("data/pwlsynth/presets/a/b", COUNT);
    standalone_check_await(&check, preset_index_by_name(check.preset_index, "copied-1000") != NULL);
    assert_int_equal(preset_index_count(check.preset_index), before + COUNT + 1);
    assert_null(strstr(check.warning, ".json"));
    standalone_check_close(&check);
}

static void a_saved_set_stays_in_its_scene(void **state) {
    (void)state;
    StandaloneCheck check;
    Error error;
    standalone_check_open(&check, "");
    const ScratchPath path =
        scratch_write("set.json", "{\"scenes\": [{\"parts\": [{\"preset\": \"init\"}]}]}");
    const Set *set =
        set_load(path.text, &(PresetFinder){.preset_index = check.preset_index}, &error);
    instrument_load_set(check.instrument, set, 0);
    shared_release(set);
    standalone_watch_set(check.standalone, path.text);
    scratch_write("set.json", "{\"scenes\": [{\"parts\": [{\"preset\": \"piano\"}]}, {\"parts\": "
                              "[{\"preset\": \"init\"}]}]}");
    standalone_check_await(&check, check.engine->scene == 1);
    assert_true(check.changes & CHANGED_SET);
    standalone_check_close(&check);
}

static void a_file_plays_to_its_end_beside_the_preset(void **state) {
    (void)state;
    static const uint8_t file[] = "MThd\0\0\0\6\0\0\0\1\0\x60MTrk\0\0\0\x08"
                                  "\0\x90\x45\x64\x20\xff\x2f";
    StandaloneCheck check;
    Error error;
    standalone_check_open(&check, "");
    const Preset *preset = standalone_check_preset(&check, "init-mono");
    instrument_select_preset(check.instrument, preset);
    assert_false(
        standalone_play_file(check.standalone, scratch_write("a.mid", "junk").text, NULL, &error));
    assert_true(standalone_play_file(
        check.standalone, scratch_write_bytes("a.mid", file, sizeof file).text, NULL, &error));
    standalone_check_await(&check, check.engine->note_count == 1);
    assert_int_equal(check.engine->programs[0].preset, preset->id);
    standalone_check_await(&check, instrument_status(check.instrument)->finished_count == 1);
    standalone_check_close(&check);
}

static int controller_of_pan(const StandaloneCheck *check) {
    return learned_controller(&instrument_state(check->instrument)->learned, "mix.pan_percent");
}

static void a_controller_is_learned_remembered_and_forgotten(void **state) {
    (void)state;
    StandaloneCheck check;
    standalone_check_open(&check, "");
    instrument_learn(check.instrument, "mix.pan_percent");
    standalone_check_send(&check, "B0 14 7F");
    standalone_check_await(&check, controller_of_pan(&check) == 20);
    standalone_check_close(&check);

    standalone_check_open(&check, "");
    standalone_check_send(&check, "B0 14 7F B0 14 00 90 45 64");
    standalone_check_await(&check, check.audio->levels.peaks[0] > 0.01);
    assert_true(check.audio->levels.peaks[1] < check.audio->levels.peaks[0] / 10);
    instrument_forget(check.instrument, "mix.pan_percent");
    standalone_check_close(&check);

    standalone_check_open(&check, "");
    assert_int_equal(controller_of_pan(&check), KNOB_NONE);
    standalone_check_close(&check);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(held_notes_follow_edits_and_the_front_end_sleeps_in_silence),
        cmocka_unit_test(a_saved_set_stays_in_its_scene),
        cmocka_unit_test(a_new_user_preset_takes_the_place_of_the_factory_one),
        cmocka_unit_test(presets_and_folders_that_are_copied_in_appear),
        cmocka_unit_test(a_file_plays_to_its_end_beside_the_preset),
        cmocka_unit_test(a_controller_is_learned_remembered_and_forgotten),
        cmocka_unit_test(it_plays_without_a_device_and_connects_when_one_appears),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
