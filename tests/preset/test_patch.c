// FMicrosynth's patch language: what it takes, what it refuses and where it puts the blame.
#include "support/preset_check.h"
#include "support/test.h"

#include "base/numbers.h"
#include "formats/preset_json.h"
#include "preset/patch/assembler.h"
#include "preset/tables/fmicro.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    bool is_good;
    size_t line;
    Error error;
    Patch patch;
} Outcome;

static Outcome assemble(const char *text) {
    Outcome outcome = {0};
    Sound sound;
    sound_init(&sound, CHIP_KIND_fmicro);
    sound.patch_text = strdup(text);
    outcome.is_good = patch_assemble(&sound, &outcome.line, &outcome.error);
    assert_true(outcome.is_good == (sound.patch != NULL));
    if (outcome.is_good) {
        patch_of_sound(&outcome.patch, &sound);
    }
    sound_release(&sound);
    return outcome;
}

static Patch assemble_good(const char *text) {
    const Outcome outcome = assemble(text);
    if (!outcome.is_good) {
        fail_msg("line %zu: %s", outcome.line, outcome.error.message);
    }
    return outcome.patch;
}

static void spelling_does_not_matter(void **state) {
    (void)state;
    const Patch plain =
        assemble_good("phase a 1\nphase b 1.5 * fm.ratio\nsine\nmodulate a 2 fixed\nsine");
    const char *const others[] = {
        "  PHASE A 1 # the carrier\n\n#\n\tphase b FM.Ratio*3/2#x\nSine\nmodulate a +2. "
        "Fixed\nsine\n",
        "let half=.5\nlet r = 3 * half * fm.ratio\nphase x 1\nsaw\nphase y R\nsine\n"
        "modulate x 1 / half fixed\nsine",
    };
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        const Patch other = assemble_good(others[i]);
        assert_memory_equal(&plain, &other, sizeof plain);
    }
}

static void values_keep_their_parameters_and_units(void **state) {
    (void)state;
    const Patch patch = assemble_good("phase a 100 * knobs.ratio_b * fm.ratio Hz\nlowpass 4");
    const PatchValue *frequency = &patch.slots[0].value;
    assert_near(frequency->factor, 100, 0);
    assert_int_equal(frequency->parameters[0], FM_KNOB_RATIO_B);
    assert_int_equal(frequency->parameters[1], FM_RATIO);
    assert_true(frequency->is_hertz);
    assert_int_equal(frequency->brightness, BRIGHTNESS_IGNORED);
    assert_false(patch.slots[1].value.is_hertz);
    assert_int_equal(patch.slots[1].value.brightness, BRIGHTNESS_SCALES);
}

