// The effects in the instrument: who sends to them, whose settings they take, and what stays dry.
#include "base/numbers.h"
#include "support/instrument_take.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

// clang-format off
static const char in_a_room[] = JSON({"name": "room", "mix": {"reverb_percent": 50}, "reverb": {"decay_ms": 3000}});
static const char with_an_echo[] = JSON({"name": "echo", "mix": {"delay_percent": 100},
    "delay": {"time_ms": 600, "feedback_percent": 0, "tone_hz": 20000, "spread_percent": 0}});
static const char with_a_synced_echo[] = JSON({"mix": {"delay_percent": 100},
    "delay": {"sync": "1/2", "feedback_percent": 0}});
// clang-format on

static void set_dry(InstrumentTake *take, bool is_dry) {
    instrument_post(take->instrument, (Event){EVENT_DRY, .number = is_dry});
}

static int open_with_effects(void **state) {
    const int failure = instrument_take_open(state);
    set_dry(*state, false);
    return failure;
}

#define EFFECTS_TEST(test)                                                                         \
    cmocka_unit_test_setup_teardown(test, open_with_effects, instrument_take_close)

static void choose(InstrumentTake *take, const char *preset) {
    instrument_select_preset(take->instrument, instrument_take_preset(take, preset));
}

static void load_set(InstrumentTake *take, const char *json) {
    Error error;
    const Set *set = set_parse(json, "set", take->preset_index, &error);
    assert_non_null(set);
    instrument_load_set(take->instrument, set, 0);
    shared_release(set);
}

// Plays a short note, and returns the first `seconds` from its start.
static Span tap(InstrumentTake *take, const char *hex_before, double seconds) {
    instrument_take_send(take, FROM_KEYBOARD, hex_before);
    const Span note = instrument_take_play(take, "90 45 7F", 0.1);
    instrument_take_play(take, "80 45 00", seconds - 0.1);
    return span_part(note, 0, seconds);
}

// What is left of a short note when the chip and its circuit have long been silent.
static double tail_rms(InstrumentTake *take, const char *hex_before) {
    const double rms = span_rms(span_last(tap(take, hex_before, 1), 0.4));
    instrument_post(take->instrument, (Event){.kind = EVENT_PANIC});
    instrument_take_run(take, 0.1);
    return rms;
}

static double echo_time_s(Span span) {
    return 0.2 + span_onset_s(span_part(span, 0.2, (double)span.count / 48000), 0.01);
}

static void a_full_echo_is_as_loud_as_its_note_on_every_chip(void **state) {
    (void)state;
    const char *const chips[] = {"pwl", "tt05", "fmicro", "orion"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        char json[200];
        snprintf(json, sizeof json, "{\"chip\": \"%s\", %s", chips[i], with_an_echo + 1);
        Take *take = take_open((TakeSettings){.preset = json, .has_effects = true});
        const Span note = span_last(take_play(take, "90 45 7F", 0.2), 0.1);
        take_play(take, "80 45 00", 0.7);
        assert_near(
            decibels_between(span_tone(span_part(note, 0.6, 0.7), 440), span_tone(note, 440)), 0,
            0.5);
        take_close(take);
    }
}

static void the_block_size_changes_no_sample(void **state) {
    (void)state;
    Take *takes[2];
    for (size_t i = 0; i < 2; i++) {
        takes[i] = take_open(
            (TakeSettings){"sunrise-keys", .block_frames = i ? 7 : 1000, .has_effects = true});
        take_run(takes[i], 0.0103);
        take_play(takes[i], "90 45 7F", 0.2007);
        take_play(takes[i], "80 45 00 90 30 50", 0.6);
    }
    assert_true(spans_are_equal(take_whole(takes[0]), take_whole(takes[1])));
    take_close(takes[0]);
    take_close(takes[1]);
}

static void a_tail_rings_on_across_a_change_of_preset(void **state) {
    InstrumentTake *take = *state;
    choose(take, in_a_room);
    const double undisturbed = tail_rms(take, "");
    tap(take, "", 0.15);
    choose(take, "init");
    const Span after = instrument_take_run(take, 0.85);
    assert_near(decibels_between(span_rms(span_last(after, 0.4)), undisturbed), 0, 1);
    assert_between(undisturbed, 1e-4, 1);
}

static void each_part_has_its_own_send_and_a_tail_outlasts_its_scene(void **state) {
    InstrumentTake *take = *state;
    instrument_take_preset(take, with_an_echo);
    // clang-format off
    load_set(take, JSON({"scenes": [
        {"parts": [{"preset": "echo", "delay_percent": -50},
                   {"preset": "init", "transpose_semitones": 5},
                   {"preset": "init", "transpose_semitones": 10, "delay_percent": 25}]},
        {"parts": [{"preset": "init"}]}]}));
    // clang-format on
    const Span notes = instrument_take_play(take, "90 45 7F", 0.2);
    const Span echoes = instrument_take_play(take, "80 45 00 C0 01", 0.6);
    assert_near(key_level(echoes, 69) / key_level(notes, 69), 0.5, 0.02);
    assert_near(key_level(echoes, 74) / key_level(notes, 74), 0, 0.01);
    assert_near(key_level(echoes, 79) / key_level(notes, 79), 0.25, 0.02);
}

