// panel.json as each release wrote it.
#include "support/test.h"

#include "panel/model/preferences.h"

#include <glob.h>

static void preferences_keep_every_value(void **state) {
    (void)state;
    glob_t files;
    assert_int_equal(glob("tests/compat/*/config/pwlsynth/panel.json", 0, NULL, &files), 0);
    for (size_t index = 0; index < files.gl_pathc; index++) {
        static Preferences preferences;
        Error error;
        if (!preferences_load(&preferences, files.gl_pathv[index], &error)) {
            fail_msg("%s", error.message);
        }
        assert_string_equal(preferences.state.preset, "fm-tines");
        assert_false(preferences.auditions);
        assert_near(preferences.state.volume_db, -7.3F, 0);
        assert_int_equal(preferences.favourite_count, 2);
        assert_string_equal(preferences.favourites[0], "echo-pluck");
        assert_string_equal(preferences.favourites[1], "My pad");
    }
    globfree(&files);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(preferences_keep_every_value)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
