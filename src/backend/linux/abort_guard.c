#include "backend/linux/abort_guard.h"

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>

static _Thread_local sigjmp_buf *way_out;
static struct sigaction usual_action;

// POSIX lets a handler leave abort() by a long jump.
static void on_abort(int number) {
    if (way_out != NULL) {
        siglongjmp(*way_out, 1);
    }
    sigaction(number, &usual_action, NULL);
    raise(number);
}

// For good, as a call that hangs may still abort many minutes later.
static void install(void) {
    sigaction(SIGABRT, &(struct sigaction){.sa_handler = on_abort}, &usual_action);
}

bool abort_guard_call(void (*call)(void *context), void *context) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, install);
    sigjmp_buf here;
    if (sigsetjmp(here, 1) != 0) {
        way_out = NULL;
        return false;
    }
    way_out = &here;
    call(context);
    way_out = NULL;
    return true;
}
