#include "backend/linux/priority.h"

#include "base/thread.h"

#include <sched.h>
#include <sys/resource.h>

enum { REALTIME_PRIORITY = 70, LOOK_MS = 50, SPIN_LIMIT_MS = 100, SPIN_LIMIT_BLOCKS = 2 };

bool priority_is_realtime(pthread_t thread) {
    int policy = SCHED_OTHER;
    struct sched_param present;
    return pthread_getschedparam(thread, &policy, &present) == 0 && present.sched_priority > 0;
}

static bool schedule(pthread_t thread, int policy, int priority) {
    return pthread_setschedparam(thread, policy, &(struct sched_param){priority}) == 0;
}

// 0 once the thread has ended.
static int64_t processor_time_ns(pthread_t thread) {
    clockid_t clock = 0;
    struct timespec time;
    return pthread_getcpuclockid(thread, &clock) == 0 && clock_gettime(clock, &time) == 0
               ? time.tv_sec * NS_PER_SECOND + time.tv_nsec
               : 0;
}

static void *watch(void *context) {
    Watchdog *watchdog = context;
    const Stream *stream = watchdog->stream;
    const int64_t limit_ns =
        SPIN_LIMIT_MS * NS_PER_MS +
        SPIN_LIMIT_BLOCKS * frames_to_ns(stream->block_frames, stream->rate_hz);
    size_t block_count = 0;
    int64_t at_last_block_ns = 0;
    while (watchdog->is_running && !watchdog->has_caught_spin) {
        const int64_t used_ns = processor_time_ns(stream->thread);
        if (stream->block_count != block_count) {
            block_count = stream->block_count;
            at_last_block_ns = used_ns;
        } else if (used_ns - at_last_block_ns > limit_ns) {
            schedule(stream->thread, SCHED_OTHER, 0);
            watchdog->has_caught_spin = true;
        }
        clock_sleep_ms(LOOK_MS);
    }
    return NULL;
}

bool priority_raise(Watchdog *watchdog, const Stream *stream) {
    int highest = REALTIME_PRIORITY + 1;
    struct rlimit limit;
    if (getrlimit(RLIMIT_RTPRIO, &limit) == 0 && limit.rlim_cur > 0 &&
        limit.rlim_cur < (rlim_t)highest) {
        highest = (int)limit.rlim_cur;
    }
    *watchdog = (Watchdog){stream, .is_running = true};
    Error error;
    if (!thread_start(&watchdog->thread, watch, watchdog, &error)) {
        watchdog->is_running = false;
        return false;
    }
    if (schedule(watchdog->thread, SCHED_RR, highest) &&
        schedule(stream->thread, SCHED_FIFO, highest - 1)) {
        return true;
    }
    priority_drop(watchdog);
    return false;
}

void priority_drop(Watchdog *watchdog) {
    if (atomic_exchange(&watchdog->is_running, false)) {
        schedule(watchdog->stream->thread, SCHED_OTHER, 0);
        pthread_join(watchdog->thread, NULL);
        watchdog->has_caught_spin = false;
    }
}