static void the_earlier_part_keeps_an_effect_until_it_has_rested(void **state) {
    InstrumentTake *take = *state;
    instrument_take_preset(take, with_an_echo);
    // clang-format off
    instrument_take_preset(take, JSON({"name": "slap", "mix": {"delay_percent": 100},
        "delay": {"time_ms": 300, "feedback_percent": 0}}));
    load_set(take, JSON({"scenes": [{"parts": [{"preset": "slap", "high_key": 60},
                                               {"preset": "echo", "low_key": 61}]}]}));
    // clang-format on
    instrument_take_play(take, "90 30 7F 80 30 00", 1);
    assert_near(echo_time_s(tap(take, "", 4)), 0.3, 0.005);
    assert_near(echo_time_s(tap(take, "", 1)), 0.6, 0.005);
}

static void the_delay_follows_the_tempo(void **state) {
    InstrumentTake *take = *state;
    choose(take, with_a_synced_echo);
    assert_near(echo_time_s(tap(take, "", 1.5)), 1, 0.005);
    instrument_post(take->instrument, (Event){EVENT_TEMPO, .value = 200});
    assert_near(echo_time_s(tap(take, "", 1.5)), 0.6, 0.005);
}

static void a_route_and_a_learned_knob_reach_the_effects(void **state) {
    InstrumentTake *take = *state;
    // clang-format off
    choose(take, JSON({"delay": {"time_ms": 300, "feedback_percent": 0}, "modulation": [
        {"source": "cc20", "target": "mix.delay_percent", "amount": 100},
        {"source": "cc20", "target": "delay.time_ms", "amount": 1}]}));
    // clang-format on
    assert_true(tail_rms(take, "") == 0);
    instrument_take_play(take, "B0 14 7F", 0.1);
    assert_near(echo_time_s(tap(take, "", 1)), 0.6, 0.005);

    choose(take, "init");
    instrument_take_run(take, 1);
    instrument_learn(take->instrument, "mix.reverb_percent");
    instrument_take_play(take, "B0 15 00", 0.01);
    assert_true(tail_rms(take, "B0 15 00") == 0);
    assert_between(tail_rms(take, "B0 15 7F"), 1e-4, 1);
}

static void a_send_does_not_click_when_it_jumps(void **state) {
    InstrumentTake *take = *state;
    choose(take, JSON({"mix" : {"midi_sends" : true}}));
    const Span dry = span_last(instrument_take_play(take, "90 2D 7F", 0.3), 0.1);
    for (int jump = 0; jump < 6; jump++) {
        const Span span =
            instrument_take_play(take, jump % 2 ? "B0 5B 00 5D 00" : "B0 5B 7F 5D 7F", 0.103);
        assert_between(span_roughness(span) / span_roughness(dry), 0, 2.5);
    }
}

static void dry_means_the_same_samples_as_without_sends(void **state) {
    (void)state;
    Take *plain = take_open((TakeSettings){.preset = "init", .has_effects = true});
    Take *dried = take_open((TakeSettings){.preset = in_a_room});
    take_play(plain, "90 45 7F", 0.5);
    take_play(dried, "90 45 7F", 0.5);
    assert_true(spans_are_equal(take_whole(plain), take_whole(dried)));
    take_close(plain);
    take_close(dried);
}

static void plain_and_chip_presets_stay_dry_whatever_midi_says(void **state) {
    (void)state;
    const PresetIndex *index = take_index();
    size_t count = 0;
    for (size_t i = 0; i < preset_index_count(index); i++) {
        const Preset *preset = preset_index_at(index, i);
        if (preset->category != CATEGORY_BASIC && preset->category != CATEGORY_CHIP) {
            continue;
        }
        Take *takes[2];
        for (size_t is_wet = 0; is_wet < 2; is_wet++) {
            takes[is_wet] = take_open((TakeSettings){preset->name, .has_effects = is_wet});
            take_play(takes[is_wet], "B0 5B 7F 5D 7F 90 45 7F", 0.5);
        }
        if (!spans_are_equal(take_whole(takes[0]), take_whole(takes[1]))) {
            fail_msg("%s is not dry", preset->name);
        }
        take_close(takes[0]);
        take_close(takes[1]);
        count++;
    }
    assert_true(count > 20);
}

// One short note on General MIDI's organ, which ends at once.
static Span play_song(InstrumentTake *take, const char *controllers_hex) {
    char track[100];
    snprintf(track, sizeof track, "00 C0 10 %s 00 90 45 7F 1E 80 45 00 64 FF 2F 00",
             controllers_hex);
    instrument_take_start_song(take, track, NULL);
    return span_part(instrument_take_run(take, 6), 0, 1.3);
}

