// What base/ needs to know of its own process, and POSIX does not tell.
#include "base/file.h"
#include "base/thread.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>

bool file_of_program(char path[PATH_MAX]) {
    return realpath("/proc/self/exe", path) != NULL;
}

bool thread_join(pthread_t thread, int limit_ms) {
    const int64_t deadline_ns = clock_now_ns() + limit_ms * NS_PER_MS;
    while (pthread_tryjoin_np(thread, NULL) != 0) {
        if (clock_now_ns() > deadline_ns) {
            pthread_detach(thread);
            return false;
        }
        clock_sleep_ms(2);
    }
    return true;
}

void process_end_with_parent(void) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}
