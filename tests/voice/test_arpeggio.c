#include "base/numbers.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

// At the default tempo a step lasts an eighth of a second.
#define STEP_S 0.125

static Take *open_arpeggio(const char *members) {
    return take_open_chip("pwl", "\"arpeggio\": {%s}", members);
}

static int key_of_step(Span span, int step, double step_s) {
    const double pitch_hz =
        span_pitch_hz(span_part(span, (step + 0.1) * step_s, (step + 0.45) * step_s));
    return (int)lround(69 + cents_between(pitch_hz, 440) / 100);
}

static void patterns_have_their_order(void **state) {
    (void)state;
    const struct {
        const char *members;
        int keys[7];
    } cases[] = {
        {"\"pattern\": \"up\"", {60, 64, 67, 60, 64, 67, 60}},
        {"\"pattern\": \"up\", \"octaves\": 2", {60, 64, 67, 72, 76, 79, 60}},
        {"\"pattern\": \"down\", \"octaves\": 2", {79, 76, 72, 67, 64, 60, 79}},
        {"\"pattern\": \"up-down\"", {60, 64, 67, 64, 60, 64, 67}},
        {"\"pattern\": \"as-played\"", {64, 60, 67, 64, 60, 67, 64}},
        {"\"pattern\": \"up\", \"chip_chord\": true", {60, 64, 67, 60, 64, 67, 60}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Take *take = open_arpeggio(cases[i].members);
        const Span span = take_play(take, "90 40 64 3C 64 43 64", 7 * STEP_S);
        for (int step = 0; step < 7; step++) {
            assert_int_equal(key_of_step(span, step, STEP_S), cases[i].keys[step]);
        }
        take_play(take, "80 40 00 3C 00 43 00", 0.6);
        assert_true(engine_is_silent(take->engine));
        take_close(take);
    }
}

static void random_uses_every_key_and_no_other(void **state) {
    (void)state;
    Take *take = open_arpeggio("\"pattern\": \"random\"");
    const Span span = take_play(take, "90 3C 64 40 64 43 64", 16 * STEP_S);
    int counts[128] = {0};
    for (int step = 0; step < 16; step++) {
        counts[key_of_step(span, step, STEP_S) & 127]++;
    }
    assert_true(counts[60] > 0 && counts[64] > 0 && counts[67] > 0);
    assert_int_equal(counts[60] + counts[64] + counts[67], 16);
    take_close(take);
}

static void the_gate_ends_notes_but_not_a_chip_chord(void **state) {
    (void)state;
    Take *take = open_arpeggio("\"pattern\": \"up\", \"gate_percent\": 20");
    assert_near(span_end_s(take_play(take, "90 51 64", STEP_S), 0.04), 0.2 * STEP_S, 0.006);
    take_close(take);

    take = open_arpeggio("\"pattern\": \"up\", \"gate_percent\": 20, \"chip_chord\": true");
    assert_true(span_peak(span_last(take_play(take, "90 3C 64 40 64", 3 * STEP_S), 0.01)) > 0.03);
    assert_int_equal(take_status(take).note_count, 1);
    take_close(take);
}

static void a_latch_holds_until_a_new_chord_or_preset(void **state) {
    (void)state;
    Take *take = open_arpeggio("\"pattern\": \"up\", \"latch\": true");
    Span span = take_play(take, "90 3C 64 40 64 3C 00 40 00", 4 * STEP_S);
    assert_int_equal(key_of_step(span, 3, STEP_S), 64);
    span = take_play(take, "90 45 64 45 00", 2 * STEP_S);
    assert_true(key_of_step(span, 0, STEP_S) == 69 && key_of_step(span, 1, STEP_S) == 69);
    take_play(take, "C0 01", 0.6);
    assert_true(engine_is_silent(take->engine));
    take_close(take);
}

static void it_follows_the_tempo_of_a_file_without_drift(void **state) {
    (void)state;
    Take *take = open_arpeggio("\"pattern\": \"up\"");
    engine_set_tempo(take->engine, 171);
    const double step_s = 15.0 / 171;
    const Span span = take_play(take, "90 51 64", 41 * step_s);
    assert_near(span_onset_s(span_part(span, 39.9 * step_s, 41 * step_s), 0.01),
                0.1 * step_s + 0.0015, 0.001);
    take_close(take);
}

static void it_falls_in_with_midi_clock(void **state) {
    (void)state;
    Take *take = open_arpeggio("\"pattern\": \"up\", \"gate_percent\": 25");
    const double pulse_s = 0.03;
    take_send(take, "FA");
    for (int pulse = 0; pulse < 48; pulse++) {
        take_play(take, pulse == 8 ? "F8 90 51 64" : "F8", pulse_s);
    }
    // The key sounds at once, and then on every sixth pulse.
    const int strikes[] = {8, 12, 18, 24, 30, 36, 42};
    for (size_t i = 0; i < COUNT_OF(strikes); i++) {
        const Span around =
            span_part(take_whole(take), (strikes[i] - 1) * pulse_s, (strikes[i] + 1) * pulse_s);
        assert_near(span_onset_s(around, 0.01), pulse_s + 0.0012, 0.001);
    }
    assert_int_equal(take_status(take).note_count, COUNT_OF(strikes));
    // When the clock goes away, its own tempo takes over.
    take_run(take, 1);
    const uint64_t count = take_status(take).note_count;
    take_run(take, 8 * STEP_S);
    assert_int_equal(take_status(take).note_count, count + 8);
    take_close(take);
}

static void a_pattern_goes_on_from_its_last_note_as_keys_come_and_go(void **state) {
    (void)state;
    const struct {
        const char *pattern;
        const char *before;
        int step_count;
        const char *change;
        int keys[4];
    } cases[] = {
        {"up", "90 43 64", 1, "90 3C 64 40 64", {60, 64, 67, 60}},
        {"up", "90 3C 64 40 64 43 64", 7, "90 48 64", {64, 67, 72, 60}},
        {"up", "90 3C 64 40 64 43 64", 1, "80 3C 00", {64, 67, 64, 67}},
        {"down", "90 3C 64", 1, "90 40 64 43 64", {67, 64, 60, 67}},
        {"up-down", "90 3C 64 40 64 43 64", 4, "90 48 64", {60, 64, 67, 72}},
        {"up-down", "90 3C 64", 3, "90 40 64", {64, 60, 64, 60}},
        {"as-played", "90 43 64 3C 64 40 64", 4, "90 48 64", {60, 64, 72, 67}},
        {"as-played", "90 43 64 3C 64 40 64", 2, "80 3C 00", {64, 67, 64, 67}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Take *take = take_open_chip("pwl", "\"arpeggio\": {\"pattern\": \"%s\"}", cases[i].pattern);
        take_play(take, cases[i].before, (cases[i].step_count - 0.5) * STEP_S);
        take_play(take, cases[i].change, 0.5 * STEP_S);
        const Span span = take_run(take, 4 * STEP_S);
        for (int step = 0; step < 4; step++) {
            assert_int_equal(key_of_step(span, step, STEP_S), cases[i].keys[step]);
        }
        take_close(take);
    }
}

static void pulses_during_a_stop_do_not_move_the_grid(void **state) {
    (void)state;
    const double pulse_s = 0.03;
    const char *const stops[] = {"FC", "FC F2 05 00"};
    for (size_t i = 0; i < COUNT_OF(stops); i++) {
        Take *take = open_arpeggio("\"pattern\": \"up\", \"gate_percent\": 25");
        take_send(take, "FA");
        for (int pulse = 0; pulse < 9; pulse++) {
            take_send(take, pulse == 6 ? stops[i] : "");
            take_play(take, "F8", pulse_s);
        }
        take_send(take, "FB 90 51 64");
        for (int pulse = 0; pulse < 13; pulse++) {
            take_play(take, "F8", pulse_s);
            assert_int_equal(take_status(take).note_count, 1 + pulse / 6);
        }
        take_close(take);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(patterns_have_their_order),
        cmocka_unit_test(random_uses_every_key_and_no_other),
        cmocka_unit_test(the_gate_ends_notes_but_not_a_chip_chord),
        cmocka_unit_test(a_latch_holds_until_a_new_chord_or_preset),
        cmocka_unit_test(it_follows_the_tempo_of_a_file_without_drift),
        cmocka_unit_test(it_falls_in_with_midi_clock),
        cmocka_unit_test(a_pattern_goes_on_from_its_last_note_as_keys_come_and_go),
        cmocka_unit_test(pulses_during_a_stop_do_not_move_the_grid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
