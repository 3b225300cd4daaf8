// Reading and saving presets, and what is said of their mistakes.
#include "support/test.h"

#include "base/numbers.h"
#include "formats/layout.h"
#include "formats/preset_json.h"
#include "preset/tables/pwl.h"
#include "support/preset_check.h"
#include "support/scratch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void assert_refused(const char *text, const char *message) {
    Error error;
    assert_null(preset_parse(text, "a.json", &error));
    assert_contains(error.message, message);
}

// clang-format off
static void reads_every_kind_of_value_in_any_case(void **state) {
    (void)state;
    Preset *preset = parse_good_preset(JSON({
        "$schema": "x", "Name": "Solo", "CHIP": "PWL", "category": "Lead", "program": 128,
        "Wave": {"Type": "ORION", "rise_octaves": 15.9375, "four_bit": true},
        "lfo1": {"rate_hz": 0.01, "sync": "1/8T"}, "orion": {"mask": 15.0},
        "pitch_sequence": {"STEPS": [0, -4.5, 96]},
        "modulation": [{"source": "CC74", "via": "Wheel", "target": "WAVE.Rise_octaves",
                        "amount": -2}]}));
    const Sound *sound = &preset->sound;
    assert_string_equal(preset->name, "Solo");
    assert_int_equal(preset->category, CATEGORY_LEAD);
    assert_int_equal(preset->program, 128);
    assert_int_equal(sound_choice(sound, PWL_WAVE), WAVE_ORION);
    assert_int_equal(sound_choice(sound, PWL_FOUR_BIT), 1);
    assert_int_equal(sound_choice(sound, PWL_ORION_MASK), 15);
    assert_near(sound->values[PWL_RISE], 15.9375, 0);
    assert_near(note_length_beats(sound_choice(sound, LFO_1 + LFO_SYNC)), 1.0 / 3, 1e-6);
    assert_int_equal(sound->sequences[TARGET_PITCH].step_count, 3);
    assert_near(sound->sequences[TARGET_PITCH].steps[1], -4.5, 0);
    assert_int_equal(sound->route_count, 1);
    assert_int_equal(sound->routes[0].source, 74);
    assert_int_equal(sound->routes[0].via, 1);
    assert_int_equal(sound->routes[0].target, PWL_RISE);
    assert_near(sound->routes[0].amount, -2, 0);
    shared_release(preset);
}

static void sorts_a_kit_by_key(void **state) {
    (void)state;
    Preset *kit = parse_good_preset(JSON({"mix": {"gain_db": -3}, "kit": [
        {"key": "F#2", "name": "hat", "note": 99.5, "choke": 2, "wave": {"type": "noise"}},
        {"key": 36, "note": "bb1"}, {"key": "c-1"}]}));
    assert_int_equal(kit->category, CATEGORY_KIT);
    assert_near(kit->sound.values[MIX_GAIN], -3, 0);
    assert_int_equal(kit->drum_count, 3);
    assert_int_equal(kit->drums[0].key, 0);
    assert_near(kit->drums[0].note, 60, 0);
    assert_near(kit->drums[1].note, 34, 0);
    assert_ptr_equal(preset_drum(kit, 42), &kit->drums[2]);
    assert_near(kit->drums[2].note, 99.5, 0);
    assert_int_equal(kit->drums[2].choke_group, 2);
    assert_int_equal(sound_choice(&kit->drums[2].sound, PWL_WAVE), WAVE_NOISE);
    shared_release(kit);
}

