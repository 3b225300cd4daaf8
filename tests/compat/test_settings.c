// settings.json as each release wrote it.
#include "support/test.h"

#include "standalone/settings.h"

#include <glob.h>
#include <stdlib.h>

static void assert_whole(const Settings *settings) {
    static const char *const learned[KNOB_COUNT] = {
        [0] = "mix.pan_percent",
        [74] = "tone.brightness_octaves",
        [119] = "level_envelope.attack_ms",
    };
    assert_string_equal(settings->device, "Caf\u00e9 \"USB\" (hw:1,0)");
    assert_int_equal(settings->rate_hz, 44100);
    assert_int_equal(settings->buffer_frames, 96);
    assert_string_equal(settings->midi, "Keystation 49");
    for (size_t controller = 0; controller < KNOB_COUNT; controller++) {
        assert_string_equal(settings->learned.names[controller].text,
                            learned[controller] != NULL ? learned[controller] : "");
    }
}

static void settings_keep_every_value(void **state) {
    (void)state;
    glob_t folders;
    assert_int_equal(glob("tests/compat/*/config", 0, NULL, &folders), 0);
    for (size_t index = 0; index < folders.gl_pathc; index++) {
        char *folder = realpath(folders.gl_pathv[index], NULL);
        setenv("XDG_CONFIG_HOME", folder, 1);
        free(folder);
        Settings settings;
        Error error;
        if (!settings_load(&settings, &error)) {
            fail_msg("%s", error.message);
        }
        assert_whole(&settings);
    }
    globfree(&folders);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(settings_keep_every_value)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
