#include "base/file.h"

#include "base/numbers.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool cannot(const char *verb, const char *path, Error *error) {
    return error_set(error, "%s: cannot %s: %s", path, verb, strerror(errno));
}

static bool too_large(const char *path, size_t size_limit, Error *error) {
    return error_set(error, "%s: larger than the limit of %zu KiB for this kind of file", path,
                     size_limit / 1024);
}

static bool read_to_end(FILE *file, const char *path, size_t size_limit, Bytes *bytes,
                        Error *error) {
    struct stat status;
    if (fstat(fileno(file), &status) == 0 && (uintmax_t)status.st_size > size_limit) {
        return too_large(path, size_limit, error);
    }
    for (size_t room = 16384; bytes->size <= size_limit; room *= 2) {
        room = min_size(room, size_limit + 1);
        uint8_t *grown = realloc(bytes->data, room + 1);
        if (grown == NULL) {
            return cannot("read", path, error);
        }
        bytes->data = grown;
        bytes->size += fread(grown + bytes->size, 1, room - bytes->size, file);
        grown[bytes->size] = 0;
        if (bytes->size < room) {
            return !ferror(file) || cannot("read", path, error);
        }
    }
    return too_large(path, size_limit, error);
}

bool file_read(const char *path, size_t size_limit, Bytes *bytes, Error *error) {
    *bytes = (Bytes){0};
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return cannot("read", path, error);
    }
    const bool complete = read_to_end(file, path, size_limit, bytes, error);
    fclose(file);
    if (!complete) {
        free(bytes->data);
        *bytes = (Bytes){0};
    }
    return complete;
}

// Not mkstemp: its files ignore the user's umask.
static int create_temporary(FileDraft *draft) {
    const char *slash = strrchr(draft->path, '/');
    const int folder_length = slash == NULL ? 0 : (int)(slash - draft->path) + 1;
    for (int attempt = 0; attempt < 1000; attempt++) {
        if (snprintf(draft->temporary_path, PATH_MAX, "%.*s.pwlsynth-%d-%d.part", folder_length,
                     draft->path, (int)getpid(), attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            return -1;
        }
        const int descriptor =
            open(draft->temporary_path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST) {
            return descriptor;
        }
    }
    return -1;
}

bool file_draft_open(FileDraft *draft, const char *path, Error *error) {
    *draft = (FileDraft){.descriptor = -1};
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    const bool direct = exists && !S_ISREG(old.st_mode);
    if (direct || realpath(path, draft->path) == NULL) {
        if (snprintf(draft->path, PATH_MAX, "%s", path) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            return cannot("write", "the output file", error);
        }
    }
    // Renaming would get past a read-only file's protection, so ask first.
    if (exists && access(path, W_OK) != 0) {
        return cannot("write", path, error);
    }
    draft->descriptor = direct ? open(path, O_WRONLY | O_CLOEXEC) : create_temporary(draft);
    if (draft->descriptor < 0) {
        return cannot("write", path, error);
    }
    if (exists && !direct) {
        fchmod(draft->descriptor, old.st_mode & 0777);
    }
    return true;
}

bool file_draft_write(FileDraft *draft, const void *data, size_t size, Error *error) {
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(draft->descriptor, (const uint8_t *)data + done, size - done);
        if (written < 0 && errno != EINTR) {
            return cannot("write", draft->path, error);
        }
        done += written < 0 ? 0 : (size_t)written;
    }
    return true;
}

bool file_draft_commit(FileDraft *draft, Error *error) {
    if (draft->temporary_path[0] != '\0') {
        // Without the sync, a power cut could leave the new name on an empty file.
        if (fsync(draft->descriptor) != 0 || rename(draft->temporary_path, draft->path) != 0) {
            cannot("write", draft->path, error);
            file_draft_discard(draft);
            return false;
        }
    }
    close(draft->descriptor);
    draft->descriptor = -1;
    return true;
}

void file_draft_discard(FileDraft *draft) {
    close(draft->descriptor);
    draft->descriptor = -1;
    if (draft->temporary_path[0] != '\0') {
        unlink(draft->temporary_path);
    }
}

bool file_replace(const char *path, const void *data, size_t size, Error *error) {
    FileDraft draft;
    if (!file_draft_open(&draft, path, error)) {
        return false;
    }
    if (!file_draft_write(&draft, data, size, error)) {
        file_draft_discard(&draft);
        return false;
    }
    return file_draft_commit(&draft, error);
}

bool file_make_folders(const char *path, Error *error) {
    char partial[PATH_MAX];
    if (snprintf(partial, sizeof partial, "%s/", path) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return cannot("create", "the folder", error);
    }
    for (char *slash = strchr(partial + 1, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST) {
            return cannot("create the folder", partial, error);
        }
        *slash = '/';
    }
    // With its closing slash, the path is found only if it is a folder.
    return access(partial, F_OK) == 0 || cannot("create the folder", path, error);
}

bool file_make_parent(const char *path, Error *error) {
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    return file_make_folders(dirname(copy), error);
}

bool file_is_regular(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool file_is_same(const char *path, const char *other_path) {
    struct stat file;
    struct stat other;
    return path != NULL && stat(path, &file) == 0 && stat(other_path, &other) == 0 &&
           S_ISREG(file.st_mode) && file.st_dev == other.st_dev && file.st_ino == other.st_ino;
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

// The limit on depth also ends the walk through a folder that links to itself.
static void walk(const char *path, int levels_left, FileVisitor *visit, void *context) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return;
    }
    visit(context, path, &status);
    if (!S_ISDIR(status.st_mode) || levels_left == 0) {
        return;
    }
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, is_visible, alphasort);
    for (int index = 0; index < count; index++) {
        char inner[PATH_MAX];
        if (snprintf(inner, sizeof inner, "%s/%s", path, entries[index]->d_name) < PATH_MAX) {
            walk(inner, levels_left - 1, visit, context);
        }
        free(entries[index]);
    }
    free(entries);
}

void file_walk(const char *path, FileVisitor *visit, void *context) {
    enum { MOST_LEVELS = 5 };
    walk(path, MOST_LEVELS, visit, context);
}
