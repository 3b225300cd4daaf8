// Volume, pan, clicks, stealing, the limiter and silence.
#include "base/numbers.h"
#include "output/limiter.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

static double level_after(const char *hex, Side side) {
    Take *take = take_open((TakeSettings){.preset = "init"});
    const double level =
        span_tone(span_side(span_last(take_play(take, hex, 0.15), 0.1), side), 440);
    take_close(take);
    return level;
}

static void controllers_set_the_level(void **state) {
    (void)state;
    const struct {
        const char *hex;
        Side side;
        double decibels;
    } cases[] = {
        {"B0 07 32 90 45 7F", SIDE_BOTH, -12.04},
        {"B0 07 7F 90 45 7F", SIDE_BOTH, 4.15},
        {"90 45 7F B0 0B 40", SIDE_BOTH, -11.9},
        {"B0 07 32 0B 00 79 00 90 45 7F", SIDE_BOTH, -12.04}, // CC 121 spares the volume
        {"B1 07 00 90 45 7F", SIDE_BOTH, 0},
        {"F0 7F 7F 04 01 00 40 F7 90 45 7F", SIDE_BOTH, -12.04},
        {"B0 0A 40 90 45 7F", SIDE_LEFT, 0},
        {"B0 0A 00 90 45 7F", SIDE_LEFT, 3.01},
        {"B0 0A 7F 90 45 7F", SIDE_RIGHT, 3.01},
    };
    const double plain = level_after("90 45 7F", SIDE_BOTH);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_near(decibels_between(level_after(cases[i].hex, cases[i].side), plain),
                    cases[i].decibels, 0.05);
    }
    assert_true(level_after("B0 0A 00 90 45 7F", SIDE_RIGHT) == 0);
    assert_true(level_after("B0 0A 7F 90 45 7F", SIDE_LEFT) == 0);
    assert_between(decibels_between(level_after("B0 43 7F 90 45 7F", SIDE_BOTH), plain), -6, -1.5);
    assert_between(decibels_between(level_after("90 45 40", SIDE_BOTH), plain), -9, -4);
    assert_between(decibels_between(level_after("90 45 01", SIDE_BOTH), plain), -22, -14);
}

// A click as high as the note would be some twenty times as rough as the triangle's own corners.
static void nothing_clicks(void **state) {
    (void)state;
    const char *const endings[] = {"80 39 00", "B0 07 7F 07 20", "B0 0B 00", "B0 0A 00", "B0 78 00",
                                   "FF",       "90 39 7F",       "90 3C 01"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        for (int phase = 0; phase < 4; phase++) {
            Take *take = take_open((TakeSettings){.preset = "init", .voice_count = 1});
            const double peak = span_peak(take_play(take, "90 39 7F", 0.05 + phase * 0.0011));
            take_play(take, endings[i], 0.06);
            assert_between(span_roughness(span_side(take_whole(take), SIDE_RIGHT)) / peak, 0, 0.08);
            take_close(take);
        }
    }
}

static bool sounds(Span span, int key) {
    return span_tone(span, key_hz(key)) > 0.02;
}

static const char slow_release[] = JSON({"format" : 1, "level_envelope" : {"release_ms" : 8000}});

static void a_fifth_note_takes_an_inner_voice_at_once(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = slow_release, .voice_count = 4});
    take_play(take, "90 30 64 3C 64 40 64 46 64", 0.1);
    const Span after = take_play(take, "90 56 64", 0.1);
    assert_true(sounds(span_part(after, 0.002, 0.012), 0x56));
    assert_true(sounds(after, 0x30) && sounds(after, 0x46));
    assert_int_equal(sounds(after, 0x3c) + sounds(after, 0x40), 1);
    assert_int_equal(take_status(take).stolen_count, 1);
    take_close(take);
}

static void a_held_chord_outlasts_tapped_keys(void **state) {
    (void)state;
    for (int pedal = 0; pedal < 2; pedal++) {
        Take *take = take_open((TakeSettings){.preset = slow_release, .voice_count = 4});
        take_play(take, pedal ? "B0 40 7F 90 3C 50 40 50 43 50" : "90 3C 50 40 50 43 50", 0.1);
        for (int tap = 0; tap < 5; tap++) {
            take_note(take, 80 + tap % 2, 127);
            const Span span = take_run(take, 0.1);
            take_note(take, 80 + tap % 2, 0);
            take_run(take, 0.02);
            assert_true(sounds(span, 60) && sounds(span, 64) && sounds(span, 67) &&
                        sounds(span, 80 + tap % 2));
        }
        take_close(take);
    }
}

static void of_released_notes_the_quietest_is_stolen(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = slow_release, .voice_count = 3});
    take_play(take, "90 3C 7F 41 50 46 7F", 0.05);
    take_play(take, "B0 7B 00", 0.02);
    const Span after = span_last(take_play(take, "90 56 64", 0.12), 0.1);
    assert_true(sounds(after, 0x3c) && !sounds(after, 0x41) && sounds(after, 0x46));
    take_close(take);
}

