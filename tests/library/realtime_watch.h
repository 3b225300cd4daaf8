// Counts the calling thread's allocations, frees and locks, in shared libraries too.
#pragma once

#include <stddef.h>

void realtime_watch_begin(void);
// Returns how many there have been since the beginning.
size_t realtime_watch_end(void);
