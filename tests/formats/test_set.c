// Reading and saving sets.
#include "support/test.h"

#include "base/numbers.h"
#include "base/text.h"
#include "formats/key_name.h"
#include "formats/set_json.h"
#include "support/preset_check.h"
#include "support/scratch.h"

#include <stdio.h>
#include <stdlib.h>

static PresetIndex *preset_index;
static Error error;
static Set set;

static void every_key_has_a_name(void **state) {
    (void)state;
    assert_string_equal(key_name(61).text, "C#4");
    int key = 0;
    for (int number = 0; number < 128; number++) {
        assert_true(key_name_parse(key_name(number).text, &key));
        assert_int_equal(key, number);
    }
    static const char *const same[] = {"A#3", "bb3", "BB3", "B\u266d3", "a\u266f3"};
    for (size_t index = 0; index < COUNT_OF(same); index++) {
        assert_true(key_name_parse(same[index], &key));
        assert_int_equal(key, 58);
    }
    static const char *const wrong[] = {"", "C", "H3", "C10", "Cb-1", "G#9", "C4 ", "C-2", "60"};
    for (size_t index = 0; index < COUNT_OF(wrong); index++) {
        assert_false(key_name_parse(wrong[index], &key));
    }
}

// clang-format off
static const char example[] = JSON({
    "control_channel": 16, "NEXT": {"controller": 67}, "previous": {"key": "A0"},
    "scenes": [
        {"parts": [{"preset": "INIT", "channel": "Any", "low_velocity": 0}]},
        {"name": "Split", "program": 10, "key": 108, "parts": [
            {"preset": "init-mono", "channel": 2, "low_key": 28, "high_key": "B3",
             "low_velocity": 20, "high_velocity": 90, "transpose_semitones": -12,
             "level_db": -4.5, "pan_percent": 30, "chorus_percent": 10, "delay_percent": -20,
             "reverb_percent": 40},
            {"preset": "sounds/own.json"}]}]});

#define PART(...) JSON({"scenes": [{"parts": [{"preset": "init", __VA_ARGS__}]}]})
#define ANY_PARTS "\"parts\": [{\"preset\": \"init\"}]"

static const char *const mistakes[][2] = {
    {"{}", "s.json:1: the key \"scenes\" is missing"},
    {JSON({"chip": "pwl"}), "this file is a preset"},
    {JSON({"format": 2}), "2 is newer than format 1"},
    {JSON({"scens": []}), "did you mean \"scenes\"?"},
    {JSON({"scenes": []}), "of 1 to 128 entries"},
    {JSON({"scenes": [{"parts": []}]}), "scenes.parts: must be a list in [ ] of 1 to 16"},
    {JSON({"scenes": [{"parts": [{}]}]}), "the key \"preset\" is missing"},
    {"{\"scenes\": [{\"parts\": [\n{\"preset\": \"init-mon\"}]}]}",
     "s.json:2: scenes.parts.preset: no preset is named \"init-mon\"; did you mean \"init-mono\""},
    {JSON({"scenes": [{"parts": [{"preset": "gone.json"}]}]}), "preset: gone.json: cannot read"},
    {PART("transpose": 1), "did you mean \"transpose_semitones\"?"},
    {PART("channel": 0), "must be a channel from 1 to 16, or \"any\", not 0"},
    {PART("low_key": 128), "low_key: must be a key from 0 to 127"},
    {PART("low_key": "C4", "high_key": 59), "no lower than low_key, which is 60 (C4), not 59"},
    {PART("low_velocity": 80, "high_velocity": 70), "from 80 to 127, not 70"},
    {"{\"scenes\": [{\"program\": 2," ANY_PARTS "},\n{" ANY_PARTS "}]}",
     "s.json:2: scenes: program 2 already picks \"init\""},
    {"{\"scenes\": [{\"key\": 0," ANY_PARTS "}, {\"key\": \"C-1\"," ANY_PARTS "}]}",
     "this key already picks"},
    {"{\"next\": {\"key\": 5}, \"scenes\": [{\"key\": 5," ANY_PARTS "}]}", "already steps"},
    {JSON({"next": {"controller": 4}, "previous": {"controller": 4}, "scenes": []}),
     "previous: \"next\" has the same"},
};
// clang-format on

static void load_example(const char *folder) {
    char name[64];
    snprintf(name, sizeof name, "%s/sounds/own.json", folder);
    scratch_write(name, "{}");
    snprintf(name, sizeof name, "%s/friday.json", folder);
    if (!load_set_into(&set, scratch_write(name, example).text, preset_index, &error)) {
        fail_msg("%s", error.message);
    }
}

// Up to the padding at its end.
static void assert_same_part(const PartSettings *part, const PartSettings *expected) {
    assert_memory_equal(part, expected,
                        offsetof(PartSettings, send_percents) + sizeof part->send_percents);
}

