// FMicrosynth as it is played: measured on the rendered sound.
#include "support/patch_check.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

#include "base/numbers.h"
#include "preset/patch/assembler.h"
#include "preset/tables/fmicro.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char *on_fmicro(const char *json) {
    static char preset[512];
    snprintf(preset, sizeof preset, "{\"chip\": \"fmicro\", %s", json + 1);
    return preset;
}

// The steady part of a note at full velocity. The take is left open.
static Span hold(Take **take, const char *preset, int key) {
    *take = take_open((TakeSettings){.preset = on_fmicro(preset)});
    take_note(*take, key, 127);
    return span_last(take_run(*take, 0.3), 0.2);
}

// Against the amplitude that a sine of the same power would have.
static double partial(Span span, double frequency_hz) {
    return span_tone(span, frequency_hz) / (sqrt(2) * span_rms(span));
}

// The strongest of the harmonics that have folded back into hearing.
static double strongest_alias(Span span, double fundamental_hz) {
    double most = 0;
    for (int harmonic = 1; harmonic < 40; harmonic++) {
        const double alias_hz = fabs(remainder(harmonic * fundamental_hz, 48000));
        if (harmonic * fundamental_hz > 24000 && alias_hz < 20000) {
            most = fmax(most, partial(span, alias_hz));
        }
    }
    return most;
}

static void keys_are_in_tune_at_every_output_rate(void **state) {
    (void)state;
    const uint32_t rates_hz[] = {48000, 44100, 22050, 96000, 192000};
    for (size_t turn = 0; turn < COUNT_OF(rates_hz); turn++) {
        Take *take = take_open((TakeSettings){.preset = "fmicro-init", .rate_hz = rates_hz[turn]});
        for (int key = 21; key <= 108; key += turn == 0 ? 3 : 29) {
            take_note(take, key, 127);
            const double seconds = fmax(0.06, 8 / key_hz(key));
            const Span span = span_last(take_run(take, 0.08 + seconds), seconds);
            assert_true(partial(span, key_hz(key)) > 0.98);
            if (turn != 2 || key < 100) { // too few frames in a cycle to measure so finely
                assert_near(cents_between(span_pitch_hz(span), key_hz(key)), 0, 0.2);
            }
            take_play(take, "B0 78 00", 0.01);
        }
        take_close(take);
    }
}

// With a ratio of 3.5 no two sidebands fall together.
static void assert_sidebands(Span span, double index) {
    for (int order = -3; order <= 3; order++) {
        assert_near(partial(span, 220 * fabs(1 + 3.5 * order)), fabs(jn(order, index)), 0.01);
    }
}

static void sidebands_follow_the_bessel_functions(void **state) {
    (void)state;
    static const struct {
        const char *preset;
        double index;
    } cases[] = {
        {JSON({"fm" : {"ratio" : 3.5, "index" : 2}}), 2},
        {JSON({"fm" : {"ratio" : 3.5, "index" : 2}, "tone" : {"brightness_octaves" : 2}}), 8},
        {JSON({"fm" : {"ratio" : 3.5, "index" : 2}, "tone" : {"brightness_octaves" : -1}}), 1},
        {JSON({"fm" : {"ratio" : 3.5}, "tone" : {"brightness_octaves" : 2}}), 0.8},
        {JSON({
             "fm" : {"ratio" : 3.5, "index" : 0.5},
             "timbre_envelope" : {"decay_ms" : 20, "sustain_percent" : 50, "depth_octaves" : 4}
         }),
         2},
        {JSON({
             "knobs" : {"index_b" : 3},
             "tone" : {"brightness_octaves" : 2},
             "patch" : [
                 "phase c 1", "phase m 770 Hz", "sine", "modulate c knobs.index_b / 2 fixed", "sine"
             ]
         }),
         1.5},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Take *take;
        assert_sidebands(hold(&take, cases[i].preset, 57), cases[i].index);
        take_close(take);
    }
}

