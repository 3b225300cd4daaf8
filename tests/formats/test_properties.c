// What must hold for any preset, set or text, tried on seeded random ones.
#include "support/test.h"

#include "base/numbers.h"
#include "base/text.h"
#include "formats/layout.h"
#include "formats/preset_json.h"
#include "formats/sample.h"
#include "formats/set_json.h"
#include "formats/tuning_file.h"
#include "preset/sound.h"
#include "support/preset_check.h"
#include "support/scratch.h"

#include <locale.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint32_t seed = 1;
static PresetIndex *preset_index;

static int pick(int low, int high) {
    return low + (int)(random_next(&seed) % (uint32_t)(high - low + 1));
}

static float pick_float(float low, float high) {
    return clamp_float((low + high) / 2 + (high - low) * 0.6F * random_bipolar(&seed), low, high);
}

static void pick_text(char *text) {
    static const char *const pieces[] = {"a",  "I", " ",  "\"", "\\", "//",
                                         "/*", "#", ",]", "é",  "\t"};
    for (int count = pick(1, 20); count > 0; count--) {
        text = stpcpy(text, pieces[pick(0, COUNT_OF(pieces) - 1)]);
    }
}

// A change that the chip's check refuses is taken back.
static void pick_values(Sound *sound) {
    for (int count = pick(0, 60); count > 0; count--) {
        const size_t number = (size_t)pick(0, (int)parameter_count(sound->chip) - 1);
        const float before = sound->values[number];
        sound->values[number] =
            parameter_from_position(parameter_at(sound->chip, number), pick_float(0, 1));
        Error error;
        if (!sound_check(sound, NULL, &error)) {
            sound->values[number] = before;
        }
    }
}

static void pick_routes(Sound *sound) {
    sound->route_count = 0;
    for (int count = pick(0, SOUND_MAX_ROUTES); count > 0; count--) {
        Route route = {(Source)pick(0, SOURCE_COUNT - 1), (Source)pick(110, SOURCE_COUNT - 1),
                       (size_t)pick(0, (int)parameter_count(sound->chip) - 1), 0};
        const Parameter *target = parameter_at(sound->chip, route.target);
        route.amount = pick_float(-route_amount_limit(target), route_amount_limit(target));
        if (route.source != SOURCE_NONE && parameter_is_continuous(target)) {
            sound->routes[sound->route_count++] = route;
        }
    }
}

static void vary_sound(Sound *sound) {
    if (chip_parameters(sound->chip)->plays_samples && sound->sample.frames == NULL && pick(0, 1)) {
        const size_t count = (size_t)pick(1, 300);
        sound->sample = (Sample){malloc(count), count,
                                 .rate_hz = (uint32_t)pick(SAMPLE_MIN_RATE_HZ, SAMPLE_MAX_RATE_HZ)};
        sound->sample.loop_end = (size_t)pick(0, (int)count);
        sound->sample.loop_start = sound->sample.loop_end / 2;
        for (size_t frame = 0; frame < count; frame++) {
            sound->sample.frames[frame] = (int8_t)pick(-32, 31);
        }
    }
    for (Target target = 0; target < TARGET_COUNT; target++) {
        Sequence *sequence = &sound->sequences[target];
        sequence->step_count = pick(0, 2) ? 0 : (size_t)pick(1, SEQUENCE_MAX_STEPS);
        for (size_t step = 0; step < sequence->step_count; step++) {
            sequence->steps[step] =
                pick_float(layout_steps(target).minimum, layout_steps(target).maximum);
        }
    }
    pick_routes(sound);
    pick_values(sound);
}

static const Preset *pick_from_library(void) {
    return preset_index_at(preset_index,
                           (size_t)pick(0, (int)preset_index_count(preset_index) - 1));
}

// Starts from one of the factory's, which brings a patch where the chip needs one.
static Preset *pick_preset(void) {
    Preset *preset = preset_copy(pick_from_library());
    pick_text(preset->name);
    pick_text(preset->description);
    preset->category = (Category)pick(0, CATEGORY_COUNT - 1);
    preset->program = pick(0, 128);
    for (size_t index = 0; index < min_size(preset->drum_count, 3); index++) {
        pick_text(preset->drums[index].name);
        preset->drums[index].note = pick_float(0, 127);
        preset->drums[index].choke_group = pick(0, DRUM_MAX_CHOKE_GROUP);
        vary_sound(&preset->drums[index].sound);
    }
    if (preset->drum_count == 0) {
        vary_sound(&preset->sound);
    }
    return preset;
}

