// The orion driver, by the sound that it gets from the chip.
#include "base/numbers.h"
#include "chip/orion/registers.h"
#include "engine/view.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"
#include "voice/drivers/orion/tone.h"

#define WAVE "\"wave\": {\"type\": \"%s\"}"

static const char *const waves[] = {"saw", "pulse", "prenoise", "drum", "hihat"};

static Span strike(Take *take, int key, double seconds) {
    take_note(take, key, 127);
    return span_part(take_run(take, seconds + 0.01), 0.01, seconds + 0.01);
}

// Measured over a few dozen cycles, well before the two copies first cancel.
static void the_keyboard_is_in_tune(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "orion-init"});
    for (int key = 21; key <= 108; key++) {
        const double pitch_hz = span_pitch_hz(strike(take, key, fmin(0.3, 80 / key_hz(key))));
        assert_near(cents_between(pitch_hz, key_hz(key)), 0, key < 43 ? 7.6 : 2.3);
        take_note(take, key, 0);
        take_run(take, 0.03);
    }
    take_close(take);
}

// A beat takes 2^(18 - OCT) samples, and half way the copies cancel.
static void the_copies_start_together_and_beat_as_the_detuning_says(void **state) {
    (void)state;
    const struct {
        const char *detune;
        int key;
        int octave;
    } cases[] = {{"narrow", 60, 1}, {"demo", 60, 2}, {"demo", 69, 2}, {"wide", 69, 3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Take *take = take_open_chip("orion", "\"wave\": {\"detune\": \"%s\"}", cases[i].detune);
        take_run(take, 0.123);
        const double beat_s = ldexp(1.0 / ORION_RATE_HZ, 18 - cases[i].octave);
        const Span span = strike(take, cases[i].key, beat_s / 2 + 0.02);
        const double pitch_hz = key_hz(cases[i].key);
        assert_between(span_tone(span_last(span, 0.06), pitch_hz), 0,
                       span_tone(span_part(span, 0, 0.06), pitch_hz) / 15);
        take_close(take);
    }
}

// The share of the power that lies in the middle fifths of the gaps below the first four harmonics.
static double crackle_db(Span span, double pitch_hz) {
    const double bin_hz = span.tape->rate_hz / (double)span.count;
    const double hann_bins = 1.5;
    double power = 0;
    for (int gap = 0; gap < 4; gap++) {
        for (int bin = 0; bin < 0.2 * pitch_hz / bin_hz; bin++) {
            const double tone = span_tone(span, (gap + 0.4) * pitch_hz + bin * bin_hz);
            power += tone * tone / 2 / hann_bins;
        }
    }
    return decibels_between(sqrt(power), span_rms(span));
}

static void vibrato_does_not_crackle(void **state) {
    (void)state;
    for (size_t wave = 0; wave < 2; wave++) {
        for (int key = 57; key <= 81; key += 12) {
            double figures_db[2];
            for (int wheel = 0; wheel < 2; wheel++) {
                Take *take = take_open_chip("orion", WAVE, waves[wave]);
                take_send(take, wheel ? "b0 01 7f" : "b0 01 00");
                figures_db[wheel] = crackle_db(span_last(strike(take, key, 0.4), 0.3), key_hz(key));
                take_close(take);
            }
            print_message("%s on key %d: %.0f dB still, %.0f dB with vibrato\n", waves[wave], key,
                          figures_db[0], figures_db[1]);
            assert_between(figures_db[1], -200, -40);
        }
    }
}

// A jump of phase would be a step of up to the wave's whole height, where its own edges are slopes.
static void bends_and_glides_over_octaves_make_no_steps(void **state) {
    (void)state;
    Take *take = take_open_chip("orion", JSON("play" : {"mode" : "legato", "glide_ms" : 400}));
    const double steady = span_roughness(strike(take, 60, 0.3));
    const char *const moves[] = {"90 18 7f", "e0 00 00", "90 30 7f", "e0 7f 7f", "90 39 7f"};
    for (size_t i = 0; i < COUNT_OF(moves); i++) {
        assert_between(span_roughness(take_play(take, moves[i], 0.45)), 0, 1.2 * steady);
    }
    assert_near(cents_between(span_pitch_hz(take_run(take, 0.04)), key_hz(59)), 0, 12);
    take_close(take);
}

// In cycles.
static double phase_of(uint32_t time, OrionPitch pitch, int copy) {
    return ldexp((double)(pitch.freq + copy) * (ORION_TIME_MAX - time), pitch.octave - 18);
}

static void any_change_of_pitch_keeps_both_phases(void **state) {
    (void)state;
    uint32_t seed = 1;
    for (int trial = 0; trial < 20000; trial++) {
        OrionPitch pitches[2];
        for (size_t i = 0; i < 2; i++) {
            pitches[i].freq = 128 + (int)(random_next(&seed) % 896);
            pitches[i].octave = (int)(random_next(&seed) % 7);
        }
        const uint32_t time = random_next(&seed) & ORION_TIME_MAX;
        const uint32_t mended = orion_matching_time(time, pitches[0], pitches[1]);
        const double half_sample = ldexp(pitches[1].freq + 2, pitches[1].octave - 19);
        for (int copy = 0; copy < 2; copy++) {
            const double jump =
                phase_of(mended, pitches[1], copy) - phase_of(time, pitches[0], copy);
            assert_near(remainder(jump, 1), 0, 1.5 * half_sample + 0.6 / pitches[1].freq);
        }
    }
}

static void the_second_channel_lies_octaves_above_and_follows_brightness(void **state) {
    (void)state;
    double tones[3];
    const char *const settings[] = {"b0 4a 00", "b0 4a 40", "b0 4a 7f"};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        Take *take = take_open_chip("orion", JSON("second"
                                                  : {"octaves" : 3, "level_percent" : 40}));
        take_send(take, settings[i]);
        const Span span = strike(take, 45, 0.1);
        tones[i] = span_tone(span, 880) / span_tone(span, 110);
        take_close(take);
    }
    assert_near(tones[0], 0, 0.1);
    assert_near(tones[1], 0.4, 0.12);
    assert_near(tones[2], 1, 0.12);
}