static void mistakes_get_their_line_and_cause(void **state) {
    (void)state;
    static const struct {
        const char *text;
        size_t line;
        const char *cause;
    } cases[] = {
        {"phase a 1\nsien", 1, "unknown instruction \"sien\"; did you mean \"sine\"?"},
        {"jump 3", 0, "unknown instruction \"jump\"; use let, phase"},
        {"# nothing", 0, "makes no sound"},
        {"let a = 1\n\nsine", 2, "\"sine\" has no signal to work on"},
        {"phase", 0, "expected a name for the phase, but the line ends"},
        {"phase 1", 0, "expected a name for the phase, not \"1\""},
        {"phase a.b 1", 0, "\"a.b\" is no name"},
        {"phase a", 0, "expected a frequency ratio, but the line ends"},
        {"phase a 1,5", 0, "\"1,5\" is no number"},
        {"phase a -inf", 0, "not \"-inf\""},
        {"phase a 1 *", 0, "expected a number or a name"},
        {"phase a 1 / 0", 0, "divided by a number other than 0"},
        {"phase a 1 / fm.ratio", 0, "divided by a number other than 0"},
        {"let a = 1e6 * 1e6", 0, "too large"},
        {"phase a -1", 0, "-1 is out of range; a frequency ratio goes from 0 to 1024"},
        {"phase a 50000 Hz", 0, "a frequency in Hz goes from 0 to 48000"},
        {"phase a 1 fixed", 0, "expected the end of the line, not \"fixed\""},
        {"phase a fm.ration", 0, "unknown value \"fm.ration\"; did you mean \"fm.ratio\"?"},
        {"phase a wave.type", 0, "unknown value \"wave.type\""},
        {"phase a fm.ratio * fm.ratio * fm.index", 0, "at most 2 parameters"},
        {"let bright = 2\nphase a brihgt", 1, "did you mean \"bright\"?"},
        {"let a = a", 0, "unknown value \"a\""},
        {"let a 1", 0, "expected \"=\", not \"1\""},
        {"let a = 1\nlet A = 2", 1, "\"A\" has a value already"},
        {"phase a 1\nphase a 2", 1, "\"a\" is in use above"},
        {"phase carrier 1\nmodulate carier 1", 1, "did you mean \"carrier\"?"},
        {"phase a 1\nadd mix 1\nmodulate mix 1", 2, "no phase above is called \"mix\""},
        {"phase a 1\nmodulate a 13", 1, "an index goes from -12 to 12"},
        {"phase a 1\npulse 0.5", 1, "a width in percent goes from 1 to 99"},
        {"phase a 1\nadd mix 2", 1, "a gain goes from -1 to 1"},
        {"phase a 1\nadd a 1", 1, "\"a\" is a phase"},
        {"phase a 1\nadd both 1\ntake bth", 2, "added to \"bth\"; did you mean \"both\"?"},
        {"phase a 1\nadd mix 1\nsine", 1, "nothing takes or reads \"mix\""},
        {"phase a 1\n\ntake silence\nsine", 2, "nothing is added to \"silence\""},
        {"phase aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa 1", 0, "is too long"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Outcome outcome = assemble(cases[i].text);
        assert_contains(outcome.error.message, cases[i].cause);
        assert_false(outcome.is_good);
        assert_int_equal(outcome.line, cases[i].line);
    }
}

// `line` may hold %d, for a count.
static Outcome assemble_repeated(const char *line, int count) {
    char text[4096] = "phase first 1";
    for (int i = 0; i < count; i++) {
        snprintf(text + strlen(text), 32, line, i);
    }
    return assemble(text);
}

static void a_patch_may_fill_the_chip_and_no_more(void **state) {
    (void)state;
    assert_int_equal(assemble_repeated("\nsine", 55).patch.slot_count, PATCH_MAX_SLOTS);
    assert_int_equal(assemble_repeated("\nsine", 70).line, 56);
    assert_contains(assemble_repeated("\nphase p%d 1", 70).error.message, "outgrows the chip");
    assert_contains(assemble_repeated("\nadd s%d 1", 70).error.message, "outgrows the chip");
    assert_contains(assemble_repeated("\nlet v%d = 1", 70).error.message, "at most 64 values");
}

static void a_file_gets_the_line_that_the_instruction_is_on(void **state) {
    (void)state;
    Error error;
    assert_null(preset_parse("{\"chip\": \"fmicro\",\n\"patch\": [\n\"phase a 1\",\n\"sinus\"]}",
                             "mine.json", &error));
    assert_string_equal(
        error.message, "mine.json:4: patch: unknown instruction \"sinus\"; did you mean \"sine\"?");
}

static void a_patch_is_printed_as_it_was_written(void **state) {
    (void)state;
    Preset *preset = parse_good_preset(
        JSON({"chip" : "fmicro", "patch" : [ "phase a 1 # plain", "", "  sine" ]}));
    char *text = preset_print(preset);
    Preset *again = parse_good_preset(text);
    assert_string_equal(again->sound.patch_text, "phase a 1 # plain\n\n  sine");
    assert_memory_equal(again->sound.patch, preset->sound.patch, sizeof(Patch));
    shared_release(again);
    shared_release(preset);
    free(text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spelling_does_not_matter),
        cmocka_unit_test(values_keep_their_parameters_and_units),
        cmocka_unit_test(mistakes_get_their_line_and_cause),
        cmocka_unit_test(a_patch_may_fill_the_chip_and_no_more),
        cmocka_unit_test(a_file_gets_the_line_that_the_instruction_is_on),
        cmocka_unit_test(a_patch_is_printed_as_it_was_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