static PartSettings pick_part(void) {
    PartSettings part = part_of_preset(pick_from_library());
    part.channel = pick(SET_ANY_CHANNEL, 15);
    part.low_key = pick(0, 127);
    part.high_key = pick(part.low_key, 127);
    part.low_velocity = pick(1, 127);
    part.high_velocity = pick(part.low_velocity, 127);
    part.transpose_semitones = pick(-96, 96);
    part.level_db = pick_float(-48, 18);
    part.pan_percent = pick_float(-100, 100);
    part.is_muted = pick(0, 1);
    part.is_solo = pick(0, 1);
    return part;
}

// Programs and keys count on from a random start, so that none is used twice.
static void pick_set(Set *set, int scene_count) {
    memset(set, 0, sizeof *set);
    pick_text(set->name);
    pick_text(set->description);
    set->control_channel = pick(SET_ANY_CHANNEL, 15);
    set->next = (SceneSwitch){pick(SET_UNUSED, 2), pick(SET_UNUSED, 0)};
    set->previous = (SceneSwitch){pick(3, 119), pick(0, 1) ? SET_UNUSED : 127};
    set->scene_count = (size_t)scene_count;
    const int first_program = pick(0, 1) * pick(0, 127);
    for (int place = 0; place < scene_count; place++) {
        Scene *scene = &set->scenes[place];
        pick_text(scene->name);
        scene->program = (first_program + place) % 128;
        scene->key = place < 126 && pick(0, 1) ? place + 1 : SET_UNUSED;
        snprintf(scene->notes, sizeof scene->notes, "%s",
                 (const char *[]){"", "One", "\n\"Two\"\n\nlines\n"}[pick(0, 2)]);
        scene->part_count = (size_t)pick(1, SCENE_MAX_PARTS);
        for (size_t index = 0; index < scene->part_count; index++) {
            scene->parts[index] = pick_part();
        }
    }
}

static void assert_survives_printing(const Preset *preset) {
    char *text = preset_print(preset);
    Preset *again = parse_good_preset(text);
    assert_presets_equal(again, preset);
    shared_release(again);
    free(text);
}

static void presets_survive_printing(void **state) {
    (void)state;
    for (size_t index = 0; index < preset_index_count(preset_index); index++) {
        assert_survives_printing(preset_index_at(preset_index, index));
    }
    for (int round = 0; round < 300; round++) {
        Preset *preset = pick_preset();
        assert_survives_printing(preset);
        shared_release(preset);
    }
}

static void sets_survive_saving(void **state) {
    (void)state;
    static Set set;
    static Set again;
    const ScratchPath path = scratch_path("set.json");
    for (int round = 0; round < 20; round++) {
        Error error;
        pick_set(&set, round == 0 ? SET_MAX_SCENES : pick(1, 8));
        if (!set_save(&set, path.text, preset_index, &error) ||
            !load_set_into(&again, path.text, preset_index, &error)) {
            fail_msg("%s", error.message);
        }
        assert_memory_equal(&again, &set, sizeof set);
    }
}

// Cuts the text short, or puts a token or a piece of itself in the place of a few bytes.
static char *mutate(const char *text) {
    static const char *const tokens[] = {"",  "\"", "{",  "}",     "[",    "]",  ",",    ":", "\n",
                                         "-", ".",  "\\", "1e999", "null", "/*", "\xff", "0", "/"};
    const int length = (int)strlen(text);
    const int start = pick(0, length);
    const int end = pick(0, 20) == 0 ? length : clamp_int(start + pick(0, 6), 0, length);
    const char *piece = pick(0, 2) ? tokens[pick(0, COUNT_OF(tokens) - 1)] : text + pick(0, length);
    char *mutant = NULL;
    assert_true(asprintf(&mutant, "%.*s%.*s%s", start, text, pick(5, 40), piece, text + end) >= 0);
    return mutant;
}

// Every reader gets every text. It accepts, or says in which file and on which line it does not.
static void offer_to_every_reader(const char *text) {
    static Set set;
    Tuning tuning;
    const ScalaText none = {0};
    Error errors[4] = {{"m:1"}, {"m:1"}, {"m:1"}, {"m:1"}};
    Preset *preset = preset_parse(text, "m", &errors[0]);
    if (preset != NULL) {
        assert_survives_printing(preset);
        shared_release(preset);
    }
    parse_set_into(&set, text, "m", preset_index, &errors[1]);
    tuning_parse(&tuning, (ScalaText){text, "m"}, none, 0, &errors[2]);
    tuning_parse(&tuning, none, (ScalaText){text, "m"}, 0, &errors[3]);
    for (size_t index = 0; index < COUNT_OF(errors); index++) {
        assert_memory_equal(errors[index].message, "m:", 2);
        assert_in_range(errors[index].message[2], '1', '9');
    }
}

