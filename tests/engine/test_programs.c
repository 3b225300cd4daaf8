// Programs, banks, scenes and edits. Presets are told apart by their transposition.
#include "base/numbers.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

enum { PRESET_COUNT = 6 };

// Preset n plays n semitones sharp.
static Preset *presets[PRESET_COUNT];
static Set set;

static int make_presets(void **state) {
    (void)state;
    for (int i = 0; i < PRESET_COUNT; i++) {
        presets[i] = preset_create(CHIP_KIND_pwl);
        presets[i]->sound.values[PITCH_TRANSPOSE] = (float)i;
    }
    return 0;
}

static int free_presets(void **state) {
    (void)state;
    for (int i = 0; i < PRESET_COUNT; i++) {
        shared_release(presets[i]);
    }
    return 0;
}

static Take *open_with_bank(void) {
    Take *take = take_open((TakeSettings){0});
    const Bank bank = {.general_midi = {presets[0], presets[1]},
                       .kits = {presets[2], [8] = presets[3]},
                       .by_chip = {{[1] = presets[4], [129] = presets[5]}}};
    const Bank *shared = bank_share(&bank);
    engine_set_bank(take->engine, shared);
    shared_release(shared);
    take_send(take, "FF");
    return take;
}

static double key_heard(Span span) {
    return 69 + cents_between(span_pitch_hz(span_last(span, 0.08)), 440) / 100;
}

static bool sounds(Span span, int key) {
    return span_tone(span_last(span, 0.1), key_hz(key)) > 0.02;
}

static void banks_and_programs_pick_presets(void **state) {
    (void)state;
    const struct {
        const char *hex;
        bool is_locked;
        int preset;
    } cases[] = {
        {"90 45 64", false, 0},
        {"C0 01 90 45 64", false, 1},
        {"C1 01 90 45 64", false, 0},
        {"B0 00 50 20 00 90 45 64", false, 0}, // a bank waits for a program
        {"B0 00 50 20 00 C0 01 90 45 64", false, 4},
        {"B0 00 50 20 10 C0 01 90 45 64", false, 5},
        {"B0 00 50 20 70 C0 01 90 45 64", false, 1},
        {"B0 00 08 C0 01 90 45 64", false, 1},
        {"C0 01 F0 7E 7F 09 01 F7 90 45 64", false, 0},
        {"99 45 64", false, 2},
        {"B9 00 00 C9 08 99 45 64", false, 3},
        {"C9 09 99 45 64", false, 2},
        {"B0 00 7F C0 08 90 45 64", false, 3},
        {"B0 00 78 C0 08 B0 00 00 C0 01 90 45 64", false, 1},
        {"B9 00 79 C9 01 99 45 64", false, 1},
        {"F0 41 10 42 12 40 1A 15 02 0F F7 9A 45 64", false, 2},
        {"F0 41 10 42 12 40 10 15 00 1B F7 C9 01 99 45 64", false, 1},
        {"C0 01 90 45 64", true, 5},
        {"F0 7E 7F 09 01 F7 9F 45 64", true, 5},
        {"C9 08 99 45 64", true, 3},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Take *take = open_with_bank();
        if (cases[i].is_locked) {
            engine_select_preset(take->engine, ENGINE_ALL_CHANNELS, presets[5]);
            engine_lock_programs(take->engine, true);
        }
        assert_near(key_heard(take_play(take, cases[i].hex, 0.1)), 69 + cases[i].preset, 0.02);
        take_close(take);
    }
}

static void a_note_goes_on_as_it_began(void **state) {
    (void)state;
    Take *take = open_with_bank();
    engine_select_preset(take->engine, 0, presets[5]);
    take_play(take, "90 45 64", 0.05);
    assert_near(key_heard(take_play(take, "C0 01", 0.1)), 74, 0.02);
    assert_true(span_is_silent(span_last(take_play(take, "80 45 00", 0.6), 0.1)));
    take_close(take);
}

static Take *open_with_set(void) {
    set = (Set){.next = {.controller = 80, .key = 22},
                .previous = {.controller = 81, .key = SET_UNUSED},
                .control_channel = SET_ANY_CHANNEL,
                .scene_count = 3};
    for (int i = 0; i < 3; i++) {
        set.scenes[i] = (Scene){.program = 10 + i,
                                .key = 24 + i,
                                .parts = {part_of_preset(presets[i])},
                                .part_count = 1};
    }
    Take *take = take_open((TakeSettings){0});
    take_load_set(take, &set);
    return take;
}

static void programs_pedals_and_keys_pick_scenes(void **state) {
    (void)state;
    const struct {
        const char *hex;
        int scene;
    } steps[] = {{"C0 0B", 1},    {"C0 00", 1},    {"B0 50 7F", 2}, {"B0 50 70 50 00", 2},
                 {"B0 50 7F", 0}, {"B0 51 7F", 2}, {"90 19 64", 1}, {"90 16 64", 2}};
    Take *take = open_with_set();
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        assert_true(span_peak(span_last(take_play(take, steps[i].hex, 0.15), 0.05)) < 0.001);
        assert_near(key_heard(take_play(take, "90 45 64", 0.1)), 69 + steps[i].scene, 0.02);
        take_send(take, "80 45 00");
    }
    take_close(take);
}

