#include "backend/linux/priority.h"

#include <sched.h>
#include <sys/resource.h>

enum { REALTIME_PRIORITY = 70 };

bool priority_is_realtime(pthread_t thread) {
    int policy = SCHED_OTHER;
    struct sched_param present;
    return pthread_getschedparam(thread, &policy, &present) == 0 && present.sched_priority > 0;
}

bool priority_raise(pthread_t thread) {
    struct sched_param wanted = {.sched_priority = REALTIME_PRIORITY};
    struct rlimit limit;
    if (getrlimit(RLIMIT_RTPRIO, &limit) == 0 && limit.rlim_cur > 0 &&
        limit.rlim_cur < REALTIME_PRIORITY) {
        wanted.sched_priority = (int)limit.rlim_cur;
    }
    return pthread_setschedparam(thread, SCHED_FIFO, &wanted) == 0;
}

void priority_make_idle(pthread_t thread) {
    pthread_setschedparam(thread, SCHED_IDLE, &(struct sched_param){0});
}