static void single_waves_have_their_harmonics(void **state) {
    (void)state;
    static const struct {
        const char *type;
        double second;
        double third;
    } cases[] = {{"sine", 0, 0.004},    {"parabola", 0, 1.0 / 27}, {"triangle", 0, 1.0 / 9},
                 {"saw", 0.5, 1.0 / 3}, {"square", 0, 1.0 / 3},    {"pulse", M_SQRT1_2, 1.0 / 3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char preset[128];
        snprintf(preset, sizeof preset, JSON({"wave" : {"type" : "%s"}}), cases[i].type);
        Take *take;
        const Span span = hold(&take, preset, 57);
        assert_near(span_tone(span, 440) / span_tone(span, 220), cases[i].second, 0.005);
        assert_near(span_tone(span, 660) / span_tone(span, 220), cases[i].third, 0.005);
        take_close(take);
    }
}

static void brightness_moves_every_patch(void **state) {
    (void)state;
    const Parameter *types = parameter_at(CHIP_KIND_fmicro, FM_TYPE);
    for (int type = 0; type <= (int)types->maximum; type++) {
        char preset[128];
        snprintf(preset, sizeof preset, JSON({"wave" : {"type" : "%s"}}), types->choices[type]);
        Take *take;
        const double middle_hz = span_brightness_hz(hold(&take, preset, 48));
        const double top_hz = span_brightness_hz(span_last(take_play(take, "B0 4A 7F", 0.3), 0.2));
        const double low_hz = span_brightness_hz(span_last(take_play(take, "B0 4A 00", 0.3), 0.2));
        assert_true(top_hz > 1.15 * middle_hz);
        assert_true(low_hz < (type < FM_TYPE_TRIANGLE ? 1.01 : 0.97) * middle_hz);
        take_close(take);
    }
}

static void feedback_makes_a_saw_of_a_sine(void **state) {
    (void)state;
    Take *take;
    Span span = hold(
        &take,
        JSON({"patch" : [ "phase a 1", "take last", "modulate a 0.8", "sine", "add last 1" ]}), 45);
    for (int n = 2; n <= 4; n++) {
        assert_near(span_tone(span, 110 * n) / span_tone(span, 110),
                    jn(n, 0.8 * n) / n / jn(1, 0.8), 0.02);
    }
    take_close(take);

    const double plain_hz = span_brightness_hz(hold(&take, JSON({"fm" : {"index" : 1}}), 45));
    take_close(take);
    span = hold(&take, JSON({"fm" : {"index" : 1, "feedback" : 1}}), 45);
    assert_true(span_brightness_hz(span) > 1.2 * plain_hz);
    take_close(take);
}

static void high_notes_do_not_alias(void **state) {
    (void)state;
    const char *const presets[] = {
        JSON({"fm" : {"index" : 12}}),
        JSON({"fm" : {"ratio" : 3, "index" : 12}}),
        JSON({"fm" : {"index" : 12, "feedback" : 1}}),
        JSON({
            "patch" : [
                "phase a 1", "phase b 2", "phase c 3", "sine", "modulate b 4", "sine",
                "modulate a 4", "sine"
            ]
        }),
        JSON({
            "patch" :
                [ "phase a 1", "sine", "add s 0.5", "phase b 12", "sine", "add s 0.5", "take s" ]
        }),
    };
    for (size_t i = 0; i < COUNT_OF(presets); i++) {
        for (int key = 85; key <= 113; key += 7) {
            Take *take;
            assert_between(strongest_alias(hold(&take, presets[i], key), key_hz(key)), 0, 0.01);
            take_close(take);
        }
    }
}

static double mean_of(Span span) {
    double sum = 0;
    for (size_t i = 0; i < span.count; i++) {
        sum += span_sample(span, i);
    }
    return sum / (double)span.count;
}

// An offset would show in a note's mean, and as a tail from the coupling capacitor after it.
static void lopsided_waves_do_not_thump(void **state) {
    (void)state;
    const char *const presets[] = {
        JSON({"wave" : {"type" : "pulse", "width_percent" : 5}}),
        JSON({"wave" : {"type" : "pulse", "width_percent" : 90}}),
        JSON({"fm" : {"index" : 1.8}}),
        JSON({"fm" : {"index" : 1.8, "ratio" : 1.001}}),
        JSON({"fm" : {"index" : 1.8, "feedback" : 1}}),
        JSON({"patch" : [ "phase a 1", "phase b 1", "sine", "lowpass 1", "modulate a 2", "sine" ]}),
        JSON({"fm" : {"index" : 1.8, "modulator" : "square", "ratio" : 1.001}}),
        JSON({"patch" : [ "phase a 1", "pulse 10", "add s 0.9", "take s" ]}),
    };
    for (size_t i = 0; i < COUNT_OF(presets); i++) {
        Take *take;
        const double level = span_rms(hold(&take, presets[i], 81));
        assert_near(mean_of(span_part(take_whole(take), 0.005, 0.03)) / level, 0, 0.04);
        const Span after = span_last(take_play(take, "80 51 00", 0.06), 0.03);
        assert_between(span_peak(after) / level, 0, 0.02);
        take_close(take);
    }
}

// Steps at the rate of the ticks would put sidebands at each kilohertz from a partial.
static void level_and_index_move_without_zipper(void **state) {
    (void)state;
    const char *const presets[] = {
        JSON({
            "tone" : {"level_percent" : 50},
            "lfo2" : {"rate_hz" : 30},
            "modulation" : [ {"source" : "lfo2", "target" : "tone.level_percent", "amount" : 50} ]
        }),
        JSON({
            "fm" : {"index" : 1},
            "lfo2" : {"rate_hz" : 30},
            "modulation" : [ {"source" : "lfo2", "target" : "fm.index", "amount" : 1} ]
        }),
    };
    for (size_t i = 0; i < COUNT_OF(presets); i++) {
        Take *take;
        const Span span = hold(&take, presets[i], 45);
        assert_between(partial(span, 2000 + 110 + 30) + partial(span, 2000 + 220 + 30), 0, 2e-4);
        take_close(take);
    }
}

static void stealing_fades_in_six_milliseconds(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "fmicro-init", .voice_count = 1});
    take_note(take, 93, 127);
    const Span steady = span_last(take_run(take, 0.1), 0.05);
    take_note(take, 33, 127);
    const Span change = take_run(take, 0.03);
    const double latency_s = (double)engine_latency_frames(take->engine) / 48000;
    const double smooth = span_roughness(steady);
    assert_between(span_roughness(change) / smooth, 0, 1.05);
    assert_between(span_roughness(span_part(change, latency_s + 0.003, 0.03)) / smooth, 0.3, 0.7);
    assert_between(span_roughness(span_part(change, latency_s + 0.0075, 0.03)) / smooth, 0, 0.04);
    take_close(take);
}

