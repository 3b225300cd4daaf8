// Reading and playing register scripts.
#include "support/test.h"

#include "base/numbers.h"
#include "chip/pwl/pwl.h"
#include "chip/script.h"
#include "support/scratch.h"

#include <stdio.h>
#include <string.h>

static const char example[] = "chip pwl\n0 0x02 63\n5000 0x00 3415\nend 100000\n";

static Script parse(const char *text) {
    Script script;
    Error error;
    if (!script_parse(&script, text, "a.regs", &error)) {
        fail_msg("%s", error.message);
    }
    return script;
}

static void check_is_example(Script script) {
    assert_ptr_equal(script.model, &pwl_chip);
    assert_int_equal(script.sample_count, 100000);
    assert_int_equal(script.write_count, 2);
    const RegisterWrite expected[] = {{0, 2, 63}, {5000, 0, 3415}};
    for (size_t i = 0; i < script.write_count && i < COUNT_OF(expected); i++) {
        assert_int_equal(script.writes[i].sample, expected[i].sample);
        assert_int_equal(script.writes[i].address, expected[i].address);
        assert_int_equal(script.writes[i].value, expected[i].value);
    }
    script_free(&script);
}

static void spelling_and_layout_do_not_matter(void **state) {
    (void)state;
    static const char *const texts[] = {
        example,
        "CHIP PWL\n0 0X02 0x3F\n0x1388 0 0xd57\nEnd 0x186a0",
        "# title\n\n  chip\tpwl # name\n0\t2   63#loud\n\n5000 0 3415 \nend 100000\n# bye\n\n",
        "chip pwl\n000 002 063\n05000 0x0000 03415\nend 0100000\n", // never octal
        "chip\u00a0pwl\n0\u00a0\u00a02 63\u00a0\n5000 0 3415\nend 100000\n",
        "chip pwl # \xe4 is not UTF-8\n0 2 63\n5000 0 3415\nend 100000\n",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        check_is_example(parse(texts[i]));
    }
}

static void put_character(uint8_t **to, unsigned character, size_t width, bool is_big_endian) {
    for (size_t i = 0; i < width; i++) {
        *(*to)++ = (uint8_t)(character >> 8 * (is_big_endian ? width - 1 - i : i));
    }
}

static void check_saved_as(size_t width, bool is_big_endian, bool has_mark, const char *ending) {
    uint8_t bytes[8 * sizeof example];
    uint8_t *end = bytes;
    if (has_mark) {
        put_character(&end, width == 1 ? 0xefbbbf : 0xfeff, width == 1 ? 3 : width,
                      is_big_endian || width == 1);
    }
    for (const char *from = example; *from != '\0'; from++) {
        const char *text = *from == '\n' ? ending : from;
        for (size_t i = 0; i < (*from == '\n' ? strlen(ending) : 1); i++) {
            put_character(&end, (uint8_t)text[i], width, is_big_endian);
        }
    }
    Script script;
    Error error;
    ScratchPath path = scratch_write_bytes("saved.regs", bytes, (size_t)(end - bytes));
    assert_true(script_load(&script, path.text, &error));
    check_is_example(script);
}

static void files_load_as_editors_save_them(void **state) {
    (void)state;
    static const char *const endings[] = {"\n", "\r\n", "\r"};
    for (size_t width = 1; width <= 4; width *= 2) {
        for (size_t i = 0; i < 4 * COUNT_OF(endings); i++) {
            check_saved_as(width, i & 1, i & 2, endings[i / 4]);
        }
    }
}

static void limits_themselves_are_allowed(void **state) {
    (void)state;
    Script script = parse("chip pwl\n86400000000 0xffff 65535\nend 86400000000\n");
    assert_int_equal(script.sample_count, 86400000000);
    assert_int_equal(script.writes[0].address, 65535);
    assert_int_equal(script.writes[0].value, 65535);
    script_free(&script);
}

