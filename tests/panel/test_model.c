// The parts of the panel that need neither a window nor a standalone.
#include "support/test.h"

#include "base/file.h"
#include "base/numbers.h"
#include "panel/model/analysis.h"
#include "panel/model/caption.h"
#include "panel/model/filter.h"
#include "panel/model/history.h"
#include "panel/model/typing.h"
#include "support/scratch.h"

#include <linux/input-event-codes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int *number(int value) {
    int *state = shared_create(sizeof *state, NULL);
    *state = value;
    return state;
}

static int present(const History *history) {
    return *(const int *)history_present(history);
}

static void a_gesture_undoes_as_one_step(void **state) {
    (void)state;
    History history = {0};
    history_restart(&history, number(0));
    history_add(&history, number(1));
    history_add(&history, number(2));
    history_end_gesture(&history);
    history_add(&history, number(3));
    assert_true(history_step(&history, -1));
    assert_int_equal(present(&history), 2);
    assert_true(history_is_unsaved(&history));
    assert_true(history_step(&history, -1));
    assert_false(history_is_unsaved(&history));
    assert_false(history_step(&history, -1));
    assert_true(history_step(&history, 1));
    history_add(&history, number(4));
    assert_false(history_can_step(&history, 1));
    history_restart(&history, NULL);
}

static void a_long_history_drops_its_oldest_and_stays_unsaved(void **state) {
    (void)state;
    History history = {0};
    history_restart(&history, number(0));
    for (int value = 1; value <= 2 * HISTORY_MAX_STATES; value++) {
        history_add(&history, number(value));
        history_end_gesture(&history);
    }
    while (history_step(&history, -1)) {
        assert_true(history_is_unsaved(&history));
    }
    assert_int_equal(present(&history), HISTORY_MAX_STATES + 1);
    history_restart(&history, NULL);
}

static void note_key(void *log, int key, bool is_down) {
    sprintf((char *)log + strlen(log), "%c%d", is_down ? '+' : '-', key);
}

static void typed_keys_end_the_notes_that_they_began(void **state) {
    (void)state;
    char log[256] = "";
    Typing typing = {.play = note_key, .context = log, .octave = 3};
    assert_true(typing_press(&typing, KEY_Z));
    assert_true(typing_press(&typing, KEY_Z)); // repeats
    typing_press(&typing, KEY_EQUAL);
    typing_press(&typing, KEY_EQUAL);
    typing_release(&typing, KEY_Z);
    assert_string_equal(log, "+48-48");
    assert_int_equal(typing.octave, 4);

    // Both of these are C5.
    typing_press(&typing, KEY_Q);
    typing_press(&typing, KEY_COMMA);
    typing_release(&typing, KEY_Q);
    typing_press(&typing, KEY_P);
    assert_string_equal(log, "+48-48+72+88");
    typing_release_all(&typing);
    typing_release(&typing, KEY_P);
    assert_string_equal(log, "+48-48+72+88-88-72");
    assert_false(typing_press(&typing, KEY_A));
    assert_false(typing_press(&typing, (unsigned)-8));
}

static void every_value_that_is_shown_can_be_typed_back(void **state) {
    (void)state;
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        for (size_t index = 0; index < parameter_count(chip); index++) {
            const Parameter *parameter = parameter_at(chip, index);
            for (int step = 0; step <= 20; step++) {
                const float value = parameter_from_position(parameter, (float)step / 20);
                const Caption caption = caption_for_value(parameter, value);
                float typed = NAN;
                assert_true(caption_read_value(parameter, caption.text, &typed));
                assert_near(typed, value, 0.0051 * fmaxf(1, fabsf(value)));
            }
        }
    }
}

static void typed_values_take_units_and_refuse_nonsense(void **state) {
    (void)state;
    const Parameter *attack = &common_parameters[LEVEL_ENVELOPE + ENVELOPE_ATTACK];
    float value = 0;
    assert_true(caption_read_value(attack, " 1,5 S", &value));
    assert_near(value, 1500, 0);
    assert_true(caption_read_value(attack, "1e9", &value));
    assert_near(value, attack->maximum, 0);
    const char *const nonsense[] = {"", "ms", "5 Hz", "nan", "inf", "1.2.3"};
    for (size_t index = 0; index < COUNT_OF(nonsense); index++) {
        assert_false(caption_read_value(attack, nonsense[index], &value));
    }
    const Caption name = caption_for_parameter(&common_parameters[LFO_1 + LFO_RATE]);
    assert_string_equal(name.text, "LFO 1: Rate");
    const Caption cut = caption_shorten("ab\u00e5", 4);
    assert_string_equal(cut.text, "ab");
}

enum { RATE_HZ = 48000, FRAME_COUNT = SPECTRUM_FRAMES };

