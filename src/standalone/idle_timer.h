// A thread that never waits for a device. It wakes the front end for the audio thread, which may
// not write to a descriptor itself, and it runs the audio callback while no sound output does.
#pragma once

#include "standalone/device_manager.h"

#include <pthread.h>

typedef struct {
    AudioCallback *callback;
    DeviceManager *manager;
    const Wakeup *wakeup;
    pthread_t thread;
    atomic_bool is_running;
} IdleTimer;

bool idle_timer_start(IdleTimer *timer, AudioCallback *callback, DeviceManager *manager,
                      const Wakeup *wakeup, Error *error);
// Harmless if it is all zeros.
void idle_timer_stop(IdleTimer *timer);
