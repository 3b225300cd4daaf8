#include "base/thread.h"

#include "base/numbers.h"

#include <signal.h>
#include <string.h>
#include <time.h>

static int64_t read_clock_ns(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec * NS_PER_SECOND + time.tv_nsec;
}

int64_t clock_now_ns(void) {
    return read_clock_ns(CLOCK_MONOTONIC);
}

int64_t clock_thread_time_ns(void) {
    return read_clock_ns(CLOCK_THREAD_CPUTIME_ID);
}

void clock_sleep_ms(int duration_ms) {
    nanosleep(&(struct timespec){duration_ms / 1000, duration_ms % 1000 * NS_PER_MS}, NULL);
}

bool thread_start(pthread_t *thread, void *(*run)(void *), void *context, Error *error) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    for (size_t index = 0; index < COUNT_OF(faults); index++) {
        sigdelset(&blocked, faults[index]);
    }
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    const int error_code = pthread_create(thread, NULL, run, context);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error_code == 0 || error_set(error, "cannot start a thread: %s", strerror(error_code));
}
