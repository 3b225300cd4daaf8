// Real-time priority for the audio thread, with a watchdog.
//
// When a card is unplugged, PortAudio's thread may spin. At real-time priority on one processor
// that starves everything else, so a thread of still higher priority takes the priority away.
#pragma once

#include "backend/stream.h"

// Starts as all zeros.
typedef struct {
    const Stream *stream;
    pthread_t thread;
    atomic_bool is_running;
    atomic_bool has_caught_spin;
} Watchdog;

bool priority_is_realtime(pthread_t thread);
// For a stream that has played a block. False if the system does not allow it.
bool priority_raise(Watchdog *watchdog, const Stream *stream);
// Before the stream is closed. Leaves its thread at the ordinary priority.
void priority_drop(Watchdog *watchdog);
