// The PWL driver, by the sound that it gets from the chip.
#include "base/numbers.h"
#include "engine/view.h"
#include "preset/tables/pwl.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

#include <stdlib.h>

#define SAW JSON("wave" : {"fall_octaves" : 8})
#define PLAIN JSON("wave" : {"type" : "linear"})

// A chord is the sum of its notes played alone, each of which gets the first chip voice of a chip.
static void every_note_of_a_chord_has_the_same_features(void **state) {
    (void)state;
    const char *const sounds[] = {
        PLAIN,
        JSON("wave"
             : {"four_bit" : true}),
        JSON("wave"
             : {"type" : "pwl"}, "copies"
             : {"spread" : "half-left"}),
        JSON("wave"
             : {"type" : "orion"}),
        JSON("copies"
             : {"multipliers" : "5:2"}),
        JSON("copies"
             : {"multipliers" : "3:2", "saturate" : true}),
        JSON("second"
             : {"use" : "layer", "ratio" : 3}),
        JSON("second"
             : {"use" : "hard-sync", "ratio" : 2.6}),
        JSON("second"
             : {"use" : "saturate", "ratio" : 2}),
    };
    const int keys[] = {57, 60, 63, 66, 70};
    for (size_t i = 0; i < COUNT_OF(sounds); i++) {
        Take *chord = take_open_chip("pwl", "%s", sounds[i]);
        for (size_t k = 0; k < COUNT_OF(keys); k++) {
            take_note(chord, keys[k], 127);
        }
        const Span together = take_run(chord, 0.05);
        double *sum = calloc(together.count, sizeof *sum);
        for (size_t k = 0; k < COUNT_OF(keys); k++) {
            Take *alone = take_open_chip("pwl", "%s", sounds[i]);
            take_note(alone, keys[k], 127);
            const Span span = take_run(alone, 0.05);
            for (size_t n = 0; n < span.count; n++) {
                sum[n] += span_sample(span, n);
            }
            take_close(alone);
        }
        double error = 0;
        for (size_t n = 0; n < together.count; n++) {
            error += pow(sum[n] - span_sample(together, n), 2) / (double)together.count;
        }
        assert_between(decibels_between(sqrt(error), span_rms(together)), -200, -35);
        free(sum);
        take_close(chord);
    }
}

static void features_shape_the_spectrum(void **state) {
    (void)state;
    const struct {
        const char *members;
        double harmonic, other_harmonic; // of 220 Hz
        double least_db, most_db;        // the first against the other
    } cases[] = {
        {PLAIN, 3, 1, -19.6, -18.6},
        {PLAIN, 2, 1, -200, -50},
        {SAW, 2, 1, -10.8, -9.8}, // a saw clipped at half its height has -10.3
        {JSON("wave"
              : {"rise_octaves" : 8, "fall_octaves" : 8}),
         3, 1, -9.8, -9.3},
        {JSON("wave"
              : {"rise_octaves" : 8, "fall_octaves" : 8, "width_percent" : 25}),
         4, 1, -200, -40},
        {JSON("wave"
              : {"four_bit" : true}),
         31, 1, -36, -24},
        {JSON("copies"
              : {"multipliers" : "1:2"}),
         2, 1, -0.5, 0.5},
        {JSON("copies"
              : {"multipliers" : "5:4"}),
         5, 4, -0.5, 0.5},
        {JSON("copies"
              : {"multipliers" : "3:2"}),
         1, 2, -200, -40},
        {JSON("copies"
              : {"multipliers" : "3:2", "saturate" : true}),
         1, 2, -30, -5},
        {JSON("second"
              : {"use" : "layer", "ratio" : 1.5}),
         1.5, 1, -0.5, 0.5},
        {JSON("second"
              : {"use" : "hard-sync", "ratio" : 4.3}),
         4, 1, 10, 40},
        {JSON("second"
              : {"use" : "hard-sync", "ratio" : 4.3}),
         4.3, 4, -200, -40},
        {JSON("second"
              : {"use" : "soft-sync", "ratio" : 4.3}),
         4.3, 4.5, -200, -30},
        {JSON("second"
              : {"use" : "saturate", "ratio" : 1.5}),
         0.5, 1, -30, -5},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Take *take = take_open_chip("pwl", "%s", cases[i].members);
        const Span span = span_last(take_play(take, "90 39 7F", 0.25), 0.2);
        const double decibels = decibels_between(span_tone(span, 220 * cases[i].harmonic),
                                                 span_tone(span, 220 * cases[i].other_harmonic));
        if (!(decibels >= cases[i].least_db && decibels <= cases[i].most_db)) {
            fail_msg("case %zu: %.1f dB", i, decibels);
        }
        take_close(take);
    }
}

// In stereo each copy has a side to itself.
static void detuning_holds_over_the_keyboard(void **state) {
    (void)state;
    const struct {
        const char *members;
        double cents, tolerance;
    } cases[] = {
        {JSON("copies"
              : {"spread" : "stereo", "detune_cents" : 6}),
         6, 1.4},
        {JSON("copies"
              : {"spread" : "stereo", "detune_cents" : 6, "detune_method" : "coarse"}),
         6, 2.6},
        {JSON("copies"
              : {"spread" : "stereo", "detune_cents" : 25}),
         25, 2.5},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (int key = 40; key <= 96; key += 7) {
            Take *take = take_open_chip("pwl", "%s", cases[i].members);
            take_note(take, key, 127);
            const Span span = span_last(take_run(take, 0.3), 0.25);
            const double left =
                cents_between(span_pitch_hz(span_side(span, SIDE_LEFT)), key_hz(key));
            const double right =
                cents_between(span_pitch_hz(span_side(span, SIDE_RIGHT)), key_hz(key));
            assert_near(right - left, cases[i].cents, cases[i].tolerance);
            assert_near((right + left) / 2, 0, 1.8);
            take_close(take);
        }
    }
}

