// The tt05 driver, by the sound that it gets from the chip.
#include "base/numbers.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

#define HUM_HZ (1562500.0 / 32768)
#define SQUARES "\"oscillator1\": {\"wave\": \"square\"}, \"oscillator2\": {\"wave\": \"square\"}"

// A key that has been held for a tenth of a second.
static Take *hold(Take *take, int key) {
    take_note(take, key, 127);
    take_run(take, 0.1);
    return take;
}

// The amplitude of a frequency in a held note. It closes the take.
static double tone_of(Take *take, int key, double frequency_hz) {
    const double tone = span_tone(take_run(hold(take, key), 0.25), frequency_hz);
    take_close(take);
    return tone;
}

static void the_keyboard_is_in_tune_and_its_top_folds_down(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "tt05-init"});
    for (int key = 21; key <= 127; key += 3) {
        const int heard_key = key <= 102 ? key : key - (key - 91) / 12 * 12;
        const double pitch_hz = span_pitch_hz(take_run(hold(take, key), 0.15));
        assert_near(cents_between(pitch_hz, key_hz(heard_key)), 0, 1.7);
        take_note(take, key, 0);
    }
    take_close(take);
}

// A two-pole low-pass has a gain of Q at its cutoff, and the driver takes back the root of that.
static void the_resonance_is_at_the_cutoff_and_as_high_as_asked(void **state) {
    (void)state;
    const int harmonics[] = {3, 9, 27};
    for (size_t i = 0; i < COUNT_OF(harmonics); i++) {
        const double cutoff_hz = 110.0 * harmonics[i];
        const char *format = SQUARES ", \"filter\": {\"cutoff_hz\": %f, \"resonance\": %d}";
        const double open = tone_of(take_open_chip("tt05", format, 20000.0, 1), 45, cutoff_hz);
        for (int q = 1; q <= 9; q += 4) {
            const double peak =
                tone_of(take_open_chip("tt05", format, cutoff_hz, q), 45, cutoff_hz);
            assert_near(decibels_between(peak, open * sqrt(q)), 0, 0.5);
        }
    }
}

static void envelope_key_and_controller_each_move_the_cutoff_once(void **state) {
    (void)state;
    const char *const octave_ups[] = {
        JSON("tone"
             : {"key_tracking_percent" : 100}),
        JSON("timbre_envelope"
             : {"depth_octaves" : 1, "sustain_percent" : 100}),
        JSON("response"
             : {"cc74_octaves" : 1}),
    };
    const char *format = "\"filter\": {\"cutoff_hz\": %d}, %s";
    const double third_hz = 3 * key_hz(72);
    const double wanted =
        tone_of(take_open_chip("tt05", format, 1000, "\"tone\": {}"), 72, third_hz);
    for (size_t i = 0; i < COUNT_OF(octave_ups); i++) {
        Take *take = take_open_chip("tt05", format, 500, octave_ups[i]);
        take_send(take, i == 2 ? "b0 4a 7f" : "b0 4a 40");
        assert_near(decibels_between(tone_of(take, 72, third_hz), wanted), 0, 0.3);
    }
}

static void the_second_oscillator_has_its_interval_detune_wave_and_route(void **state) {
    (void)state;
    Take *take = take_open_chip(
        "tt05", JSON("oscillator2"
                     : {"wave" : "square", "interval_semitones" : 7, "detune_cents" : 60}));
    const Span span = take_run(hold(take, 69), 0.4);
    const double first = span_tone(span, key_hz(68.7));
    assert_between(span_tone(span, key_hz(69.3)), 0, first / 20);
    assert_near(decibels_between(span_tone(span, key_hz(76.3)), first), 0, 1);
    assert_between(span_tone(span, 2 * key_hz(68.7)), first / 3, first);
    assert_between(span_tone(span, 2 * key_hz(76.3)), 0, first / 100);
    take_close(take);

    // Far below the cutoff, the band-pass route is weaker by Q.
    const char *format = "\"oscillator2\": {\"interval_semitones\": 7, \"route\": \"%s\"}, "
                         "\"filter\": {\"resonance\": 4}";
    assert_near(
        decibels_between(tone_of(take_open_chip("tt05", format, "band-pass"), 45, key_hz(52)),
                         tone_of(take_open_chip("tt05", format, "low-pass"), 45, key_hz(52))),
        -12, 0.5);
}

static void drive_is_gain_until_the_filter_saturates(void **state) {
    (void)state;
    const char *format = "\"filter\": {\"cutoff_hz\": 1000, \"drive_db\": %d}";
    const double plain = tone_of(take_open_chip("tt05", format, 0), 57, 220);
    assert_near(decibels_between(tone_of(take_open_chip("tt05", format, -12), 57, 220), plain), -12,
                0.3);
    assert_between(decibels_between(tone_of(take_open_chip("tt05", format, 30), 57, 220), plain), 6,
                   11);
}

static void it_hums_only_when_asked_even_on_the_rails(void **state) {
    (void)state;
    const char *format =
        "\"pin\": {\"hum\": %s}, \"filter\": {\"cutoff_hz\": 2000, \"drive_db\": %d}";
    const double note = tone_of(take_open_chip("tt05", format, "false", 0), 69, 440);
    const double hum = tone_of(take_open_chip("tt05", format, "true", 0), 69, HUM_HZ);
    assert_near(decibels_between(hum, note), -20, 2);
    for (int drive_db = 0; drive_db <= 30; drive_db += 15) {
        const double left = tone_of(take_open_chip("tt05", format, "false", drive_db), 69, HUM_HZ);
        print_message("hum at %d dB of drive: %.0f dB\n", drive_db, decibels_between(left, note));
        assert_between(decibels_between(left, note), -200, -75);
    }
}

