#include "base/wakeup.h"

#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

bool wakeup_open(Wakeup *wakeup) {
    *wakeup = (Wakeup){epoll_create1(EPOLL_CLOEXEC), eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)};
    return wakeup_include(wakeup, wakeup->signal_descriptor);
}

void wakeup_close(Wakeup *wakeup) {
    close(wakeup->descriptor);
    close(wakeup->signal_descriptor);
}

bool wakeup_include(const Wakeup *wakeup, int descriptor) {
    struct epoll_event readable = {.events = EPOLLIN};
    return epoll_ctl(wakeup->descriptor, EPOLL_CTL_ADD, descriptor, &readable) == 0;
}

void wakeup_signal(const Wakeup *wakeup) {
    eventfd_write(wakeup->signal_descriptor, 1);
}

void wakeup_clear(const Wakeup *wakeup) {
    eventfd_read(wakeup->signal_descriptor, &(eventfd_t){0});
}
