#include "standalone/idle_timer.h"

#include "base/thread.h"

// Time that is lost beyond the longest step, as when the process was stopped, is not made up.
enum { STEP_MS = 20, LONGEST_STEP_MS = 200 };

static void *run(void *context) {
    IdleTimer *timer = context;
    for (int64_t last_ns = clock_now_ns(); timer->is_running;) {
        clock_sleep_ms(STEP_MS);
        const int64_t now_ns = clock_now_ns();
        const int64_t longest_ns = LONGEST_STEP_MS * NS_PER_MS;
        const int64_t step_ns = now_ns - last_ns < longest_ns ? now_ns - last_ns : longest_ns;
        if (!device_manager_is_rendering(timer->manager)) {
            audio_callback_stand_in(timer->callback, step_ns, now_ns);
        }
        last_ns = now_ns;
        if (atomic_exchange(&timer->callback->has_news, false)) {
            wakeup_signal(timer->wakeup);
        }
    }
    return NULL;
}

bool idle_timer_start(IdleTimer *timer, AudioCallback *callback, DeviceManager *manager,
                      const Wakeup *wakeup, Error *error) {
    *timer = (IdleTimer){callback, manager, wakeup, .is_running = true};
    if (!thread_start(&timer->thread, run, timer, error)) {
        timer->is_running = false;
    }
    return timer->is_running;
}

void idle_timer_stop(IdleTimer *timer) {
    if (atomic_exchange(&timer->is_running, false)) {
        pthread_join(timer->thread, NULL);
    }
}
