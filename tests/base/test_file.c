#include "base/file.h"
#include "support/scratch.h"
#include "support/test.h"

#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void assert_holds(const char *path, const char *text) {
    Bytes bytes;
    Error error;
    assert_true(file_read(path, 100, &bytes, &error));
    assert_string_equal((const char *)bytes.data, text);
    free(bytes.data);
}

static void assert_no_draft_is_left(void) {
    glob_t found;
    assert_int_equal(glob(scratch_path(".pwlsynth*").text, 0, NULL, &found), GLOB_NOMATCH);
    globfree(&found);
}

static void a_draft_changes_nothing_until_it_is_committed(void **state) {
    (void)state;
    const ScratchPath path = scratch_write("kept", "old");
    FileDraft draft;
    Error error;
    assert_true(file_draft_open(&draft, path.text, &error));
    assert_true(file_draft_write(&draft, "new", 3, &error));
    assert_holds(path.text, "old");
    file_draft_discard(&draft);
    assert_holds(path.text, "old");
    assert_no_draft_is_left();
}

static void replacing_keeps_links_and_permissions(void **state) {
    (void)state;
    const ScratchPath target = scratch_write("target", "old");
    const ScratchPath link = scratch_path("link");
    assert_int_equal(chmod(target.text, 0640), 0);
    assert_int_equal(symlink(target.text, link.text), 0);
    Error error;
    assert_true(file_replace(link.text, "new", 3, &error));
    assert_holds(target.text, "new");
    struct stat status;
    assert_int_equal(stat(target.text, &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
    assert_no_draft_is_left();
}

static void failures_name_the_file_and_the_cause(void **state) {
    (void)state;
    Bytes bytes;
    Error error;
    assert_false(file_replace("/dev/full", "new", 3, &error));
    assert_contains(error.message, "/dev/full");
    assert_contains(error.message, "No space");
    assert_false(file_read(scratch_write("large", "12345").text, 4, &bytes, &error));
    assert_contains(error.message, "large");
    assert_false(file_make_folders(scratch_write("plain", "").text, &error));
    assert_contains(error.message, "Not a directory");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_draft_changes_nothing_until_it_is_committed),
        cmocka_unit_test(replacing_keeps_links_and_permissions),
        cmocka_unit_test(failures_name_the_file_and_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
