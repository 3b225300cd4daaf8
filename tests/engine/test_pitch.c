// Tuning, over the keyboard and by every MIDI message that sets it.
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

#include <math.h>

// The chip's own steps are up to 1.7 cents wide in the middle of the keyboard.
#define assert_pitch(span, expected_hz)                                                            \
    assert_near(cents_between(span_pitch_hz(span_last(span, 0.15)), expected_hz), 0, 1)

// Tries every period that the chip has.
static double nearest_chip_hz(double frequency_hz) {
    double nearest_hz = 1;
    for (int exponent = 0; exponent < 8; exponent++) {
        for (int mantissa = 0; mantissa < 1024; mantissa += exponent < 2 ? 4 >> exponent : 1) {
            const double chip_hz = 4e6 / ((1024 + mantissa) << exponent);
            if (fabs(cents_between(chip_hz, frequency_hz)) <
                fabs(cents_between(nearest_hz, frequency_hz))) {
                nearest_hz = chip_hz;
            }
        }
    }
    return nearest_hz;
}

static double pitch_of_key(Take *take, int key) {
    take_note(take, key, 100);
    const double seconds = fmax(0.06, 8 / key_hz(key < 21 ? key + 12 : key));
    const double pitch_hz = span_pitch_hz(span_last(take_run(take, 0.05 + seconds), seconds));
    take_play(take, "B0 78 00", 0.02);
    return pitch_hz;
}

static void every_key_has_the_nearest_pitch_of_the_chip(void **state) {
    (void)state;
    const uint32_t rates_hz[] = {48000, 44100, 96000};
    for (int turn = 0; turn < 3; turn++) {
        Take *take = take_open((TakeSettings){.preset = "init", .rate_hz = rates_hz[turn]});
        for (int key = 21; key <= 106; key += turn == 0 ? 1 : 5) {
            assert_near(cents_between(pitch_of_key(take, key), nearest_chip_hz(key_hz(key))), 0,
                        0.15);
        }
        take_close(take);
    }
}

static void keys_beyond_the_range_fold_by_octaves(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "init"});
    const int folds[][2] = {{107, 95}, {108, 96}, {127, 103}, {5, 17}, {10, 22}};
    for (int i = 0; i < 5; i++) {
        take_note(take, folds[i][0], 100);
        const Span span = span_last(take_run(take, 0.5), 0.4);
        assert_true(span_tone(span, nearest_chip_hz(key_hz(folds[i][1]))) > span_rms(span));
        take_play(take, "B0 78 00", 0.02);
    }
    take_close(take);
}

static void messages_set_the_pitch(void **state) {
    (void)state;
    const struct {
        const char *hex;
        double key;
    } cases[] = {
        {"90 45 64 E0 00 00", 67},
        {"90 45 64 E0 7F 7F", 71},
        {"B0 65 00 64 00 06 0C 26 00 90 45 64 E0 00 00", 57},
        {"B0 65 00 64 00 06 01 26 32 90 45 64 E0 7F 7F", 70.5},
        {"B0 65 00 64 00 06 01 26 63 60 00 90 45 64 E0 7F 7F", 71}, // 1.99 semitones and a nudge
        {"B0 65 00 64 00 06 0C 65 7F 64 7F 06 01 90 45 64 E0 00 00", 57}, // deselected
        {"B0 65 00 64 00 63 01 62 08 06 0C 90 45 64 E0 00 00", 67},       // an NRPN's data
        {"B0 65 00 64 00 06 0C 79 00 06 01 90 45 64 E0 00 00", 57},       // outlives CC 121
        {"B1 65 00 64 00 06 0C E1 00 00 90 45 64", 69},                   // another channel
        {"E0 00 00 B0 79 00 90 45 64", 69},
        {"B0 65 00 64 01 06 60 26 00 90 45 64", 69.5},
        {"B0 65 00 64 02 06 3B 90 45 64", 64},
        {"F0 7F 7F 04 03 00 20 F7 90 45 64", 68.5},
        {"F0 7F 7F 04 04 00 43 F7 90 45 64", 72},
        {"F0 7E 7F 08 08 00 00 01 40 40 40 40 40 40 40 40 40 5E 40 40 F7 90 45 64", 69.3},
        {"F0 7E 7F 08 08 00 00 02 40 40 40 40 40 40 40 40 40 5E 40 40 F7 90 45 64", 69},
        {"B0 65 00 64 02 06 3B E0 00 00 F0 7E 7F 09 01 F7 90 45 64", 69},
        {"B0 65 00 64 02 06 3B F0 41 10 42 12 40 00 7F 00 41 F7 90 45 64", 69},
        {"B0 65 00 64 02 06 3B F0 43 10 4C 00 00 7E 00 F7 90 45 64", 69},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        Take *take = take_open((TakeSettings){.preset = "init"});
        assert_pitch(take_play(take, cases[i].hex, 0.2), key_hz(cases[i].key));
        take_close(take);
    }
}

static void a_tuning_sets_pitches_and_leaves_keys_out(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "init"});
    Tuning tuning = {.pitches = {[60] = 61.25F, [61] = NAN}};
    engine_set_tuning(take->engine, &tuning);
    assert_true(span_is_silent(take_play(take, "90 3D 64", 0.05)));
    assert_pitch(take_play(take, "90 3C 64", 0.2), key_hz(61.25));
    take_close(take);
}

