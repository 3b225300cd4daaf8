// A thread that never waits for a device. It wakes the front end for the audio thread, which may
// not write to a descriptor itself, and it plays the performer while no sound output does.
#pragma once

#include "device/ports/keeper.h"

#include <pthread.h>

typedef struct {
    Performer *performer;
    Keeper *keeper;
    int wake_descriptor;
    pthread_t thread;
    atomic_bool is_running;
} Pacer;

bool pacer_start(Pacer *pacer, Performer *performer, Keeper *keeper, int wake_descriptor,
                 Error *error);
// Harmless if it is all zeros.
void pacer_stop(Pacer *pacer);
