// Holds every chip to the output of its hardware design. Each line of vectors/CHIP/MANIFEST gives a
// script's name, its number of samples and the CRC-32 of its trace.
#include "support/test.h"

#include "chip/script.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { BLOCK = 4096 };

typedef struct {
    unsigned long long sample_count;
    unsigned long crc;
} Digest;

static Digest digest_of(const Script *script, bool reference) {
    static int16_t sides[2][BLOCK + CHIP_RENDER_SLACK];
    static uint8_t bytes[4 * BLOCK];
    Digest digest = {0};
    ScriptRun run;
    Error error;
    assert_true(script_run_open(&run, script, reference, &error));
    for (size_t count; (count = script_run_render(&run, sides[0], sides[1], BLOCK)) > 0;) {
        for (size_t i = 0; i < 2 * count; i++) {
            uint16_t value = (uint16_t)sides[i % 2][i / 2];
            bytes[2 * i] = (uint8_t)value;
            bytes[2 * i + 1] = (uint8_t)(value >> 8);
        }
        digest.crc = crc32(digest.crc, bytes, (uInt)(4 * count));
        digest.sample_count += count;
    }
    script_run_close(&run);
    return digest;
}

static bool vector_matches(const ChipModel *model, char *manifest_line, bool reference) {
    char *rest = manifest_line + strcspn(manifest_line, " ");
    *rest++ = '\0';
    Digest expected = {.sample_count = strtoull(rest, &rest, 10)};
    expected.crc = strtoul(rest, NULL, 16);

    char path[512];
    snprintf(path, sizeof path, "tests/chip/vectors/%s/%s.regs", model->name, manifest_line);
    Script script;
    Error error;
    if (!script_load(&script, path, &error)) {
        fail_msg("%s", error.message);
    }
    assert_ptr_equal(script.model, model);
    Digest found = digest_of(&script, reference);
    script_free(&script);

    bool matches = found.sample_count == expected.sample_count && found.crc == expected.crc;
    if (!matches) {
        print_error("%s: %llu samples with CRC %08lx, not %llu with %08lx\n", path,
                    found.sample_count, found.crc, expected.sample_count, expected.crc);
    }
    return matches;
}

static void check_every_manifest(bool reference) {
    size_t mismatch_count = 0;
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        const ChipModel *model = chip_model(kind);
        char line[256];
        snprintf(line, sizeof line, "tests/chip/vectors/%s/MANIFEST", model->name);
        FILE *manifest = fopen(line, "r");
        assert_non_null(manifest);
        size_t vector_count = 0;
        for (; fgets(line, sizeof line, manifest) != NULL; vector_count++) {
            mismatch_count += !vector_matches(model, line, reference);
        }
        fclose(manifest);
        assert_true(vector_count > 0);
    }
    assert_int_equal(mismatch_count, 0);
}

static void plain_models_match_the_hardware(void **state) {
    (void)state;
    check_every_manifest(true);
}

static void fast_paths_match_the_hardware(void **state) {
    (void)state;
    check_every_manifest(false);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_models_match_the_hardware),
        cmocka_unit_test(fast_paths_match_the_hardware),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