// Clipped to a quarter, even noise loses only 8 dB, and the saw's gentle edge gets steeper.
static void every_wave_follows_the_level_and_ends_asleep(void **state) {
    (void)state;
    const double losses_db[] = {11, 12, 12, 12, 8};
    for (size_t wave = 0; wave < COUNT_OF(waves); wave++) {
        double levels[2];
        for (int soft = 0; soft < 2; soft++) {
            Take *take = take_open_chip("orion", WAVE ", \"tone\": {\"level_percent\": %d}",
                                        waves[wave], soft ? 25 : 100);
            levels[soft] = span_rms(strike(take, 60, 0.1));
            const Span release = take_play(take, "80 3c 00", 0.1);
            assert_int_equal(take_status(take).chip_count, 0);
            assert_between(span_roughness(span_part(release, 0.07, 0.1)), 0, levels[soft] / 500);
            take_run(take, 0.5);
            assert_true(engine_is_silent(take->engine));
            take_close(take);
        }
        assert_near(decibels_between(levels[0], levels[1]), losses_db[wave], 1);
    }
}

static double largest_difference(Span a, Span b) {
    double largest = 0;
    for (size_t i = 0; i < a.count; i++) {
        largest = fmax(largest, fabs(span_sample(a, i) - span_sample(b, i)));
    }
    return largest;
}

static void the_prenoise_follows_the_keys_and_its_timbre_moves_as_asked(void **state) {
    (void)state;
    const char *format = WAVE ", \"prenoise\": {\"cycle_hz\": %d, \"position_percent\": %d}";
    for (int key = 35; key <= 71; key += 9) {
        Take *take = take_open_chip("orion", format, "prenoise", 0, 0);
        const Span span = span_last(strike(take, key, 0.6), 0.5);
        const double fourth = span_tone(span, 4 * key_hz(key));
        assert_between(fourth, span_rms(span) / 3, 2 * span_rms(span));
        assert_near(span_tone(span, 4 * key_hz(key + 0.03)) /
                        span_tone(span, 4 * key_hz(key - 0.03)),
                    1, 0.03);
        take_close(take);
    }
    // A quarter of a second into a cycle of 2 Hz, it is half way.
    const int settings[][2] = {{2, 0}, {0, 50}, {0, 0}};
    Take *takes[COUNT_OF(settings)];
    Span spans[COUNT_OF(settings)];
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        takes[i] = take_open_chip("orion", format, "prenoise", settings[i][0], settings[i][1]);
        spans[i] = span_last(strike(takes[i], 69, 0.253), 0.007);
    }
    assert_between(largest_difference(spans[0], spans[1]), 0, span_peak(spans[0]) / 30);
    assert_between(largest_difference(spans[0], spans[2]), span_peak(spans[0]) / 5, 1);
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        take_close(takes[i]);
    }
}

