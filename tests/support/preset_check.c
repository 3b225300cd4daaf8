#include "support/preset_check.h"

#include "support/test.h"

#include "formats/preset_json.h"

Preset *parse_good_preset(const char *text) {
    Error error;
    Preset *preset = preset_parse(text, "test.json", &error);
    if (preset == NULL) {
        fail_msg("%s", error.message);
    }
    return preset;
}

static void assert_floats_equal(const float *a, const float *b, size_t count) {
    for (size_t index = 0; index < count; index++) {
        assert_near(a[index], b[index], 0);
    }
}

static void assert_sounds_equal(const Sound *a, const Sound *b) {
    assert_int_equal(a->chip, b->chip);
    assert_floats_equal(a->values, b->values, parameter_count(a->chip));
    assert_int_equal(a->route_count, b->route_count);
    for (size_t index = 0; index < a->route_count; index++) {
        assert_int_equal(a->routes[index].source, b->routes[index].source);
        assert_int_equal(a->routes[index].via, b->routes[index].via);
        assert_int_equal(a->routes[index].target, b->routes[index].target);
        assert_near(a->routes[index].amount, b->routes[index].amount, 0);
    }
    for (Target target = 0; target < TARGET_COUNT; target++) {
        assert_int_equal(a->sequences[target].step_count, b->sequences[target].step_count);
        assert_floats_equal(a->sequences[target].steps, b->sequences[target].steps,
                            a->sequences[target].step_count);
    }
    assert_int_equal(a->sample.rate_hz, b->sample.rate_hz);
    assert_int_equal(a->sample.frame_count, b->sample.frame_count);
    assert_memory_equal(a->sample.frames, b->sample.frames, a->sample.frame_count);
    assert_string_equal(a->patch_text == NULL ? "none" : a->patch_text,
                        b->patch_text == NULL ? "none" : b->patch_text);
    assert_int_equal(a->patch_size, b->patch_size);
}

void assert_presets_equal(const Preset *a, const Preset *b) {
    assert_string_equal(a->name, b->name);
    assert_string_equal(a->description, b->description);
    assert_int_equal(a->category, b->category);
    assert_int_equal(a->program, b->program);
    assert_sounds_equal(&a->sound, &b->sound);
    assert_int_equal(a->drum_count, b->drum_count);
    for (size_t index = 0; index < a->drum_count; index++) {
        assert_string_equal(a->drums[index].name, b->drums[index].name);
        assert_int_equal(a->drums[index].key, b->drums[index].key);
        assert_near(a->drums[index].note, b->drums[index].note, 0);
        assert_int_equal(a->drums[index].choke_group, b->drums[index].choke_group);
        assert_sounds_equal(&a->drums[index].sound, &b->drums[index].sound);
    }
}

static bool copy_set(Set *draft, const Set *set) {
    if (set != NULL) {
        *draft = *set;
    }
    shared_release(set);
    return set != NULL;
}

bool parse_set_into(Set *set, const char *text, const char *origin, PresetIndex *preset_index,
                    Error *error) {
    return copy_set(set, set_parse(text, origin, preset_index, error));
}

bool load_set_into(Set *set, const char *path, PresetIndex *preset_index, Error *error) {
    return copy_set(set, set_load(path, &(PresetFinder){.preset_index = preset_index}, error));
}