static void offer_mutants(const char *text) {
    for (int round = 0; round < 40; round++) {
        char *mutant = mutate(text);
        offer_to_every_reader(mutant);
        free(mutant);
    }
}

static void damaged_text_is_read_or_refused(void **state) {
    (void)state;
    static Set set;
    const ScratchPath path = scratch_path("set.json");
    for (int round = 0; round < 30; round++) {
        Error error;
        Preset *preset = pick_preset();
        pick_set(&set, 2);
        assert_true(set_save(&set, path.text, preset_index, &error));
        char *texts[] = {preset_print(preset), text_read(path.text, 100000, &error)};
        for (size_t index = 0; index < COUNT_OF(texts); index++) {
            offer_mutants(texts[index]);
            free(texts[index]);
        }
        offer_mutants("! a\nscale\n3\n 5/4 E\n701.955\n2\n");
        offer_mutants("3\n0\n127\n60\n60\n261.6\n3\n0\nx\n2\n");
        shared_release(preset);
    }
}

// Returns the text if it came back the same every time. cmocka's checks are for one thread only.
static void *reprint_often(void *text) {
    bool same = true;
    for (int round = 0; same && round < 30; round++) {
        Error error;
        Preset *preset = preset_parse(text, "a", &error);
        char *printed = preset == NULL ? NULL : preset_print(preset);
        same = printed != NULL && strcmp(printed, text) == 0 &&
               preset_parse("{\n\"mix\": 1}", "b", &error) == NULL &&
               strstr(error.message, "b:2: mix") != NULL;
        free(printed);
        shared_release(preset);
    }
    return same ? text : NULL;
}

static void threads_do_not_disturb_each_other(void **state) {
    (void)state;
    pthread_t threads[4];
    for (size_t index = 0; index < COUNT_OF(threads); index++) {
        Preset *preset = pick_preset();
        assert_int_equal(pthread_create(&threads[index], NULL, reprint_often, preset_print(preset)),
                         0);
        shared_release(preset);
    }
    for (size_t index = 0; index < COUNT_OF(threads); index++) {
        void *text = NULL;
        pthread_join(threads[index], &text);
        assert_non_null(text);
        free(text);
    }
}

// Turkish has a decimal comma, and its capital I is not that of i.
static void enter_turkish_locale(void) {
    char command[PATH_MAX + 64];
    snprintf(command, sizeof command, "localedef -i tr_TR -f ISO-8859-9 %s",
             scratch_path("locales/tr_TR").text);
    assert_int_equal(system(command), 0);
    setenv("LOCPATH", scratch_path("locales").text, 1);
    assert_non_null(setlocale(LC_ALL, "tr_TR"));
    snprintf(command, sizeof command, "%g", 0.5);
    assert_string_equal(command, "0,5");
}

static void the_locale_changes_nothing(void **state) {
    enter_turkish_locale();
    Preset *preset = parse_good_preset("{\"MIX\": {\"GAIN_DB\": -1.25}}");
    char *text = preset_print(preset);
    assert_contains(text, "\"gain_db\": -1.25\n");
    free(text);
    shared_release(preset);

    Error error;
    Tuning tuning;
    assert_non_null(preset_index_find(preset_index, "INIT", &error));
    assert_null(preset_parse("{\"lfo1\": {\"rate_hz\": 100.5}}", "a", &error));
    assert_contains(error.message, "from 0.01 to 100, not 100.5");
    assert_true(tuning_parse(&tuning, (ScalaText){"\n1\n12.5\n", "a"}, (ScalaText){0}, 0, &error));
    assert_near(tuning.pitches[70], 69.125, 0);

    presets_survive_printing(state);
    sets_survive_saving(state);
    assert_string_equal(localeconv()->decimal_point, ",");
    setlocale(LC_ALL, "C");
}

int main(void) {
    Error error;
    preset_index = preset_index_create(&error);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(presets_survive_printing),
        cmocka_unit_test(sets_survive_saving),
        cmocka_unit_test(damaged_text_is_read_or_refused),
        cmocka_unit_test(threads_do_not_disturb_each_other),
        cmocka_unit_test(the_locale_changes_nothing),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    preset_index_free(preset_index);
    return failures;
}