static void multiplied_copies_lie_either_side_of_the_note(void **state) {
    (void)state;
    for (int key = 40; key <= 75; key += 7) {
        Take *take = take_open_chip("pwl", JSON("copies"
                                                : {
                                                    "spread" : "stereo",
                                                    "multipliers" : "1:2",
                                                    "detune_cents" : 12,
                                                    "detune_method" : "coarse"
                                                }));
        take_note(take, key, 127);
        const Span span = span_last(take_run(take, 0.3), 0.25);
        const double left = cents_between(span_pitch_hz(span_side(span, SIDE_LEFT)), key_hz(key));
        const double right =
            cents_between(span_pitch_hz(span_side(span, SIDE_RIGHT)), key_hz(key + 12));
        assert_near(right - left, 12, 5);
        assert_near((right + left) / 2, 0, 1);
        take_close(take);
    }
}

static void a_detuned_note_never_starts_thin(void **state) {
    (void)state;
    for (int eighths = 1; eighths < 8; eighths++) {
        Take *take = take_open_chip("pwl", JSON("copies" : {"detune_cents" : 7.5}));
        const double first = span_tone(take_play(take, "90 45 7F", 0.04), 440);
        take_run(take, eighths * 0.065);
        assert_true(span_tone(take_play(take, "90 47 7F", 0.04), key_hz(71)) > 0.5 * first);
        take_close(take);
    }
}

static double whine_of(const char *members, int key) {
    Take *take = take_open_chip("pwl", "%s", members);
    take_note(take, key, 127);
    const Span span = span_last(take_run(take, 0.3), 0.25);
    double whine = 0;
    for (int harmonic = 241; harmonic < 271; harmonic += 2) {
        whine = fmax(whine, span_tone(span, span_pitch_hz(span) * harmonic));
    }
    whine /= span_rms(span);
    take_close(take);
    return whine;
}

static void low_notes_whine_only_when_asked(void **state) {
    (void)state;
    for (int key = 24; key <= 33; key += 9) {
        assert_between(decibels_between(whine_of(PLAIN, key), whine_of(JSON("wave"
                                                                            : {"low_steps" : true}),
                                                                       key)),
                       -200, -12);
    }
}

static void noise_voices_do_not_share_a_generator(void **state) {
    (void)state;
    Take *take = take_open_chip("pwl", JSON("wave" : {"type" : "noise"}));
    const Span low = take_play(take, "90 3C 7F", 0.2);
    assert_true(span_pitch_hz(span_last(low, 0.15)) == 0);
    const Span bright = span_last(take_play(take, "B0 4A 7F", 0.2), 0.1);
    assert_true(span_brightness_hz(bright) > 2 * span_brightness_hz(low));
    take_play(take, "90 3D 7F", 0.01);
    assert_int_equal(take_status(take).chip_count, 2);
    take_close(take);
}

static void a_sample_plays_at_the_speed_of_its_key(void **state) {
    (void)state;
    enum { FRAME_COUNT = 3200, CYCLE_FRAMES = 32 };
    for (int key = 48; key <= 84; key += 12) {
        Take *take = take_open_chip("pwl", PLAIN);
        Sound *sound = &take->preset->sound;
        sound->values[PWL_WAVE] = WAVE_SAMPLE;
        sound->sample = (Sample){malloc(FRAME_COUNT), FRAME_COUNT, .rate_hz = 16000};
        for (int i = 0; i < FRAME_COUNT; i++) {
            sound->sample.frames[i] = (int8_t)lround(31 * sin(2 * M_PI * i / CYCLE_FRAMES));
        }
        take_note(take, key, 127);
        const double speed = key_hz(key) / key_hz(60);
        const Span span = take_run(take, 1);
        const Span start = span_part(span, 0.01, 0.045);
        assert_near(cents_between(span_pitch_hz(start), 500 * speed), 0, 1);
        assert_between(
            decibels_between(span_tone(start, 1500 * speed), span_tone(start, 500 * speed)), -200,
            -40);
        assert_near(span_end_s(span, 0.02), 0.2 / speed, 0.002);
        assert_true(engine_is_silent(take->engine));
        take_close(take);
    }
}

static void pictures_show_the_real_wave_of_one_voice(void **state) {
    (void)state;
    Take *take = take_open_chip("pwl", PLAIN);
    float points[2][64];
    assert_true(view_draw_sound(&take->preset->sound, 57, 1, points[0], 64));
    take_play(take, "90 39 7F 3E 7F 40 7F", 0.0537);
    VoiceView views[4];
    assert_int_equal(engine_view_voices(take->engine, views, 4), 3);
    assert_true(view_draw_voice(&views[1], 1, points[1], 64));
    for (size_t picture = 0; picture < 2; picture++) {
        for (int i = 0; i < 64; i++) {
            assert_near(points[picture][i], asin(sin(2 * M_PI * (i + 0.5) / 64)) * 2 / M_PI, 0.05);
        }
    }
    take_close(take);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_note_of_a_chord_has_the_same_features),
        cmocka_unit_test(features_shape_the_spectrum),
        cmocka_unit_test(detuning_holds_over_the_keyboard),
        cmocka_unit_test(multiplied_copies_lie_either_side_of_the_note),
        cmocka_unit_test(a_detuned_note_never_starts_thin),
        cmocka_unit_test(low_notes_whine_only_when_asked),
        cmocka_unit_test(noise_voices_do_not_share_a_generator),
        cmocka_unit_test(a_sample_plays_at_the_speed_of_its_key),
        cmocka_unit_test(pictures_show_the_real_wave_of_one_voice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
