// The JSON unit: what it forgives, what it says of the rest, and how it prints.
#include "support/test.h"

#include "base/decimal.h"
#include "base/numbers.h"
#include "base/suggestion.h"
#include "formats/json/read.h"
#include "formats/json/write.h"
#include "support/scratch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void assert_holds_one_half(Json *json) {
    float value = 0;
    assert_true(json_float(json, json_member(json->root, "half"), 0, 1, &value));
    assert_near(value, 0.5, 0);
    json_close(json);
}

static void assert_refused(const char *text, const char *message) {
    Json json;
    Error error;
    assert_false(json_parse(&json, text, "a.json", 1, &error));
    assert_contains(error.message, message);
}

static void forgives_what_people_write(void **state) {
    (void)state;
    static const char *const texts[] = {
        "// \"half\": 1\n{\"half\": 0.5} // end",
        "/* {\n */ {/**/\"half\"/**/:/**/0.5/**/}",
        "# caf\xe9\n{\"half\": 0.5# so\n}",
        "{\"list\": [1, [2,], {\"a\": 1,}, ], \"half\": 0.5, /* more? */ }",
        "{\"url\": \"a://b /* # \\\" \\\\\", \"HALF\": .5}",
        "{\"half\": 0.00000000000000000000000000000000000000000000000000000000000000005e64}",
        "{\"on\": True, \"off\": FALSE, \"Half\": +5E-1}",
        "{\xc2\xa0\"half\":\xc2\xa0 00.50\xc2\xa0}\x1a",
        "{\"format\": 1.0, \"note\": \"\\ud83c\\udfb9\xf0\x9f\x8e\xb9\", \"h\\u0061lf\": 0.5}",
    };
    for (size_t index = 0; index < COUNT_OF(texts); index++) {
        Json json;
        Error error;
        if (!json_parse(&json, texts[index], "a.json", 1, &error)) {
            fail_msg("%s", error.message);
        }
        assert_holds_one_half(&json);
    }
}

static void reads_any_encoding_and_counts_its_lines(void **state) {
    (void)state;
    static const char text[] = "{\r\n// one\r\"half\": 0.5\r\n}\r\n";
    for (size_t width = 1; width <= 4; width *= 2) {
        for (int form = 0; form < 4; form++) {
            const bool big_endian = form & 1;
            const bool marked = form & 2;
            uint8_t data[4 * sizeof text + 4] = "\xef\xbb\xbf";
            size_t size = marked && width == 1 ? 3 : 0;
            for (int at = marked && width > 1 ? -1 : 0; at < (int)strlen(text); at++) {
                const uint32_t code = at < 0 ? 0xfeff : (uint8_t)text[at];
                for (size_t byte = 0; byte < width; byte++) {
                    data[size++] = (uint8_t)(code >> 8 * (big_endian ? width - 1 - byte : byte));
                }
            }
            const ScratchPath path = scratch_write_bytes("a.json", data, size);
            Json json;
            Error error;
            assert_true(json_load(&json, path.text, 1, &error));
            json_fail(&json, json_member(json.root, "half"), "here");
            assert_contains(error.message, "a.json:3: half: here");
            assert_holds_one_half(&json);
        }
    }
}

static void names_the_place_and_cause_of_broken_syntax(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {" \n", "a.json:2: the file is empty"},
        {"[1]", "a.json:1: expected a JSON object"},
        {"{\n\"a\": 1\n\n\"b\": 2}", "a.json:2: a: expected a comma or } next, but found: \"b\""},
        {"{\"a\": [1,\n2\n}", "a.json:3: a: expected a comma or ]"},
        {"{\n\"a\": {\n\"b\": 1\n", "the { on line 2 has no closing }"},
        {"{\"a\" 1}", "a: expected a colon"},
        {"{\"a\":", "but the file ends"},
        {"{\"a\": 1,, \"b\": 2}", "expected a key"},
        {"{a: 1}", "expected a key in \"double quotes\", but found: a"},
        {"{\"a\": 'b'}", "\"double quotes\", but found: 'b'"},
        {"{\"a\": \xe2\x80\x9cx\xe2\x80\x9d}", "\"double quotes\""},
        {"{\"a\": NaN}", "a: expected a plain number"},
        {"{\"a\": 0x10}", "but found: 0x10"},
        {"{\"a\": 10ms}", "but found: 10ms"},
        {"{\"a\": 1.2.3}", "but found: 1.2.3"},
        {"{\n\"a\": 0,5}", "a.json:2: a: write decimals with a point"},
        {"{\"a\": \"b,\n\"c\": 1}", "a.json:1: a: this text has no closing \""},
        {"{\"a\": \"C:\\music\"}", "write \\\\ for a backslash"},
        {"{\"a\": \"b\\u0000c\"}", "no valid escape"},
        {"{\"a\": \"\\ud83c\"}", "no valid escape"},
        {"{\"a\": \"\\u12g4\"}", "no valid escape"},
        {"{\n\"a\": \"\\udc00\"\n\n}", "a.json:2: a: this \\ starts no valid escape"},
        {"{\"a\": 1\n\"b\": \"open}", "a.json:1: a: expected a comma"},
        {"{\"a\": [,]}", "a: expected a plain number"},
        {"{\"a\": [1,,]}", "but found: ,]"},
        {"{\"a\",}", "a: expected a colon"},
        {"{},", "expected nothing after the closing }"},
        {"{\"a\": \"caf\xe9\"}", "save the file as UTF-8"},
        {"{\"a\": \"\xc0\xaf\"}", "save the file as UTF-8"},
        {"{}\n/* open", "a.json:2: this comment has no closing */"},
        {"{}\n\n}", "a.json:3: expected nothing after the closing }"},
        {"{\"g\": {\n\"a\": 1,\n\"A\": 2}}", "a.json:3: g.A: already given on line 2"},
        {"{\"new\": 1,\n\"format\": 2}", "a.json:2: format: 2 is newer than format 1"},
        {"{\"format\": \"1\"}", "format: must be the number 1 without quotes, not \"1\""},
    };
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        assert_refused(cases[index][0], cases[index][1]);
    }
}

