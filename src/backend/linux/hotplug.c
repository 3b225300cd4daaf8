// Noticing cheaply that a card or a sound server may have appeared.
#include "backend/sound_output.h"
#include "base/thread.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static uint64_t stamp_of(const char *folder, const char *below) {
    char path[PATH_MAX];
    struct stat status;
    if (folder == NULL || snprintf(path, sizeof path, "%s%s", folder, below) >= PATH_MAX ||
        stat(path, &status) != 0) {
        return 0;
    }
    return (uint64_t)(status.st_mtim.tv_sec * NS_PER_SECOND + status.st_mtim.tv_nsec);
}

// These folders hold the cards' nodes and the servers' sockets.
uint64_t sound_output_change_stamp(void) {
    const char *runtime = getenv("XDG_RUNTIME_DIR");
    return stamp_of("/dev/snd", "") + stamp_of(runtime, "") + stamp_of(runtime, "/pulse");
}
