// A descriptor for a front end's main loop to wait on, which other threads can make readable.
#pragma once

#include <stdbool.h>

typedef struct {
    int descriptor;
    int signal_descriptor;
} Wakeup;

// False with errno set. Close it after a failure too.
bool wakeup_open(Wakeup *wakeup);
void wakeup_close(Wakeup *wakeup);

// Makes it readable whenever this other descriptor is.
bool wakeup_include(const Wakeup *wakeup, int descriptor);

// For any thread but the audio thread. It stays readable until it is cleared.
void wakeup_signal(const Wakeup *wakeup);
void wakeup_clear(const Wakeup *wakeup);