static void a_glide_takes_its_time(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){
        .preset = JSON({"format" : 1, "play" : {"mode" : "legato", "glide_ms" : 400}})});
    assert_pitch(take_play(take, "90 45 64", 0.2), 440);
    const Span glide = take_play(take, "90 51 64", 0.6);
    assert_near(cents_between(span_pitch_hz(span_part(glide, 0.19, 0.21)), key_hz(75)), 0, 25);
    assert_pitch(glide, 880);
    // With no key held there is nothing to be tied to.
    take_play(take, "80 45 00 80 51 00", 0.1);
    assert_pitch(take_play(take, "90 45 64", 0.17), 440);
    take_close(take);
}

static void a_glide_to_a_folded_key_does_not_leap(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "init-mono"});
    take_play(take, "B0 05 50 41 7F 90 64 64", 0.1);
    const Span glide = take_play(take, "90 6E 64", 0.6);
    assert_between(span_pitch_hz(span_part(glide, 0.005, 0.025)), key_hz(99.7), key_hz(100));
    assert_near(cents_between(span_pitch_hz(span_last(glide, 0.1)), key_hz(98)), 0, 3.4);
    take_close(take);
}

static void controllers_ask_for_a_glide(void **state) {
    (void)state;
    const char *const openings[] = {"B0 05 50 41 7F 90 45 64 80 45 00", "B0 05 50 54 45"};
    for (int i = 0; i < 2; i++) {
        Take *take = take_open((TakeSettings){.preset = "init"});
        take_play(take, openings[i], 0.1);
        const Span glide = take_play(take, "90 51 64", 0.6);
        assert_between(span_pitch_hz(span_part(glide, 0.18, 0.2)), 580, 660);
        assert_pitch(glide, 880);
        take_close(take);
    }
}

static void mpe_bends_each_note_alone(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "init"});
    // The zone takes in the drum channel too. A quarter of the bend is 12 of its 48 semitones.
    Span both =
        span_last(take_play(take, "B0 65 00 64 06 06 0F 91 45 64 E9 00 30 99 40 64", 0.3), 0.2);
    assert_true(span_tone(both, 440) > 0.03 && span_tone(both, key_hz(52)) > 0.03);
    assert_true(span_tone(both, key_hz(64)) < 0.003);
    // The master's bend and pedal count for all, and a lifted note keeps its own bend.
    take_play(take, "B0 40 7F 81 45 00 89 40 00", 0.01);
    both = span_last(take_play(take, "E9 00 40 E0 00 00", 0.3), 0.2);
    assert_true(span_tone(both, key_hz(67)) > 0.03 && span_tone(both, key_hz(50)) > 0.03);
    assert_true(span_is_silent(span_last(take_play(take, "B0 40 00", 0.7), 0.1)));
    take_close(take);
}

static void mpe_gives_each_note_its_pressure_and_timbre(void **state) {
    (void)state;
    const char *const gestures[] = {"D1 7F", "B1 4A 7F"};
    for (int i = 0; i < 2; i++) {
        Take *take = take_open(
            (TakeSettings){.preset = JSON({"format" : 1, "response" : {"pressure_octaves" : 3}})});
        engine_set_mpe(take->engine, 7);
        const Span before = span_last(take_play(take, "91 45 7F 92 3E 7F", 0.3), 0.2);
        const Span after = span_last(take_play(take, gestures[i], 0.3), 0.2);
        const double other_hz = 3 * key_hz(62);
        assert_true(decibels_between(span_tone(after, 1320), span_tone(before, 1320)) > 6);
        assert_near(decibels_between(span_tone(after, other_hz), span_tone(before, other_hz)), 0,
                    0.3);
        take_close(take);
    }
}

static void routes_see_an_mpe_bend_until_the_master_resets_it(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){
        .preset = JSON({
            "format" : 1,
            "modulation" : [ {"source" : "bend", "target" : "pitch.tune_cents", "amount" : 400} ]
        })});
    engine_set_mpe(take->engine, 7);
    assert_pitch(take_play(take, "E1 00 30 91 45 64", 0.3), key_hz(69 - 12 - 1));
    assert_pitch(take_play(take, "B0 79 00", 0.3), 440);
    take_close(take);
}

static void a_key_that_is_left_out_holds_no_other_note(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "init-mono"});
    const Tuning tuning = {.pitches = {[60] = 60, [61] = NAN}};
    engine_set_tuning(take->engine, &tuning);
    assert_pitch(take_play(take, "90 3C 64 3D 64", 0.2), key_hz(60));
    assert_true(span_is_silent(span_last(take_play(take, "80 3C 00", 0.6), 0.1)));
    take_close(take);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_has_the_nearest_pitch_of_the_chip),
        cmocka_unit_test(keys_beyond_the_range_fold_by_octaves),
        cmocka_unit_test(messages_set_the_pitch),
        cmocka_unit_test(a_tuning_sets_pitches_and_leaves_keys_out),
        cmocka_unit_test(a_glide_takes_its_time),
        cmocka_unit_test(a_glide_to_a_folded_key_does_not_leap),
        cmocka_unit_test(controllers_ask_for_a_glide),
        cmocka_unit_test(mpe_bends_each_note_alone),
        cmocka_unit_test(mpe_gives_each_note_its_pressure_and_timbre),
        cmocka_unit_test(routes_see_an_mpe_bend_until_the_master_resets_it),
        cmocka_unit_test(a_key_that_is_left_out_holds_no_other_note),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
