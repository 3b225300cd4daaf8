// Taking file names apart and putting them together. Nothing here touches a file.
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

// What follows the last slash.
const char *path_file_name(const char *path);

// In any letter case; `ending` includes its dot.
bool path_has_ending(const char *path, const char *ending);

// The file's name without folders or ending, made printable and cut to fit.
void path_stem(const char *path, char *stem, size_t size);

// The path that `name` stands for when it is written in the file `origin`: counted from that file's
// folder, unless it starts with / or ~/. False if it is too long.
bool path_beside(const char *origin, const char *name, char path[PATH_MAX]);

typedef enum { PATH_USER_DATA, PATH_USER_CONFIG } PathUserBase;

// The program's folder under $XDG_DATA_HOME or $XDG_CONFIG_HOME, followed by `rest`, which is empty
// or starts with a slash. False if there is no home folder, or if the path is too long.
bool path_of_user(PathUserBase base, const char *rest, char path[PATH_MAX]);

// The part of `path` below `folder`, or NULL if it lies elsewhere. Both are as realpath gives them.
const char *path_below(const char *folder, const char *path);
