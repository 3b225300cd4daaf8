#include "support/scratch.h"

#include "support/test.h"

#include "base/file.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char folder[] = "/tmp/pwlsynth-test-XXXXXX";

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void remove_folder(void) {
    nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

ScratchPath scratch_path(const char *name) {
    static bool made = false;
    if (!made) {
        assert_non_null(mkdtemp(folder));
        atexit(remove_folder);
        made = true;
    }
    ScratchPath path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    char *slash = strrchr(path.text, '/');
    Error error;
    *slash = '\0';
    assert_true(file_make_folders(path.text, &error));
    *slash = '/';
    return path;
}

ScratchPath scratch_write_bytes(const char *name, const void *data, size_t size) {
    const ScratchPath path = scratch_path(name);
    FILE *file = fopen(path.text, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(data, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
    return path;
}

ScratchPath scratch_write(const char *name, const char *text) {
    return scratch_write_bytes(name, text, strlen(text));
}
