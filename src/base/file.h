// Reading whole files, and replacing files so that a failure never harms the old one.
#pragma once

#include "base/error.h"

#include <limits.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>

// `data` is the caller's to free. A zero byte follows the `size` bytes, so text is a C string.
typedef struct {
    uint8_t *data;
    size_t size;
} Bytes;

// Works on pipes too. Refuses a file of more than `size_limit` bytes.
bool file_read(const char *path, size_t size_limit, Bytes *bytes, Error *error);

// A file being written beside its destination, which it replaces only when it is complete.
// A destination that is no regular file, such as /dev/null or a pipe, is written directly.
typedef struct {
    int descriptor;
    char path[PATH_MAX];           // the destination, with links followed
    char temporary_path[PATH_MAX]; // empty when writing directly
} FileDraft;

// After a successful open, end the draft with exactly one of commit and discard.
bool file_draft_open(FileDraft *draft, const char *path, Error *error);
bool file_draft_write(FileDraft *draft, const void *data, size_t size, Error *error);
bool file_draft_commit(FileDraft *draft, Error *error);
void file_draft_discard(FileDraft *draft);

// A whole draft in one call.
bool file_replace(const char *path, const void *data, size_t size, Error *error);

// Like `mkdir -p`.
bool file_make_folders(const char *path, Error *error);
// The same for the folder that a file is to be in.
bool file_make_parent(const char *path, Error *error);

// The file of the running program.
bool file_of_program(char path[PATH_MAX]);

bool file_is_regular(const char *path);
// Whether both paths lead to one regular file. The first may be NULL.
bool file_is_same(const char *path, const char *other_path);

// Visits `path` and, if it is a folder, what lies up to five levels below it, in order of name.
// It follows links, and passes over hidden files, which editors and other systems leave behind.
typedef void FileVisitor(void *context, const char *path, const struct stat *status);
void file_walk(const char *path, FileVisitor *visit, void *context);
