// Scala scales and keyboard mappings, checked as frequencies.
#include "support/test.h"

#include "base/numbers.h"
#include "formats/tuning_file.h"
#include "support/scratch.h"

#include <stdio.h>

static const char just_major[] = "! just.scl\n!\nJust major\n 7\n!\n"
                                 " 9/8\n 5/4\n 4/3\n 3/2\n 5/3\n 15/8\n 2\n";
static const char white_keys[] = "! size\n12\n0\n127\n60\n69\n440.0\n7\n! map\n"
                                 "0\nx\n1\nX\n2\n3\nx\n4\nx\n5\nx\n6\n";

static Tuning tuning;
static Error error;

static bool parse(const char *scale, const char *mapping, double reference_hz) {
    return tuning_parse(&tuning, (ScalaText){scale, "a.scl"}, (ScalaText){mapping, "a.kbm"},
                        reference_hz, &error);
}

static double frequency_hz(int key) {
    return 440 * exp2((tuning.pitches[key] - 69.0) / 12);
}

#define assert_key_hz(key, expected) assert_near(frequency_hz(key) / (expected), 1, 1e-6)

static void without_files_it_is_equal_temperament(void **state) {
    (void)state;
    assert_true(tuning_load(&tuning, NULL, NULL, 0, &error));
    for (int key = 0; key < TUNING_KEY_COUNT; key++) {
        assert_near(tuning.pitches[key], key, 0);
    }
    assert_true(tuning_load(&tuning, NULL, NULL, 415, &error));
    assert_key_hz(69, 415);
    assert_key_hz(21, 415.0 / 16);
}

static void a_scale_alone_takes_a_key_for_each_note(void **state) {
    (void)state;
    assert_true(parse(just_major, NULL, 0));
    assert_key_hz(69, 440); // two degrees above the octave on key 67
    assert_key_hz(60, 176);
    assert_key_hz(59, 165);
    assert_key_hz(53, 88);
    assert_key_hz(52, 82.5);
}

static void a_mapping_leaves_keys_out(void **state) {
    (void)state;
    assert_true(tuning_load(&tuning, scratch_write("a.scl", just_major).text,
                            scratch_write("a.kbm", white_keys).text, 0, &error));
    assert_key_hz(60, 264);
    assert_key_hz(67, 396);
    assert_key_hz(47, 123.75);
    assert_key_hz(84, 1056);
    assert_true(isnan(tuning.pitches[61]) && isnan(tuning.pitches[3]));
    assert_true(parse(just_major, white_keys, 432));
    assert_key_hz(60, 259.2);
}

static void patterns_lie_a_formal_octave_apart(void **state) {
    (void)state;
    // Three keys to a fifth; the second has a degree below the scale, and the third is left out.
    assert_true(parse(just_major, "3\n50\n70\n60\n60\n200\n4\n0\n-1\n", 0));
    assert_key_hz(61, 187.5);
    assert_key_hz(63, 300);
    assert_key_hz(66, 450);
    assert_key_hz(58, 125);
    assert_true(isnan(tuning.pitches[62]));
    assert_near(tuning.pitches[49], 49, 0);
    assert_near(tuning.pitches[71], 71, 0);
}

static void keys_far_beyond_hearing_are_silent(void **state) {
    (void)state;
    assert_true(parse("\n1\n3/1\n", NULL, 0));
    assert_key_hz(71, 3960);
    assert_true(isnan(tuning.pitches[0]) && isnan(tuning.pitches[127]));
}

static void reads_every_form_of_pitch(void **state) {
    (void)state;
    static const struct {
        const char *line;
        double cents;
    } pitches[] = {{"81/64", 407.82},
                   {"408.0", 408},
                   {"408.", 408},
                   {"5", 2786.3137},
                   {"-5.0", -5},
                   {"10/20", -1200},
                   {"100.0 cents", 100},
                   {"100.0E", 100},
                   {"\t5/4   E\\", 386.3137},
                   {"3 / 2", 701.955},
                   {"3/2! 1.5", 701.955},
                   {".5, sharp", 0.5},
                   {"\n\n2 1.0", 1200},
                   {"30000000000/20000000000", 701.955}};
    for (size_t index = 0; index < COUNT_OF(pitches); index++) {
        char scale[64];
        snprintf(scale, sizeof scale, "\n2 notes\n%s\n2/1", pitches[index].line);
        assert_true(parse(scale, NULL, 0));
        assert_near(100 * (tuning.pitches[61] - tuning.pitches[60]), pitches[index].cents, 0.002);
    }
}

static void explains_each_mistake_and_keeps_the_old_tuning(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"", NULL, "a.scl:1: the file ends before the number of notes"},
        {"d\ntwelve\n", NULL, "a.scl:2: the number of notes"},
        {"d\n0\n", NULL, "from 1 to 4096, not \"0\""},
        {"d\n99999999999999999999\n", NULL, "from 1 to 4096"},
        {"12\n100.0\n200.0\n", NULL, "after the description line must be"},
        {"d\n3\n9/8\n2/1\n", NULL, "a.scl:4: the file ends before pitch 3 of 3"},
        {"!\nd\n1\n701,955\n", NULL, "a.scl:4: pitch 1 of 1 must be cents with a point"},
        {"d\n1\n-3/2\n", NULL, "not \"-3/2\""},
        {"d\n1\n3/0\n", NULL, "not \"3/0\""},
        {"d\n1\n0\n", NULL, "not \"0\""},
        {"d\n1\n3/\n2", NULL, "not \"3/\""},
        {"d\n1\n3:2\n", NULL, "not \"3:2\""},
        {"d\n1\n7\\12\n", NULL, "not \"7\\12\""},
        {"d\n1\n1.5/1\n", NULL, "not \"1.5/1\""},
        {"d\n1\n1.0e999\n", NULL, "within 100 octaves"},
        {NULL, "12\n0\n127\n", "a.kbm:3: the file ends before the middle key"},
        {NULL, "0\n60\n50\n", "a.kbm:3: the last key must be a whole number from 60 to 127"},
        {NULL, "0\n0\n127\n60\n69\n440,5\n0\n", "a.kbm:6: the reference frequency"},
        {NULL, "0\n0\n127\n60\n69\n0\n0\n", "a.kbm:6: the reference frequency"},
        {NULL, "1\n0\n127\n60\n69\n440\n1\ny\n", "a.kbm:8: a key's degree"},
        {NULL, "2\n0\n127\n60\n69\n440\n2\n0\nx\n", "a.kbm:5: the reference key 69 is unmapped"},
    };
    assert_true(parse(NULL, NULL, 442));
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        assert_false(parse(cases[index][0], cases[index][1], 0));
        assert_contains(error.message, cases[index][2]);
        assert_key_hz(69, 442);
    }
    assert_false(tuning_load(&tuning, NULL, "none.kbm", 0, &error));
    assert_contains(error.message, "none.kbm: cannot read");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_files_it_is_equal_temperament),
        cmocka_unit_test(a_scale_alone_takes_a_key_for_each_note),
        cmocka_unit_test(a_mapping_leaves_keys_out),
        cmocka_unit_test(patterns_lie_a_formal_octave_apart),
        cmocka_unit_test(keys_far_beyond_hearing_are_silent),
        cmocka_unit_test(reads_every_form_of_pitch),
        cmocka_unit_test(explains_each_mistake_and_keeps_the_old_tuning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
