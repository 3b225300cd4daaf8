// Holds every factory preset to the rules. Names, chips or categories as arguments pick some.
#include "bank/rules.h"
#include "base/numbers.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

static Survey *surveys[CHIP_KIND_COUNT * CHIP_PROGRAM_COUNT];
static size_t survey_count;

static void every_preset_keeps_every_rule(void **state) {
    (void)state;
    size_t broken_count = 0;
    for (size_t i = 0; i < survey_count; i++) {
        broken_count += rules_report(surveys[i]);
    }
    assert_true(survey_count > 0);
    assert_int_equal(broken_count, 0);
}

static void no_two_are_alike_or_share_a_program(void **state) {
    (void)state;
    size_t pair_count = 0;
    for (size_t i = 0; i < survey_count; i++) {
        for (size_t j = 0; j < i; j++) {
            const Preset *a = surveys[i]->preset;
            const Preset *b = surveys[j]->preset;
            const bool share_program = a->sound.chip == b->sound.chip && a->program == b->program;
            if (share_program || rules_are_alike(surveys[i], surveys[j])) {
                print_message("FAULT: %s and %s %s\n", a->name, b->name,
                              share_program ? "share a program" : "are nearly the same");
                pair_count++;
            }
        }
    }
    assert_int_equal(pair_count, 0);
}

static void the_rules_catch_bad_presets(void **state) {
    (void)state;
    // clang-format off
    static const struct {
        Rule rule;
        const char *preset;
    } cases[] = {
        {RULE_LABELLED, JSON({"category": "lead", "program": 1})},
        {RULE_IN_TUNE, JSON({"pitch": {"tune_cents": 9}})},
        {RULE_IN_TUNE, JSON({"pitch": {"transpose_semitones": 5}, "wave": {"fall_octaves": 8}})},
        {RULE_IN_TUNE, JSON({"pitch": {"key_tracking_percent": 99}})},
        {RULE_IN_TUNE, JSON({"wave": {"type": "noise"}})},
        {RULE_LOUDNESS, JSON({"mix": {"gain_db": -20}})},
        {RULE_HEADROOM, JSON({"mix": {"gain_db": 12}})},
        {RULE_NO_CLICK, JSON({"level_envelope": {"release_ms": 0}})},
        {RULE_ENDS, JSON({"arpeggio": {"pattern": "up", "latch": true}})},
        {RULE_VELOCITY, JSON({"response": {"velocity_db": 0}})},
        {RULE_WHEEL, JSON({"response": {"wheel_cents": 0}})},
        {RULE_BRIGHTNESS, JSON({"response": {"cc74_octaves": 0}})},
        {RULE_BRIGHTNESS, JSON({"response": {"cc74_octaves": -3}})},
        {RULE_FIRST_FIGURE + FIGURE_TAIL_FLOOR, JSON({"category": "pluck",
            "level_envelope": {"decay_ms": 2000, "sustain_percent": 0}})},
        {RULE_FIRST_FIGURE + FIGURE_TAIL_BUZZ, JSON({"category": "pluck",
            "level_envelope": {"decay_ms": 2000, "sustain_percent": 0, "curve": "linear"}})},
        {RULE_FIRST_FIGURE + FIGURE_SOFT_TOUCH, JSON({"category": "keys"})},
        {RULE_FIRST_FIGURE + FIGURE_THUMP, JSON({"category": "lead",
            "wave": {"rise_octaves": 5, "fall_octaves": 5, "width_percent": 15}})},
        {RULE_FIRST_FIGURE + FIGURE_KEYBOARD_RANGE, JSON({"category": "lead", "chip": "tt05",
            "filter": {"cutoff_hz": 400}})},
        {RULE_FIRST_FIGURE + FIGURE_RESTRIKE_RANGE, JSON({"category": "bell", "chip": "fmicro",
            "level_envelope": {"decay_ms": 3000, "sustain_percent": 0, "release_ms": 3000}})},
        {RULE_FIRST_FIGURE + FIGURE_MONO_LOSS, JSON({"category": "pad",
            "copies": {"detune_cents": 6, "spread": "stereo"}})},
    };
    // clang-format on
    Survey *plain = survey_make("init");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Survey *survey = survey_make(cases[i].preset);
        Error error;
        if (rule_holds(cases[i].rule, survey, &error)) {
            fail_msg("not caught: %s", cases[i].preset);
        }
        // A change of level alone makes no new preset.
        assert_true(cases[i].rule != RULE_LOUDNESS || rules_are_alike(survey, plain));
        survey_free(survey);
    }
    survey_free(plain);
}

// A sanitizer is many times slower and changes no sample, so it is given a cross-section.
#ifdef __SANITIZE_ADDRESS__
enum { PRESET_STEP = 7 };
#else
enum { PRESET_STEP = 1 };
#endif

int main(int argc, char **argv) {
    const PresetIndex *preset_index = take_index();
    const size_t step = argc > 1 ? 1 : PRESET_STEP;
    for (size_t i = 0; i < min_size(preset_index_count(preset_index), COUNT_OF(surveys));
         i += step) {
        if (survey_is_wanted(preset_index_at(preset_index, i), argv + 1, argc - 1)) {
            surveys[survey_count++] = survey_make(preset_index_at(preset_index, i)->name);
        }
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_preset_keeps_every_rule),
        cmocka_unit_test(no_two_are_alike_or_share_a_program),
        cmocka_unit_test(the_rules_catch_bad_presets),
    };
    const int failure_count = cmocka_run_group_tests(tests, NULL, NULL);
    for (size_t i = 0; i < survey_count; i++) {
        survey_free(surveys[i]);
    }
    return failure_count;
}