static void reads_scenes_and_parts(void **state) {
    (void)state;
    load_example("read");
    assert_string_equal(set.name, "friday");
    assert_int_equal(set.control_channel, 15);
    assert_memory_equal(&set.next, (&(SceneSwitch){67, SET_UNUSED}), sizeof(SceneSwitch));
    assert_memory_equal(&set.previous, (&(SceneSwitch){SET_UNUSED, 21}), sizeof(SceneSwitch));
    assert_int_equal(set.scene_count, 2);

    const PartSettings whole = part_of_preset(preset_index_find(preset_index, "init", &error));
    assert_string_equal(set.scenes[0].name, "init");
    assert_int_equal(set.scenes[0].program, 0);
    assert_int_equal(set.scenes[0].key, SET_UNUSED);
    assert_same_part(&set.scenes[0].parts[0], &whole);

    const PartSettings low = {preset_index_find(preset_index, "init-mono", &error),
                              1,
                              28,
                              59,
                              20,
                              90,
                              -12,
                              -4.5F,
                              30,
                              {10, -20, 40},
                              false,
                              false};
    assert_int_equal(set.scenes[1].program, 9);
    assert_int_equal(set.scenes[1].key, 108);
    assert_int_equal(set.scenes[1].part_count, 2);
    assert_same_part(&set.scenes[1].parts[0], &low);
    assert_string_equal(set.scenes[1].parts[1].preset->name, "own");
}

static void explains_each_mistake_and_keeps_the_old_set(void **state) {
    (void)state;
    load_example("kept");
    for (size_t index = 0; index < COUNT_OF(mistakes); index++) {
        assert_false(parse_set_into(&set, mistakes[index][0], "s.json", preset_index, &error));
        assert_contains(error.message, mistakes[index][1]);
        assert_string_equal(set.scenes[1].name, "Split");
    }
}

static void assert_saved_with(const char *name, const char *part) {
    const ScratchPath path = scratch_path(name);
    assert_true(set_save(&set, path.text, preset_index, &error));
    char *text = text_read(path.text, 10000, &error);
    assert_contains(text, "[{\n          \"preset\": \"init\"\n        }]");
    assert_contains(text, part);
    free(text);
}

static void a_saved_set_moves_with_its_folder(void **state) {
    (void)state;
    load_example("gig");
    assert_saved_with("gig/again.json", "\"./sounds/own.json\"");
    assert_saved_with("gi/again.json", "/gig/sounds/own.json\"");
}

static void count_warning(void *count, const Error *warning) {
    assert_contains(warning->message, "a part is muted: ");
    ++*(int *)count;
}

static void missing_presets_keep_their_places_through_a_save(void **state) {
    (void)state;
    scratch_write("gaps/broken.json", "{");
    const ScratchPath path = scratch_write(
        "gaps/set.json", JSON({
            "scenes" : [ {
                "notes" : "One line",
                "parts" : [
                    {"preset" : "init"}, {"preset" : "Gone"}, {"preset" : "./sounds/gone.json"},
                    {"preset" : "broken.json"}
                ]
            } ]
        }));
    assert_null(set_load(path.text, &(PresetFinder){.preset_index = preset_index}, &error));
    for (int round = 0; round < 2; round++) {
        int count = 0;
        const Set *loaded =
            set_load(path.text, &(PresetFinder){preset_index, count_warning, &count}, &error);
        assert_int_equal(count, 3);
        assert_string_equal(loaded->scenes[0].notes, "One line");
        for (size_t part = 0; part < 4; part++) {
            assert_int_equal(scene_plays_part(loaded->scenes, part), part == 0);
        }
        assert_true(set_save(loaded, path.text, preset_index, &error));
        shared_release(loaded);
    }
    char *text = text_read(path.text, 10000, &error);
    assert_contains(text, "\"Gone\"");
    assert_contains(text, "\"./sounds/gone.json\"");
    assert_contains(text, "\"./broken.json\"");
    free(text);
    assert_null(preset_index_by_name(preset_index, "Gone"));
}

static void saves_only_what_will_load(void **state) {
    (void)state;
    load_example("clash");
    const ScratchPath path = scratch_path("clash/friday.json");
    set.scenes[1].program = set.scenes[0].program;
    assert_false(set_save(&set, path.text, preset_index, &error));
    assert_contains(error.message, "program 1 already picks");
    assert_true(load_set_into(&set, path.text, preset_index, &error));
}

static void tells_a_set_from_a_preset(void **state) {
    (void)state;
    assert_true(set_recognise(example));
    assert_true(set_recognise("{\"format\": 9, \"SCENES\": 1}"));
    assert_true(set_recognise("{\"scene\": [{\"parts\": []}]}"));
    assert_false(set_recognise("// \"scenes\": []\n{\"name\": \"scenes\", \"kit\": [{}]}"));
}

int main(void) {
    preset_index = preset_index_create(&error);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_has_a_name),
        cmocka_unit_test(reads_scenes_and_parts),
        cmocka_unit_test(explains_each_mistake_and_keeps_the_old_set),
        cmocka_unit_test(a_saved_set_moves_with_its_folder),
        cmocka_unit_test(missing_presets_keep_their_places_through_a_save),
        cmocka_unit_test(saves_only_what_will_load),
        cmocka_unit_test(tells_a_set_from_a_preset),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    preset_index_free(preset_index);
    return failures;
}
