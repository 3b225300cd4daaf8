// Finding presets: the factory's, the user's and those opened by path.
#include "support/test.h"

#include "formats/factory.h"
#include "formats/general_midi.h"
#include "formats/preset_index.h"
#include "support/preset_check.h"
#include "support/scratch.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static Error error;

static int open_library(void **state) {
    *state = preset_index_create(&error);
    if (*state == NULL) {
        fail_msg("%s", error.message);
    }
    return 0;
}

static int close_library(void **state) {
    preset_index_free(*state);
    return 0;
}

static void use_data_home(const char *name) {
    setenv("XDG_DATA_HOME", scratch_path(name).text, 1);
}

static void count_warning(void *count, const Error *warning) {
    assert_contains(warning->message, "bad.json:1: mix: must be");
    ++*(int *)count;
}

// The showpieces of every chip, and then each chip's other categories.
static int rank(const Preset *preset) {
    const int chip = (int)preset->sound.chip;
    return preset->category == CATEGORY_SHOWPIECE ? chip - CHIP_KIND_COUNT
                                                  : chip * CATEGORY_COUNT + (int)preset->category;
}

static void lists_the_factory_in_order(void **state) {
    assert_int_equal(preset_index_count(*state), factory_preset_count);
    for (size_t index = 0; index < preset_index_count(*state); index++) {
        const Preset *preset = preset_index_at(*state, index);
        assert_ptr_equal(preset_index_find(*state, preset->name, &error), preset);
        assert_null(preset_index_path(*state, preset));
        if (index > 0) {
            const Preset *before = preset_index_at(*state, index - 1);
            const int step = rank(preset) - rank(before);
            assert_true(step > 0 || (step == 0 && strcasecmp(before->name, preset->name) < 0));
        }
    }
}

static void the_factory_fills_the_bank(void **state) {
    Bank bank;
    preset_index_fill_bank(*state, &bank);
    assert_non_null(bank.kits[0]);
    for (size_t program = 0; program < BANK_PROGRAM_COUNT; program++) {
        assert_non_null(bank.general_midi[program]);
        assert_true(bank.kits[program] == NULL || bank.kits[program]->drum_count > 0);
    }
    for (size_t index = 0; index < preset_index_count(*state); index++) {
        const Preset *preset = preset_index_at(*state, index);
        if (preset->program != 0) {
            assert_string_equal(bank.by_chip[preset->sound.chip][preset->program - 1]->name,
                                preset->name);
        }
    }
}

static void a_map_carries_programs_on_but_not_kits(void **state) {
    (void)state;
    static GeneralMidiMap map;
    assert_true(general_midi_parse(
        &map, "{\"programs\": {\"9\": \"b\", \"1\": \"a\"}, \"kits\": {\"1\": \"k\"}}", "m",
        &error));
    assert_string_equal(map.programs[7], "a");
    assert_string_equal(map.programs[127], "b");
    assert_string_equal(map.kits[1], "");
    assert_false(
        general_midi_parse(&map, "{\"programs\": {\"1\": \"a\", \"129\": \"b\"}}", "m", &error));
    assert_contains(error.message, "m:1: programs.129: the key must be a program from 1 to 128");
}

static void suggests_a_name(void **state) {
    assert_string_equal(preset_index_find(*state, "INIT-Mono", &error)->name, "init-mono");
    assert_null(preset_index_find(*state, "init_mno", &error));
    assert_contains(error.message, "did you mean \"init-mono\"?");
    assert_null(preset_index_find(*state, "", &error));
    assert_contains(error.message, "`pwlsynth presets` lists them");
    assert_null(preset_index_find(*state, "none.JSON", &error));
    assert_contains(error.message, "none.JSON: cannot read");
}

static void a_path_is_loaded_once_and_takes_no_name(void **state) {
    const Preset *factory = preset_index_find(*state, "init", &error);
    const ScratchPath path = scratch_write("loose/a.json", "{\"name\": \"init\"}");
    const Preset *opened = preset_index_find(*state, path.text, &error);
    assert_non_null(opened);
    assert_ptr_equal(preset_index_find_beside(*state, "../loose/a.json", path.text, &error),
                     opened);
    assert_int_equal(preset_index_count(*state), factory_preset_count + 1);
    assert_contains(preset_index_path(*state, opened), "/loose/a.json");
    assert_ptr_equal(preset_index_find(*state, "init", &error), factory);
    assert_false(preset_index_knows_by_name(*state, opened));
}

