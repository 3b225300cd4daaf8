// The built bundle in a host: edits, files, and what a session stores.
#include "session.h"

#include "base/numbers.h"
#include "preset/parameter.h"
#include "support/scratch.h"
#include "support/test.h"

#include <lv2/atom/atom.h>
#include <pthread.h>
#include <sndfile.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define SAMPLED                                                                                    \
    "{\"wave\": {\"type\": \"sample\"}, \"sample\": {\"loop\": true, \"file\": \"sample.wav\"}}"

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

static void the_effects_switch_is_heard_and_stored(void **state) {
    (void)state;
    Host *host = reopen(open_with("sunrise-keys"));
    assert_plays_as(host, "--preset sunrise-keys");
    assert_true(host_shown(host, "effects") == 1);
    host_set(host, now(host), "effects", 0);
    host_run(host, 1);
    host = reopen(host);
    assert_plays_as(host, "--preset sunrise-keys --dry");
    assert_true(host_shown(host, "effects") == 0);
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

static void an_edit_comes_after_all_the_states_restored_before_it(void **state) {
    (void)state;
    Host *host = open_with("init");
    host_set(host, 0, "mix.pan_percent", 40);
    host_run(host, 1);
    char *saved = host_save(host);
    for (int round = 0; round < 100; round++) {
        host_restore(host, saved);
    }
    free(saved);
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
    host_restore(host, "<urn:test:state> a <http://lv2plug.in/ns/ext/presets#Preset> ;"
                       "<http://lv2plug.in/ns/lv2core#appliesTo> <" PLUGIN_URI "> ;"
                       "<http://lv2plug.in/ns/ext/state#state> [ <" PLUGIN_URI "#preset> \"{}\" ;"
                       "<" PLUGIN_URI "#project> \"{\\\"format\\\": 999}\" ] .");
    assert_contains(host_log(host), "the stored project:1: format");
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
        cmocka_unit_test(a_preset_ignores_program_changes_until_told_to_follow),
        cmocka_unit_test(the_effects_switch_is_heard_and_stored),
        cmocka_unit_test(edits_and_the_hosts_tempo_are_heard_and_stored),
        cmocka_unit_test(state_needs_no_file_and_keeps_values_that_clash),
        cmocka_unit_test(any_text_in_a_preset_survives_the_session_file),
        cmocka_unit_test(state_comes_and_goes_while_it_plays),
        cmocka_unit_test(an_edit_comes_after_all_the_states_restored_before_it),
        cmocka_unit_test(bad_input_is_reported_and_changes_nothing),
        cmocka_unit_test(every_parameter_of_every_chip_can_be_turned_and_stored),
    };
    return cmocka_run_group_tests(tests, host_load_bundle, host_unload_bundle);
}