// A gain that began to recover between two peaks would bend the wave.
static void the_limiter_holds_its_gain_through_the_cycles_of_a_low_note(void **state) {
    (void)state;
    enum { RATE_HZ = 48000, CYCLE_FRAMES = 1600, FRAME_COUNT = 8 * CYCLE_FRAMES };
    static float frames[FRAME_COUNT][2];
    for (size_t frame = 0; frame < FRAME_COUNT; frame++) {
        frames[frame][0] = 3 * sinf(2 * (float)M_PI * (float)(frame % CYCLE_FRAMES) / CYCLE_FRAMES);
        frames[frame][1] = 0.5F; // this side shows the gain
    }
    Limiter limiter = limiter_make(RATE_HZ);
    limiter_run(&limiter, frames[0], FRAME_COUNT);
    assert_between(frames[CYCLE_FRAMES][1], 0.1, 0.2);
    for (size_t frame = CYCLE_FRAMES; frame < FRAME_COUNT; frame++) {
        assert_near(frames[frame][1] / frames[CYCLE_FRAMES][1], 1, 1e-4);
    }
}

// A limiter that saw a peak only as it passed would have to flatten it.
static void the_limiter_turns_down_ahead_of_a_peak(void **state) {
    (void)state;
    enum { RATE_HZ = 48000, PEAK_FRAME = 200, FRAME_COUNT = 400 };
    static float frames[FRAME_COUNT][2];
    for (size_t frame = 0; frame < FRAME_COUNT; frame++) {
        frames[frame][0] = frame == PEAK_FRAME ? 4 : 0;
        frames[frame][1] = 0.5F;
    }
    Limiter limiter = limiter_make(RATE_HZ);
    limiter_run(&limiter, frames[0], FRAME_COUNT);
    const size_t delay = limiter.delay_frames;
    assert_between(frames[PEAK_FRAME + delay][0], 0.9, LIMITER_CEILING);
    assert_true(frames[PEAK_FRAME - 1][1] == 0.5F);
    for (size_t frame = PEAK_FRAME; frame < FRAME_COUNT; frame++) {
        assert_between(frames[frame - 1][1] - frames[frame][1], 0, 0.5 / 30);
    }
}

static void overload_drops_the_quietest(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "init"});
    take_play(take, "90 30 50 3E 7F 46 7F 50 50", 0.05);
    engine_limit_voices(take->engine, 2);
    const Span span = span_last(take_run(take, 0.15), 0.1);
    assert_true(!sounds(span, 0x30) && sounds(span, 0x3e) && sounds(span, 0x46) &&
                !sounds(span, 0x50));
    take_close(take);
}

static void the_limiter_acts_only_when_it_must(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "init", .voice_count = 64});
    take_play(take, "90 24 7F 30 7F 37 7F 3C 7F 40 7F 43 7F 48 7F 54 7F", 0.3);
    assert_int_equal(take_status(take).limited_count, 0);
    engine_set_volume(take->engine, 24);
    for (int key = 30; key < 94; key++) {
        take_note(take, key, 127);
    }
    assert_between(span_peak(take_play(take, "B0 07 7F", 0.2)), 0.9, 0.98);
    assert_int_equal(take_status(take).voice_count, 64);
    take_close(take);
}

static void rest_is_exactly_zero_and_every_chip_sleeps(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "init"});
    assert_true(span_is_silent(take_run(take, 0.05)));
    take_play(take, "90 24 7F", 0.2);
    assert_false(engine_is_silent(take->engine));
    take_play(take, "80 24 00", 0.5);
    assert_true(engine_is_silent(take->engine));
    assert_int_equal(take_status(take).chip_count, 0);
    assert_true(span_is_silent(take_run(take, 60)));
    assert_true(span_peak(take_play(take, "90 24 7F", 0.05)) > 0.05);
    take_close(take);
}

static void a_reset_does_not_bring_muted_notes_back(void **state) {
    (void)state;
    const char *const presets[] = {"init", "tt05-init", "fmicro-init", "orion-prenoise"};
    for (size_t i = 0; i < COUNT_OF(presets); i++) {
        Take *take = take_open((TakeSettings){.preset = presets[i]});
        take_play(take, "B0 07 00 90 45 7F 48 7F", 0.1);
        assert_true(span_is_silent(take_play(take, "F0 7E 7F 09 01 F7", 0.1)));
        take_close(take);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(controllers_set_the_level),
        cmocka_unit_test(nothing_clicks),
        cmocka_unit_test(a_fifth_note_takes_an_inner_voice_at_once),
        cmocka_unit_test(a_held_chord_outlasts_tapped_keys),
        cmocka_unit_test(of_released_notes_the_quietest_is_stolen),
        cmocka_unit_test(the_limiter_holds_its_gain_through_the_cycles_of_a_low_note),
        cmocka_unit_test(overload_drops_the_quietest),
        cmocka_unit_test(the_limiter_acts_only_when_it_must),
        cmocka_unit_test(the_limiter_turns_down_ahead_of_a_peak),
        cmocka_unit_test(rest_is_exactly_zero_and_every_chip_sleeps),
        cmocka_unit_test(a_reset_does_not_bring_muted_notes_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
