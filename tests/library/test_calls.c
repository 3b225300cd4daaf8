// The shared library through its public header.
#include <pwlsynth.h>

#include "chip/script.h"
#include "realtime_watch.h"
#include "support/scratch.h"
#include "support/take.h"
#include "support/test.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FRAMES = 4800, SAMPLES = 5001 };

// Plays the start of one of the chip's random vectors, and compares it with the plain model.
static void check_chip(const ChipModel *model) {
    char pattern[128];
    snprintf(pattern, sizeof pattern, "tests/chip/vectors/%s/*random*.regs", model->name);
    glob_t found;
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    Error error;
    Script script;
    assert_true(script_load(&script, found.gl_pathv[0], &error));
    globfree(&found);

    PwlsynthChip *chip = pwlsynth_chip_create(model->name, NULL);
    PwlsynthChip *copy = pwlsynth_chip_create(model->name, NULL);
    void *plain = calloc(1, model->state_size);
    static int16_t left[SAMPLES + CHIP_RENDER_SLACK], right[SAMPLES + CHIP_RENDER_SLACK];
    static int16_t levels[2 * SAMPLES], copied_levels[2 * SAMPLES];
    assert_int_equal(pwlsynth_chip_rate_hz(chip), model->rate_hz);

    realtime_watch_begin();
    pwlsynth_chip_render(chip, levels, 77);
    pwlsynth_chip_reset(chip);
    model->reset(plain);
    for (size_t index = 0; index < script.write_count; index++) {
        const RegisterWrite *write = &script.writes[index];
        pwlsynth_chip_write(chip, write->address, write->value);
        model->write(plain, write->address, write->value);
        assert_int_equal(pwlsynth_chip_read(chip, write->address),
                         model->peek(plain, write->address));
    }
    assert_true(pwlsynth_chip_copy(copy, chip));
    pwlsynth_chip_render(chip, levels, SAMPLES);
    pwlsynth_chip_render(copy, copied_levels, SAMPLES);
    assert_int_equal(realtime_watch_end(), 0);

    model->render_reference(plain, left, right, SAMPLES);
    bool moves = false;
    for (size_t sample = 0; sample < SAMPLES; sample++) {
        assert_int_equal(levels[2 * sample], left[sample]);
        assert_int_equal(levels[2 * sample + 1], right[sample]);
        moves |= left[sample] != left[0];
    }
    assert_true(moves);
    assert_memory_equal(levels, copied_levels, sizeof levels);
    free(plain);
    pwlsynth_chip_free(chip);
    pwlsynth_chip_free(copy);
    script_free(&script);
}

static void every_chip_matches_its_plain_model(void **state) {
    (void)state;
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        check_chip(chip_model(kind));
    }
}

static void chips_refuse_what_makes_no_sense(void **state) {
    (void)state;
    PwlsynthError error;
    assert_null(pwlsynth_chip_create("sid", NULL));
    assert_null(pwlsynth_chip_create("sid", &error));
    assert_contains(error.message, "no chip \"sid\"; use one of pwl, tt05, ");
    realtime_watch_begin();
    PwlsynthChip *pwl = pwlsynth_chip_create("pwl", NULL);
    assert_int_equal(realtime_watch_end(), 1); // so the watch does see into the library
    PwlsynthChip *tt05 = pwlsynth_chip_create("tt05", NULL);
    assert_false(pwlsynth_chip_copy(pwl, tt05));
    pwlsynth_chip_free(pwl);
    pwlsynth_chip_free(tt05);
    pwlsynth_chip_free(NULL);
}

// Frees the engine. The bytes are cut inside a message, and use running status.
static void assert_plays_as(PwlsynthEngine *engine, const char *preset) {
    Take *take = take_open((TakeSettings){.preset = preset});
    engine_set_tempo(take->engine, 300);
    const Span expected = take_play(take, "90 3C 64 40 64", (double)FRAMES / 48000);
    static float frames[2 * FRAMES];
    realtime_watch_begin();
    pwlsynth_engine_set_tempo(engine, 300);
    pwlsynth_engine_send(engine, (const uint8_t[]){0x90, 0x3c}, 2);
    pwlsynth_engine_send(engine, (const uint8_t[]){0x64, 0x40, 0x64}, 3);
    pwlsynth_engine_render(engine, frames, FRAMES);
    assert_int_equal(pwlsynth_engine_latency_frames(engine), engine_latency_frames(take->engine));
    assert_int_equal(realtime_watch_end(), 0);
    assert_true(span_peak(expected) > 0.01);
    assert_memory_equal(frames, take->tape.frames, sizeof frames);
    take_close(take);
    pwlsynth_engine_free(engine);
}