static void assert_repeats_refused(const char *start, const char *piece, size_t count,
                                   const char *ending, const char *message) {
    char *text = malloc(strlen(start) + count * strlen(piece) + strlen(ending) + 1);
    assert_non_null(text);
    char *end = stpcpy(text, start);
    for (size_t index = 0; index < count; index++) {
        end = stpcpy(end, piece);
    }
    stpcpy(end, ending);
    assert_refused(text, message);
    free(text);
}

static void refuses_beyond_its_limits(void **state) {
    (void)state;
    assert_repeats_refused("{\"a\":", "[", 1000000, "", "limit of 32 levels");
    assert_repeats_refused("{\"a\":[", "1,", JSON_MAX_VALUES, "", "limit of 200000");
    assert_repeats_refused("{", "\"a\":1,", JSON_MAX_KEYS + 1, "}", "limit of 512");
    assert_repeats_refused("{}", "                                ", JSON_MAX_BYTES / 32, "",
                           "larger than the limit");
}

static void prints_floats_in_their_shortest_form(void **state) {
    (void)state;
    assert_string_equal(decimal_print(0.1F).text, "0.1");
    assert_string_equal(decimal_print(60000).text, "60000");
    assert_string_equal(decimal_print(-15.9375F).text, "-15.9375");
    assert_string_equal(decimal_print(1.0F / 3).text, "0.33333334");
    assert_string_equal(decimal_print(-0.0F).text, "0");
    uint32_t seed = 1;
    for (int round = 0; round < 5000; round++) {
        const float value = ldexpf(random_bipolar(&seed), (int)(random_next(&seed) % 270) - 145);
        assert_near((float)decimal_parse(decimal_print(value).text, NULL), value, 0);
    }
}

static void prints_tidily(void **state) {
    (void)state;
    cJSON *root = json_create(1);
    cJSON *group = json_put_object(root, "short");
    json_put_switch(group, "on", true);
    cJSON *steps = json_put_list(group, "steps");
    json_put_float(steps, NULL, 0.1F);
    json_put_float(steps, NULL, -2);
    cJSON *lines = json_put_list(root, "lines");
    json_put_text(lines, NULL, "say \"\\\t\xff\xc3\xa9");
    json_put_text(lines, NULL, "stop");
    json_put_text(lines, NULL, "[\", ");
    cJSON *routes = json_put_list(root, "routes");
    json_put_integer(json_put_object(routes, NULL), "a", 1000000000);
    json_put_text(json_put_object(routes, NULL), "b", "c ");
    json_put_list(root, "empty");
    char *text = json_finish(root);
    assert_string_equal(text, "{\n"
                              "  \"format\": 1,\n"
                              "  \"short\": {\n"
                              "    \"on\": true,\n"
                              "    \"steps\": [0.1, -2]\n"
                              "  },\n"
                              "  \"lines\": [\n"
                              "    \"say \\\"\\\\\\t?\xc3\xa9\",\n"
                              "    \"stop\",\n"
                              "    \"[\\\", \"\n"
                              "  ],\n"
                              "  \"routes\": [{\n"
                              "      \"a\": 1000000000\n"
                              "    }, {\n"
                              "      \"b\": \"c \"\n"
                              "    }],\n"
                              "  \"empty\": []\n"
                              "}\n");
    free(text);
}

static void prints_nothing_rather_than_a_part(void **state) {
    (void)state;
    cJSON *root = json_create(1);
    json_put_text(json_put_list(root, "list"), NULL, NULL);
    assert_null(json_finish(root));
}

static void suggests_only_what_is_near(void **state) {
    (void)state;
    static const char *const names[] = {"attack_ms", "decay_ms", "lfo1", "glide_when", "glide_ms"};
    static const char *const cases[][2] = {
        {"atack_ms", "attack_ms"}, {"AttackMs", "attack_ms"}, {"decay", "decay_ms"},
        {"flo1", "lfo1"},          {"glide", "glide_ms"},     {"reverb", "nothing"},
        {"", "nothing"},
    };
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        Suggestion suggestion = {.typed = cases[index][0]};
        for (size_t name = 0; name < COUNT_OF(names); name++) {
            suggestion_offer(&suggestion, names[name]);
        }
        assert_string_equal(suggestion.best == NULL ? "nothing" : suggestion.best, cases[index][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(forgives_what_people_write),
        cmocka_unit_test(reads_any_encoding_and_counts_its_lines),
        cmocka_unit_test(names_the_place_and_cause_of_broken_syntax),
        cmocka_unit_test(refuses_beyond_its_limits),
        cmocka_unit_test(prints_floats_in_their_shortest_form),
        cmocka_unit_test(prints_tidily),
        cmocka_unit_test(prints_nothing_rather_than_a_part),
        cmocka_unit_test(suggests_only_what_is_near),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