static const char *const mistakes[][2] = {
    {"{\n\"play\": {\n\"mode\":\n\"legatto\"}}",
     "a.json:3: play.mode: unknown value \"legatto\"; did you mean \"legato\"? "
     "Allowed: poly, mono, legato"},
    {"{\"pitch_sequence\": {\"steps\": [0,\n/* \n */ 97]}}",
     "a.json:3: pitch_sequence.steps: must be a number from -96 to 96, not 97"},
    {"{\"wave\": {\n\"type\": \"sample\"}}", "a.json:2: wave.type: this wave needs a sample"},
    {"{\"kit\": [{\"key\": 36},\n{\"key\": \"C2\"}]}", "a.json:2: kit.key: an earlier drum"},
    {JSON({"level_envelope": {"attack": 1}}), "did you mean \"attack_ms\"?"},
    {JSON({"wav": {}}), "unknown key \"wav\"; did you mean \"wave\"?"},
    {JSON({"flanger": {}}), "; allowed: format, name, chip,"},
    {JSON({"Glide_ms": 1}), "unknown key here; did you mean \"play\": {\"glide_ms\": ...}?"},
    {JSON({"lfo2.rate_hz": 1}), "did you mean \"lfo2\": {\"rate_hz\": ...}?"},
    {JSON({"chip": "pwm"}), "did you mean \"pwl\"?"},
    {JSON({"category": 3}), "category: must be one of showpiece, basic, lead,"},
    {JSON({"format": 7, "hologram": 1}), "7 is newer than format 1"},
    {JSON({"mix": 3}), "mix: must be an object in { } with any of the keys gain_db, pan_percent"},
    {JSON({"mix": {"gain_db": 1e999}}), "not a number this large"},
    {JSON({"mix": {"gain_db": "3"}}), " without quotes, not \"3\""},
    {JSON({"mix": {"gain_db": null}}), "not null"},
    {JSON({"orion": {"mask": 1.5}}), "a whole number from 0 to 255, not 1.5"},
    {JSON({"program": 1e30}), "a whole number from 1 to 256"},
    {JSON({"play": {"one_shot": 1}}), "must be true or false"},
    {JSON({"name": "a\nb"}), "name: must be one line"},
    {JSON({"name": "0123456789012345678901234567890123456789012345678901234567890123"}),
     "64 bytes long; shorten it to 63"},
    {JSON({"modulation": {}}), "must be a list in [ ] of 0 to 16 entries"},
    {JSON({"modulation": [{"source": "key", "amount": 1}]}), "the key \"target\" is missing"},
    {JSON({"modulation": [{"source": "velo", "target": "mix.gain_db", "amount": 1}]}),
     "did you mean \"velocity\"?"},
    {JSON({"modulation": [{"source": "cc120", "target": "mix.gain_db", "amount": 1}]}),
     "cc0 ... cc119"},
    {JSON({"modulation": [{"source": "none", "target": "mix.gain_db", "amount": 1}]}),
     "unknown value \"none\""},
    {JSON({"modulation": [{"source": "key", "target": "pan", "amount": 1}]}),
     "did you mean \"mix.pan_percent\"?"},
    {JSON({"modulation": [{"source": "key", "target": "play.mode", "amount": 1}]}),
     "only a continuous parameter"},
    {JSON({"modulation": [{"source": "key", "target": "lfo1.rate_hz", "amount": 17}]}),
     "modulation.amount: must be a number from -16 to 16"},
    {JSON({"kit": []}), "of 1 to 128 entries"},
    {JSON({"kit": [{}]}), "the key \"key\" is missing"},
    {JSON({"kit": [{"key": "G#9"}]}), "a note from \"C-1\" to \"G9\""},
    {JSON({"kit": [{"key": 1}], "wave": {}}), "wave: a whole kit has only \"mix\""},
    {JSON({"patch": ["x"]}), "unknown key \"patch\""},
    {JSON({"scenes": []}), "this file is a set"},
    {JSON({"sample": {"data": "AA"}}), "the key \"rate_hz\" is missing"},
    {JSON({"sample": {"data": "A=", "rate_hz": 8000}}), "sample.data: character 2 is none of"},
    {JSON({"sample": {"data": "", "rate_hz": 8000}}), "holds no sound"},
    {JSON({"sample": {"data": "A", "rate_hz": 44100}}), "from 1000 to 32000"},
    {JSON({"sample": {"data": "A", "file": "a.wav"}}), "not both"},
};
// clang-format on