static PwlsynthEngine *create(void) {
    return pwlsynth_engine_create(48000, 32, NULL);
}

static void presets_come_by_name_by_path_and_as_text(void **state) {
    (void)state;
    assert_plays_as(create(), NULL);

    PwlsynthEngine *engine = create();
    assert_true(pwlsynth_engine_select_preset(engine, PWLSYNTH_ALL_CHANNELS, "init-mono", NULL));
    pwlsynth_engine_send(engine, (const uint8_t[]){0xc0, 40}, 2);
    assert_plays_as(engine, "init-mono");

    const char *arpeggio = "{\"arpeggio\": {\"pattern\": \"up\"}}";
    engine = create();
    assert_true(pwlsynth_engine_parse_preset(engine, 0, arpeggio, NULL));
    assert_true(pwlsynth_engine_parse_preset(engine, 1, "{}", NULL));
    assert_plays_as(engine, arpeggio);

    engine = create();
    assert_true(pwlsynth_engine_select_preset(engine, 0, scratch_write("a.json", "{}").text, NULL));
    const ScratchPath edited = scratch_write("a.json", arpeggio);
    assert_true(pwlsynth_engine_select_preset(engine, 0, edited.text, NULL));
    assert_plays_as(engine, arpeggio);
}

static void effects_are_off_until_asked_for(void **state) {
    (void)state;
    for (int is_asked = 0; is_asked < 2; is_asked++) {
        PwlsynthEngine *engine = create();
        assert_true(pwlsynth_engine_select_preset(engine, 0, "sunrise-keys", NULL));
        static float frames[2 * FRAMES];
        realtime_watch_begin();
        if (is_asked) {
            pwlsynth_engine_set_effects(engine, true);
        }
        pwlsynth_engine_send(engine, (const uint8_t[]){0x90, 0x3c, 0x64}, 3);
        pwlsynth_engine_render(engine, frames, FRAMES);
        assert_int_equal(realtime_watch_end(), 0);
        Take *take = take_open((TakeSettings){"sunrise-keys", .has_effects = is_asked});
        take_play(take, "90 3C 64", (double)FRAMES / 48000);
        assert_memory_equal(frames, take->tape.frames, sizeof frames);
        take_close(take);
        pwlsynth_engine_free(engine);
    }
}

static void a_note_outlives_the_choice_of_its_preset(void **state) {
    (void)state;
    static float frames[2][2 * FRAMES];
    for (int changes = 0; changes < 2; changes++) {
        PwlsynthEngine *engine = create();
        assert_true(pwlsynth_engine_parse_preset(engine, 0, "{}", NULL));
        pwlsynth_engine_send(engine, (const uint8_t[]){0x90, 60, 100}, 3);
        pwlsynth_engine_render(engine, frames[changes], FRAMES);
        for (int change = 0; change < 3 * changes; change++) {
            assert_true(
                pwlsynth_engine_parse_preset(engine, 0, "{\"mix\": {\"gain_db\": 9}}", NULL));
        }
        pwlsynth_engine_render(engine, frames[changes], FRAMES);
        pwlsynth_engine_free(engine);
    }
    assert_memory_equal(frames[0], frames[1], sizeof frames[0]);
}

static void failures_are_explained_and_change_nothing(void **state) {
    (void)state;
    PwlsynthError error;
    assert_null(pwlsynth_engine_create(100, 32, &error));
    assert_contains(error.message, "100 Hz");
    assert_null(pwlsynth_engine_create(48000, 0, &error));
    assert_contains(error.message, "0 voices");
    PwlsynthEngine *engine = create();
    assert_false(pwlsynth_engine_select_preset(engine, 0, "init-mon", &error));
    assert_contains(error.message, "did you mean \"init-mono\"");
    assert_false(pwlsynth_engine_select_preset(engine, 0, "/nonexistent.json", NULL));
    assert_false(pwlsynth_engine_parse_preset(engine, 16, "{}", &error));
    assert_contains(error.message, "no channel 16");
    assert_false(pwlsynth_engine_parse_preset(engine, 0, "{\n\"mix\": 1}", &error));
    assert_contains(error.message, "preset:2: mix");
    assert_plays_as(engine, NULL);
    assert_string_equal(pwlsynth_version(), PWLSYNTH_VERSION);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_chip_matches_its_plain_model),
        cmocka_unit_test(chips_refuse_what_makes_no_sense),
        cmocka_unit_test(presets_come_by_name_by_path_and_as_text),
        cmocka_unit_test(effects_are_off_until_asked_for),
        cmocka_unit_test(a_note_outlives_the_choice_of_its_preset),
        cmocka_unit_test(failures_are_explained_and_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
