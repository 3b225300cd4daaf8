#include "base/folder_watch.h"

#include "base/file.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

typedef struct Folder {
    struct Folder *next;
    int number; // inotify's
    char path[];
} Folder;

struct FolderWatch {
    int descriptor;
    Folder *folders;
    char events[4096]; // read but not yet given out
    size_t events_size;
    size_t position;
};

FolderWatch *folder_watch_open(Error *error) {
    FolderWatch *watch = calloc(1, sizeof *watch);
    if (watch != NULL) {
        watch->descriptor = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    }
    if (watch == NULL || watch->descriptor < 0) {
        error_set(error, "cannot watch files: %s", strerror(errno));
        free(watch);
        return NULL;
    }
    return watch;
}

void folder_watch_close(FolderWatch *watch) {
    if (watch == NULL) {
        return;
    }
    while (watch->folders != NULL) {
        Folder *folder = watch->folders;
        watch->folders = folder->next;
        free(folder);
    }
    close(watch->descriptor);
    free(watch);
}

int folder_watch_descriptor(const FolderWatch *watch) {
    return watch->descriptor;
}

static const Folder *find_folder(const FolderWatch *watch, int number) {
    const Folder *folder = watch->folders;
    while (folder != NULL && folder->number != number) {
        folder = folder->next;
    }
    return folder;
}

static void add_folder(FolderWatch *watch, const char *folder) {
    const int number =
        inotify_add_watch(watch->descriptor, folder, IN_CLOSE_WRITE | IN_MOVED_TO | IN_CREATE);
    if (number < 0 || find_folder(watch, number) != NULL) {
        return;
    }
    const size_t path_size = strlen(folder) + 1;
    Folder *added = malloc(sizeof *added + path_size);
    if (added != NULL) {
        added->next = watch->folders;
        added->number = number;
        memcpy(added->path, folder, path_size);
        watch->folders = added;
    }
}

static void add_if_folder(void *watch, const char *path, const struct stat *status) {
    if (S_ISDIR(status->st_mode)) {
        add_folder(watch, path);
    }
}

void folder_watch_add_tree(FolderWatch *watch, const char *folder) {
    file_walk(folder, add_if_folder, watch);
}

void folder_watch_add_file(FolderWatch *watch, const char *path) {
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    add_folder(watch, dirname(copy));
    if (realpath(path, copy) != NULL) {
        add_folder(watch, dirname(copy));
    }
}

bool folder_watch_next(FolderWatch *watch, char path[PATH_MAX]) {
    for (;;) {
        if (watch->position >= watch->events_size) {
            const ssize_t size = read(watch->descriptor, watch->events, sizeof watch->events);
            if (size <= 0) {
                return false;
            }
            watch->events_size = (size_t)size;
            watch->position = 0;
        }
        struct inotify_event event;
        memcpy(&event, watch->events + watch->position, sizeof event);
        const char *name = watch->events + watch->position + sizeof event;
        watch->position += sizeof event + event.len;

        const Folder *folder = find_folder(watch, event.wd);
        const bool is_unwritten = (event.mask & (IN_CREATE | IN_ISDIR)) == IN_CREATE;
        if (folder != NULL && event.len > 0 && !is_unwritten &&
            snprintf(path, PATH_MAX, "%s/%s", folder->path, name) < PATH_MAX) {
            return true;
        }
    }
}