static void the_users_preset_takes_the_factorys_place(void **state) {
    Bank bank;
    preset_index_fill_bank(*state, &bank);
    const Preset *factory = bank.kits[0];
    use_data_home("place");
    Preset *own = preset_copy(factory);
    assert_true(
        preset_index_add(*state, own, scratch_write("place/pwlsynth/presets/a.json", "").text));
    preset_index_fill_bank(*state, &bank);
    assert_ptr_equal(bank.kits[0], own);
    assert_int_equal(preset_index_count(*state), factory_preset_count);

    // The factory's may still be playing, and comes back when its name is free.
    Preset *renamed = parse_good_preset("{\"name\": \"renamed\"}");
    renamed->id = own->id;
    preset_index_update(*state, renamed);
    shared_release(renamed);
    shared_release(own);
    assert_ptr_equal(preset_index_find(*state, factory->name, &error), factory);
    assert_contains(preset_index_path(*state, preset_index_find(*state, "renamed", &error)),
                    "a.json");
}

static void copies_with_one_name_answer_to_their_files(void **state) {
    use_data_home("copies");
    scratch_write("copies/pwlsynth/presets/a copy.json", "{\"name\": \"mine\", \"program\": 1}");
    scratch_write("copies/pwlsynth/presets/more/Mine.JSON", "{\"name\": \"mine\", \"program\": 2}");
    assert_int_equal(symlink(".", scratch_path("copies/pwlsynth/presets/loop").text), 0);
    preset_index_add_user_presets(*state, NULL, NULL);
    assert_int_equal(preset_index_count(*state), factory_preset_count + 2);
    assert_int_equal(preset_index_find(*state, "mine", &error)->program, 2);
    Bank bank;
    preset_index_fill_bank(*state, &bank);
    assert_ptr_equal(bank.by_chip[CHIP_KIND_pwl][0], preset_index_find(*state, "a copy", &error));
}

static void a_broken_file_is_reported_once_and_can_be_mended(void **state) {
    use_data_home("broken");
    scratch_write("broken/pwlsynth/presets/bad.json", "{\"mix\": 1}");
    scratch_write("broken/pwlsynth/presets/._bad.json", "junk");
    scratch_write("broken/pwlsynth/presets/bad.json~", "junk");
    int warnings = 0;
    preset_index_add_user_presets(*state, count_warning, &warnings);
    scratch_write("broken/pwlsynth/presets/new.json", "{}");
    preset_index_add_user_presets(*state, count_warning, &warnings);
    assert_int_equal(warnings, 1);
    assert_int_equal(preset_index_count(*state), factory_preset_count + 1);
    assert_null(preset_index_find(*state, "Bad", &error));
    assert_contains(error.message, "bad.json:1: mix: must be");

    scratch_write("broken/pwlsynth/presets/bad.json", "{}");
    assert_non_null(preset_index_find(*state, "bad", &error));
}

static void a_second_save_takes_the_first_ones_entry(void **state) {
    const ScratchPath path = scratch_write("twice.json", "{}");
    const Preset *first = preset_index_find(*state, path.text, &error);
    Preset *second = preset_copy(first);
    assert_true(preset_index_add(*state, second, path.text));
    assert_ptr_equal(preset_index_find(*state, path.text, &error), second);
    assert_int_equal(preset_index_count(*state), factory_preset_count + 1);
    assert_string_equal(first->name, "twice");
    shared_release(second);
}

static void the_user_folder_follows_xdg(void **state) {
    (void)state;
    char folder[PATH_MAX];
    setenv("XDG_DATA_HOME", "relative", 1);
    setenv("HOME", "/h", 1);
    assert_true(preset_index_user_folder(folder));
    assert_string_equal(folder, "/h/.local/share/pwlsynth/presets");
    unsetenv("HOME");
    assert_false(preset_index_user_folder(folder));
}

#define WITH_LIBRARY(test) cmocka_unit_test_setup_teardown(test, open_library, close_library)

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_LIBRARY(lists_the_factory_in_order),
        WITH_LIBRARY(the_factory_fills_the_bank),
        cmocka_unit_test(a_map_carries_programs_on_but_not_kits),
        WITH_LIBRARY(suggests_a_name),
        WITH_LIBRARY(a_path_is_loaded_once_and_takes_no_name),
        WITH_LIBRARY(the_users_preset_takes_the_factorys_place),
        WITH_LIBRARY(copies_with_one_name_answer_to_their_files),
        WITH_LIBRARY(a_broken_file_is_reported_once_and_can_be_mended),
        WITH_LIBRARY(a_second_save_takes_the_first_ones_entry),
        cmocka_unit_test(the_user_folder_follows_xdg),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