static void mistakes_get_their_line_and_cause(void **state) {
    (void)state;
    static const struct {
        const char *text;
        const char *message;
    } mistakes[] = {
        {"", "a.regs:1: the script is empty"},
        {"# only\n# comments\n", "a.regs:2: the script is empty"},
        {"0 2 63\n", "a.regs:1: found '0', but a register script starts by naming its chip"},
        {"chip\n", "a.regs:1: 'chip' takes one name"},
        {"chip pwl now\n", "a.regs:1: 'chip' takes one name"},
        {"chip sid\n", "a.regs:1: there is no chip called 'sid'; use one of: pwl"},
        {"chip pwl\nchip pwl\n", "a.regs:2: a second 'chip' line"},
        {"chip pwl\n0 2 63\n", "a.regs:2: the script has no 'end' line"},
        {"chip pwl\n\n0 2\n", "a.regs:3: a line of 2 words that starts with '0'"},
        {"chip pwl\n0,2,63\n", "a.regs:2: a line of 1 word that starts with '0,2,63'"},
        {"chip pwl\n0 2 63 // loud\n", "a.regs:2: a line of 5 words"},
        {"chip pwl\n-1 2 63\n", "a.regs:2: the sample '-1' is not a whole number"},
        {"chip pwl\n0 amp 63\n", "a.regs:2: the address 'amp' is not a whole number"},
        {"chip pwl\n0 2 1.5\n", "a.regs:2: the value '1.5' is not a whole number"},
        {"chip pwl\n0 2 0x\n", "a.regs:2: the value '0x' is not a whole number"},
        {"chip pwl\n0 2 0x0x1\n", "a.regs:2: the value '0x0x1' is not a whole number"},
        {"chip pwl\n0 2 3f\n", "a.regs:2: the value '3f' is not a whole number"},
        {"chip pwl\n0 2 65536\n", "a.regs:2: the value 65536 is wider than 16 bits"},
        {"chip pwl\n0 0x10000 1\n", "a.regs:2: the address 0x10000 is wider than 16 bits"},
        {"chip pwl\n0 2 18446744073709551617\n", "is wider than 16 bits"},
        {"chip pwl\n9 2 1\n8 2 1\n", "a.regs:3: sample 8 follows sample 9"},
        {"chip pwl\n86400000001 2 1\n", "a.regs:2: the sample 86400000001 is past the limit"},
        {"chip pwl\nend 18446744073709551617\n", "is past the limit of 24 hours"},
        {"chip pwl\nend\n", "a.regs:2: 'end' takes the number of samples"},
        {"chip pwl\nend 1e6\n", "a.regs:2: the length '1e6' is not a whole number"},
        {"chip pwl\n9 2 1\nend 8\n", "a.regs:3: the script ends at sample 8, before its write"},
        {"chip pwl\nend 8\n9 2 1\n", "a.regs:3: '9' follows 'end'"},
        {"chip \x1b[2J\n", "no chip called '?[2J'"},
        {"chip 0123456789abcdef0123456789abcdef0\n", "'0123456789abcdef0123456789abcdef...'"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        Script script;
        Error error;
        assert_false(script_parse(&script, mistakes[i].text, "a.regs", &error));
        assert_contains(error.message, mistakes[i].message);
        assert_true(script.writes == NULL && script.model == NULL);
    }
}

static void check_load_fails(const char *path, const char *cause) {
    Script script;
    Error error;
    assert_false(script_load(&script, path, &error));
    assert_contains(error.message, path);
    assert_contains(error.message, cause);
}

static void files_that_are_no_scripts_are_named(void **state) {
    (void)state;
    static const char midi[] = "MThd\0\0\0\6\0\1";
    ScratchPath path = scratch_path("missing.regs");
    check_load_fails(path.text, "o such file");
    path = scratch_write_bytes("song.regs", midi, sizeof midi);
    check_load_fails(path.text, "not a text file");
    path = scratch_write("windows.regs", "chip pwl\r\n\r\n0 2\r\n");
    check_load_fails(path.text, "windows.regs:3: ");
}

static void a_long_script_keeps_every_write(void **state) {
    (void)state;
    enum { WRITE_COUNT = 3000 };
    static char text[16 * WRITE_COUNT] = "chip pwl\n";
    size_t length = strlen(text);
    for (int i = 0; i < WRITE_COUNT; i++) {
        length += (size_t)snprintf(text + length, sizeof text - length, "%d 2 %d\n", i / 2, i);
    }
    snprintf(text + length, sizeof text - length, "end %d\n", WRITE_COUNT);
    Script script = parse(text);
    assert_int_equal(script.write_count, WRITE_COUNT);
    for (size_t i = 0; i < script.write_count; i++) {
        assert_int_equal(script.writes[i].value, i);
    }
    script_free(&script);
}

enum { PLAYED_MAX = 16 };

static size_t play(const char *text, size_t block, bool reference, int16_t *left) {
    int16_t right[PLAYED_MAX + CHIP_RENDER_SLACK];
    Script script = parse(text);
    ScriptRun run;
    Error error;
    assert_true(script_run_open(&run, &script, reference, &error));
    size_t total = 0;
    for (size_t count; (count = script_run_render(&run, left + total, right, block)) > 0;) {
        total += count;
    }
    script_run_close(&run);
    script_free(&script);
    return total;
}

// A silent chip idles at 32 in mono and at 16 in stereo, so its level shows each write to cfg.
static void writes_land_in_order_just_before_their_sample(void **state) {
    (void)state;
    static const char text[] = "chip pwl\n0 0x23 1\n2 0x23 0\n3 0x23 0\n3 0x23 1\n"
                               "5 0x23 0\n6 0x23 1\nend 6\n";
    static const int16_t expected[] = {16, 16, 32, 16, 16, 32};
    int16_t left[PLAYED_MAX + CHIP_RENDER_SLACK];
    for (size_t block = 1; block <= 8; block++) {
        for (int reference = 0; reference <= 1; reference++) {
            assert_int_equal(play(text, block, reference, left), COUNT_OF(expected));
            assert_memory_equal(left, expected, sizeof expected);
        }
    }
    assert_int_equal(play("chip pwl\n0 2 63\nend 0\n", 8, false, left), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spelling_and_layout_do_not_matter),
        cmocka_unit_test(files_load_as_editors_save_them),
        cmocka_unit_test(limits_themselves_are_allowed),
        cmocka_unit_test(mistakes_get_their_line_and_cause),
        cmocka_unit_test(files_that_are_no_scripts_are_named),
        cmocka_unit_test(a_long_script_keeps_every_write),
        cmocka_unit_test(writes_land_in_order_just_before_their_sample),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
