// How the editor's library, which a host loads by itself, reaches an instance. The instance begins
// with a pointer to this table. The code is the plug-in's, as what it makes outlasts that library.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct EditorLink EditorLink;

typedef struct {
    // Takes over the socket, and serves the editor on a thread of its own. NULL on failure, or if
    // the instance has an editor already.
    EditorLink *(*open)(void *instance, int descriptor);
    // Never waits for the editor.
    void (*close)(EditorLink *link);
    // Only a host can move its ports. False if the editor has not asked for that since.
    bool (*take_control)(EditorLink *link, size_t control, float *value);
    bool (*is_own_window)(EditorLink *link);
} EditorAccess;
