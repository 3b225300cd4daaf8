// The smooth fade, against the chip's own.
#include "base/numbers.h"
#include "support/take.h"
#include "support/test.h"

static const char *const chips[] = {"pwl", "tt05", "fmicro", "orion"};

#define DECAY_OF                                                                                   \
    "\"level_envelope\": {\"decay_ms\": 2000, \"sustain_percent\": 0, \"fade\": \"%s\"}"

static Span slice_at(Span span, double seconds) {
    return span_part(span, seconds, seconds + 0.05);
}

static double fall_db(Span note, Span held, double seconds) {
    return decibels_between(span_rms(slice_at(note, seconds)), span_rms(slice_at(held, seconds)));
}

// Against the same note held, since Orion's oscillators always beat.
static void it_falls_evenly_and_keeps_its_colour_on_every_chip(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        Take *fading = take_open_chip(chips[i], DECAY_OF, "smooth");
        Take *steady = take_open_chip(chips[i], "\"level_envelope\": {\"fade\": \"smooth\"}");
        const Span note = take_play(fading, "90 45 7F", 2);
        const Span held = take_play(steady, "90 45 7F", 2);
        // An envelope bends down at its end, to reach silence on time.
        double last_step_db = -2;
        for (int step = 1; step < 18; step++) {
            const double time_s = 0.1 * step;
            const double step_db = fall_db(note, held, time_s + 0.1) - fall_db(note, held, time_s);
            assert_between(step_db, 1.35 * last_step_db, last_step_db + 0.1);
            last_step_db = step_db;
            assert_near(span_brightness_hz(slice_at(note, time_s)) /
                            span_brightness_hz(slice_at(held, time_s)),
                        1, 0.03);
        }
        take_close(fading);
        take_close(steady);
    }
}

static void the_chips_own_is_the_default_and_turns_a_triangle_square(void **state) {
    (void)state;
    Take *named = take_open_chip("pwl", DECAY_OF, "chip");
    Take *unnamed =
        take_open_chip("pwl", "\"level_envelope\": {\"decay_ms\": 2000, \"sustain_percent\": 0}");
    const Span note = take_play(named, "90 45 7F", 1);
    assert_true(spans_are_equal(note, take_play(unnamed, "90 45 7F", 1)));
    assert_between(span_brightness_hz(slice_at(note, 0.8)) /
                       span_brightness_hz(slice_at(note, 0.02)),
                   1.4, 10);
    take_close(named);
    take_close(unnamed);
}

// Of a narrow pulse on a high key: the offset of its first milliseconds, against its tone.
static double thump_db(const char *fade) {
    Take *take = take_open_chip(
        "pwl",
        "\"wave\": {\"rise_octaves\": 5, \"fall_octaves\": 5, \"width_percent\": 12}, " DECAY_OF,
        fade);
    const Span start = span_part(take_play(take, "90 54 7F", 0.1), 0.003, 0.015);
    const double level_db = decibels_between(span_tone(start, 0) / 2, span_rms(start));
    take_close(take);
    return level_db;
}

static void it_takes_the_thump_out(void **state) {
    (void)state;
    assert_between(thump_db("chip"), -10, 0);
    assert_between(thump_db("smooth"), -200, -30);
}

// A click as high as the note would be some twenty times as rough as the triangle's own corners.
static void it_clicks_at_neither_end_even_with_no_attack_or_release(void **state) {
    (void)state;
    const char *const endings[] = {"80 39 00", "B0 78 00", "90 3C 7F"};
    for (size_t i = 0; i < 4 * COUNT_OF(endings); i++) {
        Take *take = take_open((TakeSettings){
            "{\"level_envelope\": {\"attack_ms\": 0, \"release_ms\": 0, \"fade\": \"smooth\"}}",
            .voice_count = 1});
        const double peak = span_peak(take_play(take, "90 39 7F", 0.05 + 0.0011 * (double)(i % 4)));
        take_play(take, endings[i / 4], 0.06);
        assert_between(span_roughness(take_whole(take)) / peak, 0, 0.08);
        take_close(take);
    }
}

static void a_layer_takes_its_own_level(void **state) {
    (void)state;
    double levels[2];
    for (int is_half = 0; is_half < 2; is_half++) {
        Take *take =
            take_open_chip("pwl",
                           "\"second\": {\"use\": \"layer\", \"ratio\": 1.5, "
                           "\"level_percent\": %d}, \"level_envelope\": {\"fade\": \"smooth\"}",
                           is_half ? 50 : 100);
        const Span span = span_last(take_play(take, "90 45 7F", 0.3), 0.2);
        levels[is_half] = span_tone(span, 660) / span_tone(span, 440);
        take_close(take);
    }
    // A triangle that is clipped at half its height keeps so much of its fundamental.
    assert_near(levels[1] / levels[0], M_SQRT1_2, 0.02);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_falls_evenly_and_keeps_its_colour_on_every_chip),
        cmocka_unit_test(the_chips_own_is_the_default_and_turns_a_triangle_square),
        cmocka_unit_test(it_takes_the_thump_out),
        cmocka_unit_test(a_layer_takes_its_own_level),
        cmocka_unit_test(it_clicks_at_neither_end_even_with_no_attack_or_release),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
