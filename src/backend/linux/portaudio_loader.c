#include "backend/linux/portaudio_loader.h"

#include "base/file.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MAX_LIBRARY_BYTES = 64 * 1024 * 1024 };

// No copy is ever unloaded: JACK and ALSA keep pointers into them.
static void *original;
static void *current;

static void *open_library(const char *name, Error *error) {
    void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    if (library == NULL) {
        error_set(error, "cannot load PortAudio: %s; install libportaudio2", dlerror());
    }
    return library;
}

// The loader knows libraries by name and by file, so a fresh copy needs both of its own. Its
// descriptor stays open to keep the name taken.
static void *open_copy(Error *error) {
    struct link_map *map = NULL;
    Bytes bytes;
    dlinfo(original, RTLD_DI_LINKMAP, &map);
    if (!file_read(map->l_name, MAX_LIBRARY_BYTES, &bytes, error)) {
        return NULL;
    }
    const int descriptor = memfd_create("portaudio", MFD_CLOEXEC);
    void *library = NULL;
    if (descriptor < 0 || write(descriptor, bytes.data, bytes.size) != (ssize_t)bytes.size) {
        error_set(error, "cannot load PortAudio again: %s", strerror(errno));
    } else {
        char name[32];
        snprintf(name, sizeof name, "/proc/self/fd/%d", descriptor);
        library = open_library(name, error);
    }
    if (library == NULL && descriptor >= 0) {
        close(descriptor);
    }
    free(bytes.data);
    return library;
}

static bool find_function(const char *name, void *pointer, Error *error) {
    void *address = dlsym(current, name);
    memcpy(pointer, &address, sizeof address);
    return address != NULL ||
           error_set(error, "PortAudio lacks %s; install version 19 with JACK support", name);
}

bool portaudio_load(PortAudio *portaudio, Error *error) {
    if (original == NULL) {
        original = open_library("libportaudio.so.2", error);
        current = original;
    } else if (current == NULL) {
        current = open_copy(error);
    }
#define AND_FIND(name) &&find_function(#name, &portaudio->name, error)
    return current != NULL FOR_EACH_PORTAUDIO_FUNCTION(AND_FIND);
#undef AND_FIND
}

void portaudio_abandon(void) {
    current = NULL;
}
