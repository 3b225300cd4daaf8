#include "base/file.h"
#include "support/scratch.h"
#include "support/test.h"

#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void assert_holds(const char *path, const char *text) {
    Bytes bytes;
    Problem problem;
    assert_true(file_read(path, 100, &bytes, &problem));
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
    Problem problem;
    assert_true(file_draft_open(&draft, path.text, &problem));
    assert_true(file_draft_write(&draft, "new", 3, &problem));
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
    Problem problem;
    assert_true(file_replace(link.text, "new", 3, &problem));
    assert_holds(target.text, "new");
    struct stat status;
    assert_int_equal(stat(target.text, &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
    assert_no_draft_is_left();
}

static void failures_name_the_file_and_the_cause(void **state) {
    (void)state;
    Bytes bytes;
    Problem problem;
    assert_false(file_replace("/dev/full", "new", 3, &problem));
    assert_contains(problem.message, "/dev/full");
    assert_contains(problem.message, "No space");
    assert_false(file_read(scratch_write("large", "12345").text, 4, &bytes, &problem));
    assert_contains(problem.message, "large");
    assert_false(file_make_folders(scratch_write("plain", "").text, &problem));
    assert_contains(problem.message, "Not a directory");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_draft_changes_nothing_until_it_is_committed),
        cmocka_unit_test(replacing_keeps_links_and_permissions),
        cmocka_unit_test(failures_name_the_file_and_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
