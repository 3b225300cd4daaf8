#include "standalone/music_folder.h"

#include "base/path.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FILE_BYTES = 65536 };

// The file is for a shell: its values stand in quotes, and a backslash protects what follows it.
static void unquote(const char *quoted, char value[PATH_MAX]) {
    size_t length = 0;
    for (; strchr("\"\n", *quoted) == NULL && length < PATH_MAX - 1; quoted++) {
        quoted += *quoted == '\\' && quoted[1] != '\0';
        value[length++] = *quoted;
    }
    value[length] = '\0';
}

// Leaves `value` as it is if the file has no such line.
static void read_user_dirs(const char *home, char value[PATH_MAX]) {
    const char *config = getenv("XDG_CONFIG_HOME");
    const bool has_config = config != NULL && config[0] == '/';
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s%s/user-dirs.dirs", has_config ? config : home,
             has_config ? "" : "/.config");
    Error error;
    char *text = text_read(path, MAX_FILE_BYTES, &error);
    for (const char *line = text; line != NULL; line = strchr(line, '\n')) {
        line += strspn(line, " \t\n");
        const char *quoted = text_after(line, "XDG_MUSIC_DIR=\"");
        if (quoted != NULL) {
            unquote(quoted, value);
        }
    }
    free(text);
}

bool music_folder(char *folder, size_t size) {
    const char *named = getenv("XDG_MUSIC_DIR");
    const char *home = getenv("HOME");
    char value[PATH_MAX] = "$HOME/Music";
    if (named != NULL && named[0] != '\0') {
        snprintf(value, sizeof value, "%s", named);
    } else if (home != NULL) {
        read_user_dirs(home, value);
    }
    const char *below_home = text_after(value, "$HOME");
    if (below_home == NULL) {
        return (size_t)snprintf(folder, size, "%s", value) < size;
    }
    return home != NULL && (size_t)snprintf(folder, size, "%s%s", home, below_home) < size;
}
