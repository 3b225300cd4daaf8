// Tells of files that have been saved. It watches folders, as most editors save by renaming.
#pragma once

#include "base/error.h"

#include <limits.h>

typedef struct FolderWatch FolderWatch;

// NULL on failure.
FolderWatch *folder_watch_open(Error *error);
void folder_watch_close(FolderWatch *watch);

// Readable when folder_watch_next has something.
int folder_watch_descriptor(const FolderWatch *watch);

// Adding a folder again does nothing, and nor does adding one that cannot be watched.
// This adds the folders below it too.
void folder_watch_add_tree(FolderWatch *watch, const char *folder);
// Adds the file's folder and, if it is a link, that of its target.
void folder_watch_add_file(FolderWatch *watch, const char *path);

// The next file whose writing is complete, or folder that is new. Never waits: false if there is
// none.
bool folder_watch_next(FolderWatch *watch, char path[PATH_MAX]);
