// Background threads, and the clocks that they go by.
#pragma once

#include "base/error.h"

#include <pthread.h>
#include <stdint.h>

#define NS_PER_MS INT64_C(1000000)
#define NS_PER_SECOND INT64_C(1000000000)

// Both are safe on the audio thread.
int64_t clock_now_ns(void);
int64_t clock_thread_time_ns(void); // the processor time that the calling thread has used

void clock_sleep_ms(int duration_ms);

// The thread, and any that a library starts from it, leaves signals to the front end's thread.
bool thread_start(pthread_t *thread, void *(*run)(void *), void *context, Error *error);
// False if the thread has not ended in time. It is then left to itself, and whatever it can reach
// must never be freed.
bool thread_join(pthread_t thread, int limit_ms);

// Has the system kill this process when the one that started it ends, even if this one hangs.
void process_end_with_parent(void);
