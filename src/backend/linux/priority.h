// The scheduling of the audio thread.
#pragma once

#include <pthread.h>
#include <stdbool.h>

bool priority_is_realtime(pthread_t thread);
// To real time. False if the system does not allow it.
bool priority_raise(pthread_t thread);
// It then runs only when nothing else wants to.
void priority_make_idle(pthread_t thread);
