// Envelopes, LFOs, sequences and routes, mostly read off the pitch, where they can be seen exactly.
#include "base/numbers.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

static double semitones_at(Span span, double time_s) {
    return cents_between(span_pitch_hz(span_part(span, time_s - 0.005, time_s + 0.006)), 880) / 100;
}

#define TO_PITCH(source)                                                                           \
    "\"modulation\": [{\"source\": \"" source                                                      \
    "\", \"target\": \"pitch.transpose_semitones\", \"amount\": 4}]"

typedef struct {
    const char *members;
    const char *hex;     // besides the note, which is released after a second
    double points[5][2]; // seconds, and semitones above 880 Hz
} Curve;

static const Curve curves[] = {
    {JSON("pitch_envelope"
          : {
              "attack_ms" : 200,
              "decay_ms" : 400,
              "sustain_percent" : 50,
              "release_ms" : 200,
              "curve" : "linear",
              "depth_semitones" : 8
          },
            "level_envelope"
          : {"release_ms" : 9000}),
     "",
     {{0.1, 4}, {0.4, 6}, {0.8, 4}, {1.1, 2}, {1.25, 0}}},
    {JSON("pitch_envelope"
          : {"decay_ms" : 800, "depth_semitones" : -10}),
     "",
     {{0.2, -3.09}, {0.4, -0.91}, {0.85, 0}}},
    {JSON("pitch"
          : {"vibrato_cents" : 200}, "lfo1"
          : {"rate_hz" : 2.5, "delay_ms" : 200, "fade_ms" : 400}),
     "",
     {{0.1, 0}, {0.3, -0.5}, {0.5, 1.5}, {0.7, -2}}},
    {JSON("lfo1"
          : {"rate_hz" : 2.5, "delay_ms" : 900}),
     "B0 01 7F",
     {{0.1, 0.5}, {0.3, -0.5}}},
    {JSON("lfo2"
          : {"shape" : "triangle", "rate_hz" : 1}, ) TO_PITCH("lfo2"),
     "",
     {{0.125, 2}, {0.5, 0}, {0.625, -2}, {0.875, -2}}},
    {JSON("lfo2"
          : {"shape" : "saw-up", "sync" : "1/2"}, ) TO_PITCH("lfo2"),
     "",
     {{0.25, -2}, {0.75, 2}}},
    {JSON("lfo2"
          : {"shape" : "square", "sync" : "1/4"}, "tempo"
          : {"bpm" : 150}, ) TO_PITCH("lfo2"),
     "",
     {{0.18, 4}, {0.22, -4}, {0.42, 4}}},
    {JSON("pitch_sequence"
          : {"steps" : [ 12, 0, 3, 7 ], "step_ms" : 100, "loop_from" : 3}),
     "",
     {{0.05, 12}, {0.15, 0}, {0.35, 7}, {0.45, 3}, {0.55, 7}}},
    {JSON("pitch_sequence"
          : {"steps" : [ 0, 4 ], "sync" : "1/8", "loop" : false, "slide_percent" : 80}),
     "",
     {{0.2, 0}, {0.35, 2}, {0.9, 4}}},
    {JSON("pitch"
          : {"key_tracking_percent" : 50}),
     "",
     {{0.1, -10.5}}},
    {TO_PITCH("velocity"), "", {{0.1, 4}}},
    {TO_PITCH("key"), "", {{0.1, 7}}},
    {TO_PITCH("wheel") JSON(, "response"
                            : {"wheel_cents" : 0}),
     "B0 01 7F",
     {{0.1, 4}}},
    {TO_PITCH("cc20"), "B0 14 40", {{0.1, 2.02}}},
    {TO_PITCH("pressure"), "D0 7F", {{0.1, 4}}},
    {TO_PITCH("key_pressure"), "A0 51 7F A0 52 00", {{0.1, 4}}},
    {TO_PITCH("bend"), "E0 00 00", {{0.1, -6}}},
    {JSON("timbre_envelope"
          : {"attack_ms" : 800}, ) TO_PITCH("timbre_envelope"),
     "",
     {{0.4, 2}}},
    {JSON(
         "modulation"
         :
         [
             {"source" : "velocity", "via" : "cc20", "target" : "pitch.tune_cents", "amount" : -300}
         ]),
     "B0 14 7F",
     {{0.1, -3}}},
    // An amount for a time is in octaves.
    {JSON("pitch_envelope"
          : {"attack_ms" : 200, "depth_semitones" : 8}, "modulation"
          : [ {"source" : "velocity", "target" : "pitch_envelope.attack_ms", "amount" : 2} ]),
     "",
     {{0.4, 4}}},
};

