// A private folder for a test program's files, which is removed when the program ends.
#pragma once

#include <limits.h>
#include <stddef.h>

typedef struct {
    char text[PATH_MAX];
} ScratchPath;

// The folders in `name` are made; the file itself is not.
ScratchPath scratch_path(const char *name);
ScratchPath scratch_write(const char *name, const char *text);
ScratchPath scratch_write_bytes(const char *name, const void *data, size_t size);
