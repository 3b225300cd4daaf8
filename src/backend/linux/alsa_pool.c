// The kernel's own header is used here, which cannot be included beside alsa-lib's.
#include "backend/linux/alsa_pool.h"

#include <sound/asequencer.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

// A new descriptor gets the lowest number that is free.
enum { DESCRIPTOR_LIMIT = 1024 };

static bool is_client(int descriptor, dev_t sequencer, const char *name, int *client) {
    struct stat status;
    struct snd_seq_client_info info = {0};
    if (fstat(descriptor, &status) != 0 || !S_ISCHR(status.st_mode) ||
        status.st_rdev != sequencer ||
        ioctl(descriptor, SNDRV_SEQ_IOCTL_CLIENT_ID, &info.client) != 0 ||
        ioctl(descriptor, SNDRV_SEQ_IOCTL_GET_CLIENT_INFO, &info) != 0) {
        return false;
    }
    *client = info.client;
    return strcmp(info.name, name) == 0;
}

int alsa_pool_enlarge(const char *client_name, int event_count) {
    struct stat sequencer;
    if (stat("/dev/snd/seq", &sequencer) != 0) {
        return 0;
    }
    for (int descriptor = 0; descriptor < DESCRIPTOR_LIMIT; descriptor++) {
        struct snd_seq_client_pool pool = {0};
        if (is_client(descriptor, sequencer.st_rdev, client_name, &pool.client) &&
            ioctl(descriptor, SNDRV_SEQ_IOCTL_GET_CLIENT_POOL, &pool) == 0) {
            pool.input_pool = event_count;
            return ioctl(descriptor, SNDRV_SEQ_IOCTL_SET_CLIENT_POOL, &pool) == 0 ? pool.client : 0;
        }
    }
    return 0;
}

long alsa_pool_overflows(int client) {
    static const char heading[] = "Client ";
    static const char label[] = "    Alloc failures";
    FILE *file = fopen("/proc/asound/seq/clients", "re");
    if (file == NULL) {
        return -1;
    }
    long count = -1;
    long described = -1;
    char line[256];
    while (described <= client && fgets(line, sizeof line, file) != NULL) {
        const char *colon = strchr(line, ':');
        if (strncmp(line, heading, strlen(heading)) == 0) {
            described = strtol(line + strlen(heading), NULL, 10);
        } else if (described == client && colon != NULL &&
                   strncmp(line, label, strlen(label)) == 0) {
            count = strtol(colon + 1, NULL, 10); // the input pool comes last
        }
    }
    fclose(file);
    return count;
}

long alsa_card_overruns(int card) {
    static const char label[] = "  Overruns     :";
    long count = 0;
    for (int device = 0;; device++) {
        char text[256];
        snprintf(text, sizeof text, "/proc/asound/card%d/midi%d", card, device);
        FILE *file = fopen(text, "re");
        if (file == NULL) {
            return count;
        }
        while (fgets(text, sizeof text, file) != NULL) {
            if (strncmp(text, label, strlen(label)) == 0) {
                count += strtol(text + strlen(label), NULL, 10);
            }
        }
        fclose(file);
    }
}
