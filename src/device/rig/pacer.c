#include "device/rig/pacer.h"

#include "base/thread.h"

#include <sys/eventfd.h>

// Time that is lost beyond the longest step, as when the process was stopped, is not made up.
enum { STEP_MS = 20, LONGEST_STEP_MS = 200 };

static void *run(void *context) {
    Pacer *pacer = context;
    for (int64_t last_ns = clock_now_ns(); pacer->is_running;) {
        clock_sleep_ms(STEP_MS);
        const int64_t now_ns = clock_now_ns();
        const int64_t longest_ns = LONGEST_STEP_MS * NS_PER_MS;
        const int64_t step_ns = now_ns - last_ns < longest_ns ? now_ns - last_ns : longest_ns;
        if (!keeper_is_connected(pacer->keeper)) {
            performer_stand_in(pacer->performer, step_ns, now_ns);
        }
        last_ns = now_ns;
        if (atomic_exchange(&pacer->performer->is_news, false)) {
            eventfd_write(pacer->wake_descriptor, 1);
        }
    }
    return NULL;
}

bool pacer_start(Pacer *pacer, Performer *performer, Keeper *keeper, int wake_descriptor,
                 Error *error) {
    *pacer = (Pacer){performer, keeper, wake_descriptor, .is_running = true};
    if (!thread_start(&pacer->thread, run, pacer, error)) {
        pacer->is_running = false;
    }
    return pacer->is_running;
}

void pacer_stop(Pacer *pacer) {
    if (atomic_exchange(&pacer->is_running, false)) {
        pthread_join(pacer->thread, NULL);
    }
}