static void notes_ring_out_across_a_change_of_scene(void **state) {
    (void)state;
    Take *take = open_with_set();
    take_play(take, "B0 40 7F 90 45 64", 0.05);
    Span span = take_play(take, "C0 0C 80 45 00 90 4C 64", 0.15);
    assert_true(sounds(span, 69) && sounds(span, 78));
    span = take_play(take, "B0 40 00", 0.15);
    assert_true(!sounds(span, 69) && sounds(span, 78));
    take_close(take);
}

static void parts_split_and_layer(void **state) {
    (void)state;
    Take *take = open_with_set();
    Scene *scene = &set.scenes[0];
    scene->part_count = 4;
    scene->parts[0].high_key = 59;
    scene->parts[1] = scene->parts[2] = scene->parts[3] = part_of_preset(presets[0]);
    scene->parts[1].low_key = 60;
    scene->parts[1].transpose_semitones = 5;
    scene->parts[2].low_velocity = 101;
    scene->parts[2].transpose_semitones = 10;
    scene->parts[3].channel = 1;
    scene->parts[3].transpose_semitones = 14;
    scene->parts[3].pan_percent = -100;
    scene->parts[3].level_db = -3.01F;
    take_load_set(take, &set);

    Span span = take_play(take, "90 3B 64", 0.15);
    assert_true(sounds(span, 59) && !sounds(span, 64) && !sounds(span, 69) && !sounds(span, 73));
    span = take_play(take, "80 3B 00 90 3C 65", 0.15);
    assert_true(!sounds(span, 60) && sounds(span, 65) && sounds(span, 70));
    span = span_side(span_last(take_play(take, "80 3C 00 91 3C 64", 0.15), 0.1), SIDE_LEFT);
    assert_near(decibels_between(span_tone(span, key_hz(74)), span_tone(span, key_hz(65))), 0, 0.2);
    assert_false(sounds(span_side(span, SIDE_RIGHT), 74));
    take_close(take);
}

static void edits_reach_held_notes_without_a_click(void **state) {
    (void)state;
    const char *const edits[] = {
        JSON(
            {"format" : 1, "pitch" : {"transpose_semitones" : 3}, "tone" : {"level_percent" : 50}}),
        JSON({
            "format" : 1,
            "pitch" : {"transpose_semitones" : 3},
            "mix" : {"gain_db" : -6},
            "copies" : {"spread" : "stereo"}
        }),
        JSON({
            "format" : 1,
            "pitch" : {"transpose_semitones" : 3},
            "play" : {"mode" : "mono"},
            "copies" : {"detune_cents" : 0.2}
        }),
    };
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        Take *take = take_open((TakeSettings){.preset = "init"});
        Preset *edited = parse_good_preset(edits[i]);
        const double peak = span_peak(take_play(take, "90 39 7F", 0.0512));
        engine_replace_preset(take->engine, take->preset, edited);
        assert_near(key_heard(take_run(take, 0.2)), 60, 0.03);
        assert_between(span_roughness(take_whole(take)) / peak, 0, 0.1);
        assert_true(span_is_silent(span_last(take_play(take, "80 39 00", 0.6), 0.1)));
        take_close(take);
        shared_release(edited);
    }
}

// As when the file of the preset that is playing gets overwritten by any other.
static void any_preset_can_replace_any_other(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "init", .voice_count = 3, .rate_hz = 16000});
    const Preset *playing = take->preset;
    uint32_t seed = 5;
    for (int turn = 0; turn < 300; turn++) {
        const Preset *next =
            preset_index_at(take_index(), random_next(&seed) % preset_index_count(take_index()));
        take_note(take, 36 + (int)(random_next(&seed) % 8), turn % 3 == 0 ? 0 : 100);
        take_run(take, (random_next(&seed) % 3) * 0.002);
        if (next != playing) {
            engine_replace_preset(take->engine, playing, next);
        }
        playing = next;
    }
    assert_between(span_peak(take_whole(take)), 0.01, 0.98);
    engine_panic(take->engine);
    take_run(take, 0.7);
    assert_true(engine_is_silent(take->engine));
    take_close(take);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(banks_and_programs_pick_presets),
        cmocka_unit_test(a_note_goes_on_as_it_began),
        cmocka_unit_test(programs_pedals_and_keys_pick_scenes),
        cmocka_unit_test(notes_ring_out_across_a_change_of_scene),
        cmocka_unit_test(parts_split_and_layer),
        cmocka_unit_test(edits_reach_held_notes_without_a_click),
        cmocka_unit_test(any_preset_can_replace_any_other),
    };
    return cmocka_run_group_tests(tests, make_presets, free_presets);
}
