#include "base/path.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *path_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? path : slash + 1;
}

bool path_has_ending(const char *path, const char *ending) {
    const char *dot = strrchr(path_file_name(path), '.');
    return dot != NULL && text_same_name(dot, ending);
}

void path_stem(const char *path, char *stem, size_t size) {
    const char *name = path_file_name(path);
    const char *dot = strrchr(name, '.');
    const size_t length = dot == NULL || dot == name ? strlen(name) : (size_t)(dot - name);
    utf8_copy_printable(stem, size, name, length);
}

bool path_beside(const char *origin, const char *name, char path[PATH_MAX]) {
    const char *home = getenv("HOME");
    if (strncmp(name, "~/", 2) == 0 && home != NULL) {
        return snprintf(path, PATH_MAX, "%s%s", home, name + 1) < PATH_MAX;
    }
    const int folder_length = name[0] == '/' ? 0 : (int)(path_file_name(origin) - origin);
    return snprintf(path, PATH_MAX, "%.*s%s", folder_length, origin, name) < PATH_MAX;
}

bool path_of_user(PathUserBase base, const char *rest, char path[PATH_MAX]) {
    // The XDG specification has an empty or relative setting ignored.
    const char *setting = getenv(base == PATH_USER_DATA ? "XDG_DATA_HOME" : "XDG_CONFIG_HOME");
    if (setting != NULL && setting[0] == '/') {
        return snprintf(path, PATH_MAX, "%s/pwlsynth%s", setting, rest) < PATH_MAX;
    }
    const char *home = getenv("HOME");
    const char *usual = base == PATH_USER_DATA ? ".local/share" : ".config";
    return home != NULL && home[0] != '\0' &&
           snprintf(path, PATH_MAX, "%s/%s/pwlsynth%s", home, usual, rest) < PATH_MAX;
}

const char *path_below(const char *folder, const char *path) {
    const size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && path[length] == '/' ? path + length + 1 : NULL;
}