static void the_pitch_follows_its_curve(void **state) {
    (void)state;
    for (const Curve *curve = curves; curve < curves + COUNT_OF(curves); curve++) {
        Take *take = take_open_chip("pwl", "%s", curve->members);
        take_send(take, "90 51 7F");
        take_play(take, curve->hex, 1);
        take_play(take, "80 51 00", 0.3);
        for (size_t i = 0; i < COUNT_OF(curve->points) && curve->points[i][0] > 0; i++) {
            const double semitones = semitones_at(take_whole(take), curve->points[i][0]);
            if (!(fabs(semitones - curve->points[i][1]) < 0.06)) {
                fail_msg("curve %td at %g s: %.2f semitones", curve - curves, curve->points[i][0],
                         semitones);
            }
        }
        take_close(take);
    }
}

#define SQUARE JSON("wave" : {"rise_octaves" : 8, "fall_octaves" : 8}, )

static double share_at(Span span, double time_s, double full) {
    return span_rms(span_part(span, time_s - 0.005, time_s + 0.005)) / full;
}

static void the_level_follows_any_times(void **state) {
    (void)state;
    Take *take = take_open_chip(
        "pwl",
        SQUARE JSON(
            "level_envelope"
            : {"attack_ms" : 333, "decay_ms" : 777, "sustain_percent" : 37, "curve" : "linear"}));
    const Span span = take_play(take, "90 51 7F", 1.3);
    const double full = share_at(span, 0.333, 1);
    assert_near(share_at(span, 0.111, full), 0.333, 0.02);
    assert_near(share_at(span, 0.333 + 0.777 / 2, full), 0.685, 0.02);
    assert_near(share_at(span, 1.2, full), 0.37, 0.02);
    take_close(take);
}

static void sequences_step_the_level_and_the_timbre(void **state) {
    (void)state;
    Take *take = take_open_chip("pwl", SQUARE JSON("level_sequence" : {"steps" : [ 100, 0, 50 ]}));
    Span span = take_play(take, "90 51 7F", 0.2);
    const double full = share_at(span, 0.025, 1);
    assert_near(share_at(span, 0.08, full), 0, 0.01);
    assert_near(share_at(span, 0.125, full), 0.5, 0.02);
    assert_near(share_at(span, 0.175, full), 1, 0.01);
    take_close(take);

    take = take_open_chip("pwl", JSON("timbre_sequence"
                                      : {"steps" : [ 0, 100 ], "depth_octaves" : 4}));
    span = take_play(take, "90 45 7F", 0.1);
    assert_true(span_brightness_hz(span_part(span, 0.06, 0.1)) >
                1.5 * span_brightness_hz(span_part(span, 0.01, 0.05)));
    take_close(take);
}

static void a_free_lfo_runs_on_between_notes(void **state) {
    (void)state;
    Take *take = take_open_chip("pwl", JSON("lfo2"
                                            : {"shape" : "saw-up", "rate_hz" : 1, "free" : true}, )
                                           TO_PITCH("lfo2"));
    take_run(take, 0.5);
    assert_near(semitones_at(take_play(take, "90 51 7F", 0.3), 0.25), 2, 0.06);
    take_close(take);
}

static void notes_that_differ_in_the_mixer_get_a_chip_each(void **state) {
    (void)state;
    Take *take = take_open_chip(
        "pwl", JSON("modulation"
                    : [ {"source" : "key", "target" : "mix.pan_percent", "amount" : 100} ]));
    const Span span = span_last(take_play(take, "90 30 64 49 64", 0.2), 0.15);
    assert_true(span_tone(span_side(span, SIDE_LEFT), key_hz(48)) >
                100 * span_tone(span_side(span, SIDE_RIGHT), key_hz(48)));
    assert_true(span_tone(span_side(span, SIDE_RIGHT), key_hz(73)) >
                30 * span_tone(span_side(span, SIDE_LEFT), key_hz(73)));
    take_close(take);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_pitch_follows_its_curve),
        cmocka_unit_test(the_level_follows_any_times),
        cmocka_unit_test(sequences_step_the_level_and_the_timbre),
        cmocka_unit_test(a_free_lfo_runs_on_between_notes),
        cmocka_unit_test(notes_that_differ_in_the_mixer_get_a_chip_each),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