static void a_sine_shows_at_its_frequency_and_level(void **state) {
    (void)state;
    enum { BAND_COUNT = 300 };
    static float frames[2 * FRAME_COUNT];
    for (int frequency_hz = 110; frequency_hz < 20000; frequency_hz *= 3) {
        for (size_t frame = 0; frame < FRAME_COUNT; frame++) {
            frames[2 * frame] = frames[2 * frame + 1] =
                (float)(0.1 * sin(2 * M_PI * frequency_hz * (double)frame / RATE_HZ));
        }
        float levels_db[BAND_COUNT];
        analysis_spectrum(frames, RATE_HZ, levels_db, BAND_COUNT);
        int loudest = 0;
        for (int band = 0; band < BAND_COUNT; band++) {
            loudest = levels_db[band] > levels_db[loudest] ? band : loudest;
        }
        assert_near(loudest, analysis_spectrum_position((float)frequency_hz) * (BAND_COUNT - 1), 3);
        assert_between(levels_db[loudest], -21.5, -19.9);
    }
}

// Its third harmonic is the stronger, so it rises through zero three times in a cycle.
static void a_bright_tone_stands_still_on_the_scope(void **state) {
    (void)state;
    enum { POINT_COUNT = 1024 };
    static float frames[2 * FRAME_COUNT];
    float pictures[2][POINT_COUNT];
    for (int start = 0; start < 400; start += 37) {
        for (size_t frame = 0; frame < FRAME_COUNT; frame++) {
            const double angle = 2 * M_PI * 130.8 * (double)(frame + start) / RATE_HZ;
            frames[2 * frame] = frames[2 * frame + 1] =
                (float)(0.2 * sin(angle) + 0.3 * sin(3 * angle));
        }
        analysis_steady_stretch(frames, FRAME_COUNT, pictures[start > 0], POINT_COUNT);
        for (size_t point = 0; start > 0 && point < POINT_COUNT; point++) {
            assert_near(pictures[1][point], pictures[0][point], 0.03);
        }
    }
}

static void preferences_come_back_and_a_broken_file_is_spared(void **state) {
    (void)state;
    static Preferences preferences;
    Error error;
    const ScratchPath path = scratch_path("config/panel.json");
    assert_true(preferences_load(&preferences, path.text, &error));
    assert_true(preferences.auditions);
    preferences.auditions = false;
    preferences_toggle_favourite(&preferences, "one");
    preferences_toggle_favourite(&preferences, "two");
    preferences_toggle_favourite(&preferences, "ONE");
    assert_true(preferences_save(&preferences, &error));
    assert_true(preferences_load(&preferences, path.text, &error));
    assert_false(preferences.auditions);
    assert_false(preferences_is_favourite(&preferences, "one"));
    assert_true(preferences_is_favourite(&preferences, "two"));

    const char *broken = "{\"favourites\": [\"two\",\n 3]}";
    scratch_write("config/panel.json", broken);
    assert_false(preferences_load(&preferences, path.text, &error));
    assert_contains(error.message, "panel.json:2");
    assert_true(preferences_save(&preferences, &error));
    Bytes bytes;
    assert_true(file_read(path.text, 1000, &bytes, &error));
    assert_string_equal((char *)bytes.data, broken);
    free(bytes.data);
}

static void a_search_needs_all_of_its_words(void **state) {
    (void)state;
    static Preferences preferences;
    const Preset preset = {
        .name = "glass", .description = "Thin and Cold.", .category = CATEGORY_PAD};
    Filter filter = {" cold PAD gla", FILTER_ANY, FILTER_ANY, false};
    assert_true(filter_passes(&filter, &preferences, &preset));
    filter.search = "cold bass";
    assert_false(filter_passes(&filter, &preferences, &preset));
    filter = (Filter){"", CHIP_KIND_pwl, CATEGORY_PAD, true};
    assert_false(filter_passes(&filter, &preferences, &preset));
    preferences_toggle_favourite(&preferences, "glass");
    assert_true(filter_passes(&filter, &preferences, &preset));
    filter.category = CATEGORY_BASS;
    assert_false(filter_passes(&filter, &preferences, &preset));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gesture_undoes_as_one_step),
        cmocka_unit_test(a_long_history_drops_its_oldest_and_stays_unsaved),
        cmocka_unit_test(typed_keys_end_the_notes_that_they_began),
        cmocka_unit_test(every_value_that_is_shown_can_be_typed_back),
        cmocka_unit_test(typed_values_take_units_and_refuse_nonsense),
        cmocka_unit_test(a_sine_shows_at_its_frequency_and_level),
        cmocka_unit_test(a_bright_tone_stands_still_on_the_scope),
        cmocka_unit_test(preferences_come_back_and_a_broken_file_is_spared),
        cmocka_unit_test(a_search_needs_all_of_its_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