static void a_file_sets_reverb_and_chorus_by_controllers(void **state) {
    InstrumentTake *take = *state;
    const double usual = span_rms(span_last(play_song(take, ""), 0.3));
    assert_near(span_rms(span_last(play_song(take, "00 B0 5B 50"), 0.3)) / usual, 2, 0.1);
    const Span dry = play_song(take, "00 B0 5B 00");
    assert_true(span_is_silent(span_last(dry, 0.3)));

    const Span chorused = play_song(take, "00 B0 5B 00 00 B0 5D 7F");
    assert_true(span_is_silent(span_last(chorused, 0.3)));
    assert_true(spans_are_equal(span_side(dry, SIDE_LEFT), span_side(dry, SIDE_RIGHT)));
    // Sides that differ lose level in mono.
    const double side_rms = span_rms(span_side(chorused, SIDE_LEFT)) / 2 +
                            span_rms(span_side(chorused, SIDE_RIGHT)) / 2;
    assert_between(decibels_between(span_rms(chorused), side_rms), -3, -0.3);
}

static void a_file_gets_a_presets_own_effects_from_the_chips_bank(void **state) {
    InstrumentTake *take = *state;
    const double general = span_rms(span_last(play_song(take, ""), 0.3));
    const Span cathedral = play_song(take, "00 B0 00 50 00 B0 20 10 00 C0 02");
    assert_between(span_rms(span_last(cathedral, 0.3)) / general, 5, 1000);
}

static void another_preset_neither_cuts_a_tail_nor_repeats_old_echoes(void **state) {
    InstrumentTake *take = *state;
    choose(take, in_a_room);
    const double undisturbed = tail_rms(take, "");
    tap(take, "", 0.2);
    choose(take, JSON({"mix" : {"reverb_percent" : 1}, "reverb" : {"decay_ms" : 300}}));
    assert_near(decibels_between(span_rms(span_last(tap(take, "", 0.8), 0.4)), undisturbed), 0,
                1.5);

    instrument_take_play(take, "B0 78 00", 0.1);
    choose(take, JSON({"mix" : {"delay_percent" : 100}, "delay" : {"time_ms" : 300}}));
    const double note_level = key_level(span_part(tap(take, "", 0.45), 0, 0.1), 69);
    choose(take, with_an_echo);
    instrument_take_play(take, "90 30 7F", 0.15);
    assert_between(key_level(instrument_take_run(take, 0.1), 69), 0, note_level / 30);
}

static void all_sound_off_ends_a_tail_unless_another_channel_plays(void **state) {
    InstrumentTake *take = *state;
    choose(take, in_a_room);
    tap(take, "91 30 01", 0.3);
    assert_true(key_level(instrument_take_play(take, "B0 78 00", 0.2), 69) > 1e-4);
    assert_true(span_is_silent(span_last(instrument_take_play(take, "B1 78 00", 0.5), 0.05)));
}

static void panic_ends_a_tail_without_a_click_and_the_engine_sleeps(void **state) {
    InstrumentTake *take = *state;
    choose(take, in_a_room);
    const Span before = span_last(tap(take, "", 0.6), 0.1);
    assert_false(engine_is_silent(instrument_engine(take->instrument)));
    instrument_post(take->instrument, (Event){.kind = EVENT_PANIC});
    const Span after = instrument_take_run(take, 0.1);
    assert_between(span_roughness(after) / span_roughness(before), 0, 1.5);
    assert_true(span_is_silent(span_last(after, 0.07)));
    assert_true(engine_is_silent(instrument_engine(take->instrument)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_echo_is_as_loud_as_its_note_on_every_chip),
        cmocka_unit_test(the_block_size_changes_no_sample),
        EFFECTS_TEST(a_tail_rings_on_across_a_change_of_preset),
        EFFECTS_TEST(each_part_has_its_own_send_and_a_tail_outlasts_its_scene),
        EFFECTS_TEST(the_earlier_part_keeps_an_effect_until_it_has_rested),
        EFFECTS_TEST(the_delay_follows_the_tempo),
        EFFECTS_TEST(a_route_and_a_learned_knob_reach_the_effects),
        EFFECTS_TEST(a_send_does_not_click_when_it_jumps),
        cmocka_unit_test(dry_means_the_same_samples_as_without_sends),
        cmocka_unit_test(plain_and_chip_presets_stay_dry_whatever_midi_says),
        EFFECTS_TEST(a_file_sets_reverb_and_chorus_by_controllers),
        EFFECTS_TEST(a_file_gets_a_presets_own_effects_from_the_chips_bank),
        EFFECTS_TEST(another_preset_neither_cuts_a_tail_nor_repeats_old_echoes),
        EFFECTS_TEST(all_sound_off_ends_a_tail_unless_another_channel_plays),
        EFFECTS_TEST(panic_ends_a_tail_without_a_click_and_the_engine_sleeps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