static void count_write(void *count, ChipKind kind, size_t chip, uint64_t sample, uint32_t address,
                        uint32_t value) {
    (void)kind, (void)chip, (void)sample, (void)address, (void)value;
    ++*(size_t *)count;
}

static void the_drum_runs_by_itself_on_middle_c_and_is_tuned_by_other_keys(void **state) {
    (void)state;
    for (int key = 48; key <= 72; key += 12) {
        size_t write_count = 0;
        Take *take = take_open(
            (TakeSettings){.preset = JSON({"chip" : "orion", "wave" : {"type" : "drum"}}),
                           .observer = {.on_write = count_write, .context = &write_count}});
        const double speed = exp2((key - 60) / 12.0);
        const Span span = strike(take, key, 0.6 / speed);
        assert_near(span_pitch_hz(span_part(span, 0.01 / speed, 0.03 / speed)) / speed, 232, 12);
        assert_near(span_end_s(span, 0.0024) * speed, 0.5, 0.04);
        assert_int_equal(take_status(take).voice_count, 0);
        assert_true(key != 60 || write_count == 3);
        take_close(take);
    }
}

static void the_hihat_is_darker_on_lower_keys_and_differs_between_voices(void **state) {
    (void)state;
    Take *take = take_open_chip("orion", WAVE, "hihat");
    const double dark_hz = span_brightness_hz(strike(take, 24, 0.1));
    take_play(take, "80 18 00", 0.1);
    const Span alone = strike(take, 60, 0.1);
    assert_between(span_brightness_hz(alone), 1.8 * dark_hz, 24000);
    take_play(take, "80 3c 00", 0.1);
    take_note(take, 62, 127);
    assert_near(decibels_between(span_rms(strike(take, 60, 0.1)), span_rms(alone)), 3, 1);
    take_close(take);
}

static void a_picture_of_the_prenoise_repeats_with_its_note(void **state) {
    (void)state;
    enum { CYCLE_POINTS = 64, POINT_COUNT = 2 * CYCLE_POINTS };
    Take *take = take_open_chip("orion", WAVE ", \"prenoise\": {\"cycle_hz\": 0}", "prenoise");
    take_play(take, "90 36 7F", 0.05);
    static VoiceView view;
    assert_int_equal(engine_view_voices(take->engine, &view, 1), 1);
    float points[POINT_COUNT];
    assert_true(view_draw_voice(&view, 2, points, POINT_COUNT));
    double change = 0;
    double motion = 0;
    for (size_t i = 0; i < CYCLE_POINTS; i++) {
        change += fabsf(points[i + CYCLE_POINTS] - points[i]);
        motion += fabsf(points[i + CYCLE_POINTS / 8] - points[i]);
    }
    assert_between(change / motion, 0, 0.3);
    take_close(take);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_keyboard_is_in_tune),
        cmocka_unit_test(the_copies_start_together_and_beat_as_the_detuning_says),
        cmocka_unit_test(vibrato_does_not_crackle),
        cmocka_unit_test(bends_and_glides_over_octaves_make_no_steps),
        cmocka_unit_test(any_change_of_pitch_keeps_both_phases),
        cmocka_unit_test(the_second_channel_lies_octaves_above_and_follows_brightness),
        cmocka_unit_test(every_wave_follows_the_level_and_ends_asleep),
        cmocka_unit_test(the_prenoise_follows_the_keys_and_its_timbre_moves_as_asked),
        cmocka_unit_test(the_drum_runs_by_itself_on_middle_c_and_is_tuned_by_other_keys),
        cmocka_unit_test(the_hihat_is_darker_on_lower_keys_and_differs_between_voices),
        cmocka_unit_test(a_picture_of_the_prenoise_repeats_with_its_note),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