// A detuned note leaves the oscillators anywhere, and the next note must not inherit that.
static void every_note_starts_in_step_and_ends_asleep(void **state) {
    (void)state;
    Take *take = take_open_chip("tt05", JSON("oscillator2" : {"detune_cents" : 30}));
    assert_true(span_is_silent(take_run(take, 0.3)));
    double first_rms = 0;
    for (int note = 0; note < 8; note++) {
        const double rms = span_rms(take_play(take, "90 45 7f", 0.02));
        first_rms = note == 0 ? rms : first_rms;
        assert_near(decibels_between(rms, first_rms), 0, 0.1);
        take_run(take, 0.017 * note);
        take_play(take, "80 45 00", 0.035);
        assert_int_equal(take_status(take).chip_count, 0);
        take_run(take, 0.1);
    }
    take_run(take, 0.4);
    assert_true(engine_is_silent(take->engine));
    assert_true(span_is_silent(take_run(take, 0.05)));
    take_close(take);
}

// The peak of what is left when two running means have taken out a note of 1760 Hz.
static double thump_of(Span span) {
    enum { WIDTH = 109 };
    double peak = 0;
    for (size_t start = 0; start + 2 * WIDTH < span.count; start += 8) {
        double sum = 0;
        for (int i = 1; i < 2 * WIDTH; i++) {
            sum += span_sample(span, start + i) * (i < WIDTH ? i : 2 * WIDTH - i);
        }
        peak = fmax(peak, fabs(sum) / (WIDTH * WIDTH));
    }
    return peak;
}

static void the_offset_of_the_filter_does_not_thump(void **state) {
    (void)state;
    Take *plain = take_open((TakeSettings){.preset = "tt05-init"});
    const double height = span_peak(take_run(hold(plain, 57), 0.05));
    take_close(plain);
    const int cases[][2] = {{80, -34}, {250, -41}, {1000, -48}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Take *take = take_open_chip("tt05", "\"filter\": {\"cutoff_hz\": %d}", cases[i][0]);
        take_play(hold(take, 93), "80 5d 00", 0.1);
        const double thump_db = decibels_between(thump_of(take_whole(take)), height);
        print_message("thump at %d Hz: %.0f dB\n", cases[i][0], thump_db);
        assert_between(thump_db, -200, cases[i][1]);
        take_close(take);
    }
}

// With the resonance on the note, the sound is a sine that would ring for a tenth of a second.
static void a_fade_for_room_neither_clicks_nor_rings_on(void **state) {
    (void)state;
    for (int q = 1; q <= 31; q += 15) {
        for (int wait = 0; wait < 4; wait++) {
            Take *take = take_open_chip(
                "tt05",
                SQUARES ", \"filter\": {\"cutoff_hz\": 220, \"resonance\": %d, \"drive_db\": %f}",
                q, -fmin(12, 10 * log10(q)));
            const Span steady = take_run(hold(take, 57), 0.1 + 0.0011 * wait);
            engine_panic(take->engine);
            const Span fade = take_run(take, 0.025);
            assert_int_equal(take_status(take).chip_count, 0);
            assert_between(span_roughness(fade), 0, 2 * span_roughness(steady));
            assert_between(span_roughness(fade), 0, 0.015 * span_peak(steady));
            assert_between(span_peak(span_part(fade, 0.0065, 0.009)), 0, 0.2 * span_peak(steady));
            take_close(take);
        }
    }
}

// At this cutoff the volume reaches its floor 31 dB down.
static void the_level_goes_on_falling_below_the_floor_of_the_volume(void **state) {
    (void)state;
    const char *format =
        SQUARES ", \"filter\": {\"cutoff_hz\": 100}, \"level_envelope\": {\"decay_ms\": 20, "
                "\"sustain_percent\": %f}";
    const double full = tone_of(take_open_chip("tt05", format, 100.0), 28, key_hz(28));
    for (int level_db = -10; level_db >= -50; level_db -= 10) {
        Take *take = take_open_chip("tt05", format, 100 * pow(10, level_db / 20.0));
        assert_near(decibels_between(tone_of(take, 28, key_hz(28)), full), level_db, 1.5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_keyboard_is_in_tune_and_its_top_folds_down),
        cmocka_unit_test(the_resonance_is_at_the_cutoff_and_as_high_as_asked),
        cmocka_unit_test(envelope_key_and_controller_each_move_the_cutoff_once),
        cmocka_unit_test(the_second_oscillator_has_its_interval_detune_wave_and_route),
        cmocka_unit_test(drive_is_gain_until_the_filter_saturates),
        cmocka_unit_test(it_hums_only_when_asked_even_on_the_rails),
        cmocka_unit_test(every_note_starts_in_step_and_ends_asleep),
        cmocka_unit_test(the_offset_of_the_filter_does_not_thump),
        cmocka_unit_test(a_fade_for_room_neither_clicks_nor_rings_on),
        cmocka_unit_test(the_level_goes_on_falling_below_the_floor_of_the_volume),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