static void explains_each_mistake(void **state) {
    (void)state;
    for (size_t index = 0; index < COUNT_OF(mistakes); index++) {
        assert_refused(mistakes[index][0], mistakes[index][1]);
    }
}

static void blames_the_line_of_a_patch(void **state) {
    (void)state;
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        char text[128];
        snprintf(text, sizeof text, "{\"chip\": \"%s\", \"patch\": [\n\"\",\n\n\"?!\",\n\"\"]}",
                 chip_parameters(chip)->name);
        assert_refused(text, chip_parameters(chip)->compile_patch != NULL
                                 ? "a.json:4: patch: "
                                 : "a.json:1: patch: unknown key");
    }
}

static void an_empty_preset_is_named_after_its_file(void **state) {
    (void)state;
    Error error;
    Preset *preset = preset_load(scratch_write("my.v2 \xff.JSON", "{}").text, &error);
    assert_non_null(preset);
    char *text = preset_print(preset);
    assert_string_equal(text, "{\n  \"format\": 1,\n  \"name\": \"my.v2 ?\",\n"
                              "  \"chip\": \"pwl\",\n  \"category\": \"basic\"\n}\n");
    free(text);
    shared_release(preset);
}

static void saves_only_what_will_load(void **state) {
    (void)state;
    const ScratchPath path = scratch_path("saved.json");
    Error error;
    Preset *preset = parse_good_preset("{\"play\": {\"glide_ms\": 0.1}}");
    assert_true(preset_save(preset, path.text, &error));

    preset->sound.values[PWL_WAVE] = WAVE_SAMPLE;
    assert_false(preset_save(preset, path.text, &error));
    assert_contains(error.message, "needs a sample");

    preset->sound.values[PWL_WAVE] = WAVE_LINEAR;
    Preset *loaded = preset_load(path.text, &error);
    assert_non_null(loaded);
    assert_presets_equal(loaded, preset);
    shared_release(loaded);
    shared_release(preset);
}

static void assert_fits_the_format(ChipKind chip, size_t number) {
    static const char *const fixed_keys[] = {
        "format", "name", "chip",   "category", "description", "program",   "kit",
        "key",    "note", "scenes", "choke",    "patch",       "modulation"};
    static const char *const keys_of_groups[] = {"steps", "file", "data"};
    const Parameter *parameter = parameter_at(chip, number);
    size_t found = 0;
    assert_true(parameter_find(chip, parameter_name(parameter).text, &found));
    assert_int_equal(found, number);
    assert_true(parameter->minimum < parameter->maximum);
    assert_near(parameter_constrain(parameter, parameter->initial), parameter->initial, 0);
    assert_null(strchr(parameter->help, '|')); // it would split a row of the reference page
    for (size_t index = 0; index < COUNT_OF(fixed_keys); index++) {
        assert_string_not_equal(parameter->group, fixed_keys[index]);
    }
    if (layout_sample_in(chip, parameter->group) ||
        layout_sequence_in(parameter->group) != TARGET_COUNT) {
        for (size_t index = 0; index < COUNT_OF(keys_of_groups); index++) {
            assert_string_not_equal(parameter->key, keys_of_groups[index]);
        }
    }
}

static void every_table_fits_the_format(void **state) {
    (void)state;
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        assert_true(parameter_count(chip) <= PARAMETER_MAX_COUNT);
        for (size_t number = 0; number < parameter_count(chip); number++) {
            assert_fits_the_format(chip, number);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_every_kind_of_value_in_any_case),
        cmocka_unit_test(sorts_a_kit_by_key),
        cmocka_unit_test(explains_each_mistake),
        cmocka_unit_test(blames_the_line_of_a_patch),
        cmocka_unit_test(an_empty_preset_is_named_after_its_file),
        cmocka_unit_test(saves_only_what_will_load),
        cmocka_unit_test(every_table_fits_the_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
