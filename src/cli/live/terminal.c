#include "cli/live/terminal.h"

#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/time.h>
#include <termios.h>
#include <unistd.h>

enum { STOP_LIMIT_US = 1800000, ESCAPE_WAIT_MS = 25, DEFAULT_WIDTH = 80 };

// Signal handlers need these.
static struct termios original;
static volatile sig_atomic_t is_raw;
static volatile sig_atomic_t was_continued;
static volatile sig_atomic_t wants_stop;
static volatile sig_atomic_t exit_status;

static bool is_in_foreground(int descriptor) {
    const pid_t group = tcgetpgrp(descriptor);
    // A terminal that is not the controlling one has no job control to mind.
    return group == getpgrp() || (group <= 0 && isatty(descriptor));
}

void terminal_restore(void) {
    if (is_raw) {
        is_raw = false;
        tcsetattr(STDIN_FILENO, TCSANOW, &original);
    }
}

void terminal_ask_to_stop(void) {
    if (!wants_stop) {
        wants_stop = true;
        const struct timeval limit = {STOP_LIMIT_US / 1000000, STOP_LIMIT_US % 1000000};
        setitimer(ITIMER_REAL, &(struct itimerval){.it_value = limit}, NULL);
    }
}

void terminal_set_exit_status(int status) {
    exit_status = status;
}

static void on_signal(int number) {
    if (number == SIGALRM) {
        terminal_restore();
        _exit(exit_status);
    } else if (number == SIGCONT) {
        was_continued = true;
    } else {
        terminal_ask_to_stop();
    }
}

void terminal_catch_signals(void) {
    // Without SA_RESTART, so that a write to a pipe that nobody reads gives way.
    const struct sigaction action = {.sa_handler = on_signal};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGQUIT, &action, NULL);
    sigaction(SIGALRM, &action, NULL);
    sigaction(SIGCONT, &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_RESTART}, NULL);
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) { // as nohup leaves it
        sigaction(SIGHUP, &action, NULL);
    }
    // None of these may stop the sound.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGTTIN, SIG_IGN);
    signal(SIGTTOU, SIG_IGN);
}

bool terminal_wants_stop(void) {
    return wants_stop;
}

bool terminal_listen(void) {
    if (!is_in_foreground(STDIN_FILENO)) {
        is_raw = false;
        return false;
    }
    if (is_raw && !was_continued) {
        return true;
    }
    was_continued = false;
    if (!is_raw && tcgetattr(STDIN_FILENO, &original) != 0) {
        return false;
    }
    // Ctrl-S and Ctrl-Z are too easily hit for what they would do to a performance.
    struct termios raw = original;
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    raw.c_iflag &= ~(tcflag_t)IXON;
    raw.c_cc[VSUSP] = _POSIX_VDISABLE;
    raw.c_cc[VMIN] = 0;
    raw.c_cc[VTIME] = 0;
    is_raw = true;
    return tcsetattr(STDIN_FILENO, TCSANOW, &raw) == 0;
}

static int read_byte(int wait_ms) {
    unsigned char byte = 0;
    const bool has_byte = poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, wait_ms) > 0 &&
                          read(STDIN_FILENO, &byte, 1) == 1;
    return has_byte ? byte : KEY_NONE;
}

// After an escape: [ or O, any numbers, and a final letter.
static int read_sequence(void) {
    const int opening = read_byte(ESCAPE_WAIT_MS);
    if (opening != '[' && opening != 'O') {
        return opening == KEY_NONE || opening == KEY_ESCAPE ? KEY_ESCAPE : KEY_UNKNOWN;
    }
    const int first = read_byte(ESCAPE_WAIT_MS);
    int last = first;
    while (last >= '0' && last <= '?') {
        last = read_byte(ESCAPE_WAIT_MS);
    }
    if (last >= 'A' && last <= 'D') {
        return KEY_UP + (last - 'A');
    }
    return first == '3' && last == '~' ? KEY_DELETE : KEY_UNKNOWN;
}

int terminal_read_key(void) {
    const int byte = is_raw ? read_byte(0) : KEY_NONE;
    switch (byte) {
    case KEY_ESCAPE:
        return read_sequence();
    case '\r':
        return KEY_ENTER;
    case '\b':
        return KEY_BACKSPACE;
    default:
        return byte;
    }
}

bool terminal_can_draw(void) {
    const char *kind = getenv("TERM");
    return is_in_foreground(STDOUT_FILENO) && (kind == NULL || strcmp(kind, "dumb") != 0);
}

int terminal_width(void) {
    struct winsize size;
    const bool is_known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return is_known ? size.ws_col : DEFAULT_WIDTH;
}
