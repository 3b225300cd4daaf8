#include "backend/linux/quiet.h"

#include "backend/jack_watch.h"

#include <alsa/asoundlib.h>
#include <fcntl.h>
#include <jack/jack.h>
#include <stdbool.h>
#include <stdio.h>

static _Thread_local bool may_print;

static ssize_t write_if_allowed(void *cookie, const char *data, size_t size) {
    (void)cookie;
    const ssize_t written = may_print ? write(STDERR_FILENO, data, size) : (ssize_t)size;
    return written < 0 ? 0 : written;
}

void quiet_other_threads(void) {
    static FILE *filter;
    may_print = true;
    if (filter != NULL) {
        return;
    }
    filter = fopencookie(NULL, "w", (cookie_io_functions_t){.write = write_if_allowed});
    if (filter != NULL) {
        // RtMidi prints to C++'s cerr, which keeps the stream that it was started with.
        stderr->_fileno = open("/dev/null", O_WRONLY | O_CLOEXEC);
        setvbuf(filter, NULL, _IONBF, 0);
        // GLib drops its warnings if stderr has no descriptor.
        filter->_fileno = STDERR_FILENO;
        stderr = filter;
    }
}

static void ignore_alsa(const char *file, int line, const char *function, int error,
                        const char *format, ...) {
    (void)file, (void)line, (void)function, (void)error, (void)format;
}

void quiet_libraries(void) {
    snd_lib_error_set_handler(ignore_alsa);
    jack_set_error_function(jack_hear_message);
    jack_set_info_function(jack_hear_message);
}