static void chips_are_shared_and_then_sleep(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "fmicro-init"});
    for (int round = 0; round < 2; round++) {
        for (int key = 40; key < 64; key++) {
            take_note(take, key, 30);
        }
        assert_true(span_rms(take_run(take, 0.03)) > 0.01);
        assert_int_equal(take_status(take).chip_count, 5);
        take_play(take, "B0 7B 00", 0.025);
        assert_int_equal(take_status(take).chip_count, 0);
    }
    take_run(take, 0.6);
    assert_true(engine_is_silent(take->engine));
    take_close(take);
}

static void a_held_note_follows_a_change_of_patch(void **state) {
    (void)state;
    Take *take;
    hold(&take, JSON({"fm" : {"ratio" : 3.5, "index" : 1}}), 57);
    Preset *edited = parse_good_preset(on_fmicro(
        JSON({"patch" : [ "phase c 1", "phase m 3.5", "sine", "modulate c 2", "sine" ]})));
    engine_replace_preset(take->engine, take->preset, edited);
    const Span span = take_run(take, 0.3);
    assert_sidebands(span_last(span, 0.2), 2);
    assert_between(span_roughness(span) / span_roughness(span_last(span, 0.2)), 0, 1.1);
    assert_int_equal(take_status(take).chip_count, 1);
    take_close(take);
    shared_release(edited);
}

static void factory_patches_keep_to_themselves(void **state) {
    (void)state;
    for (size_t i = 0; i < preset_index_count(take_index()); i++) {
        const Sound *sound = &preset_index_at(take_index(), i)->sound;
        assert_true(sound->chip != CHIP_KIND_fmicro || patch_keeps_to_itself(sound));
    }
}

static void random_patches_keep_to_themselves(void **state) {
    (void)state;
    static const char *const lines[] = {
        "phase a 1",  "phase b 48000 Hz", "phase c 0",
        "noise 1024", "read a",           "read s",
        "take s",     "take t",           "sine",
        "parabola",   "triangle",         "square",
        "pulse 1",    "modulate a -12",   "modulate b 1000 * knobs.index_a fixed",
        "add s 1",    "add s -1",         "add t 9 * knobs.level_a",
        "lowpass 0",  "lowpass 1000"};
    uint32_t seed = 6;
    for (int played = 0; played < 400;) {
        char text[1024] = "";
        for (uint32_t count = 1 + random_next(&seed) % 12; count > 0; count--) {
            snprintf(text + strlen(text), 64, "%s\n", lines[random_next(&seed) % COUNT_OF(lines)]);
        }
        Sound sound;
        sound_init(&sound, CHIP_KIND_fmicro);
        sound.patch_text = strdup(text);
        size_t line;
        Error error;
        if (patch_assemble(&sound, &line, &error)) {
            played++;
            if (!patch_keeps_to_itself(&sound)) {
                fail_msg("%s", text);
            }
        }
        sound_release(&sound);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_are_in_tune_at_every_output_rate),
        cmocka_unit_test(sidebands_follow_the_bessel_functions),
        cmocka_unit_test(single_waves_have_their_harmonics),
        cmocka_unit_test(brightness_moves_every_patch),
        cmocka_unit_test(feedback_makes_a_saw_of_a_sine),
        cmocka_unit_test(high_notes_do_not_alias),
        cmocka_unit_test(lopsided_waves_do_not_thump),
        cmocka_unit_test(level_and_index_move_without_zipper),
        cmocka_unit_test(stealing_fades_in_six_milliseconds),
        cmocka_unit_test(chips_are_shared_and_then_sleep),
        cmocka_unit_test(a_held_note_follows_a_change_of_patch),
        cmocka_unit_test(factory_patches_keep_to_themselves),
        cmocka_unit_test(random_patches_keep_to_themselves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
