#include "backend/linux/library_log.h"

#include "base/error.h"
#include "base/numbers.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

// A library that prints without end must not keep the caller.
enum { MAX_READS = 32, LINE_SIZE = 1024 };

static int reader = -1;
static int original = -1; // never closed, since another thread may be printing to it

void library_log_capture(void) {
    int ends[2];
    if (original < 0) {
        original = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    }
    if (reader < 0 && original >= 0 && pipe2(ends, O_CLOEXEC | O_NONBLOCK) == 0) {
        error_use_descriptor(original);
        dup2(ends[1], STDERR_FILENO);
        close(ends[1]);
        reader = ends[0];
    }
}

static bool is_from_library(const char *line) {
    static const char *const marks[] = {"Expression '",   "ALSA lib ", "MidiIn", "RtMidi",
                                        "System reports", "[E][",      "[W]["};
    for (size_t index = 0; index < COUNT_OF(marks); index++) {
        if (strstr(line, marks[index]) != NULL) {
            return true;
        }
    }
    return line[0] == '\0';
}

void library_log_drain(void) {
    static char line[LINE_SIZE];
    static size_t length;
    char text[4096];
    ssize_t size = 0;
    for (int count = 0;
         reader >= 0 && count < MAX_READS && (size = read(reader, text, sizeof text)) > 0;
         count++) {
        for (const char *letter = text; letter < text + size; letter++) {
            if (*letter != '\n') {
                line[length] = *letter;
                length = min_size(length + 1, LINE_SIZE - 1);
                continue;
            }
            line[length] = '\0';
            length = 0;
            if (!is_from_library(line)) {
                error_print("%s", line);
            }
        }
    }
}

void library_log_restore(void) {
    if (reader >= 0) {
        dup2(original, STDERR_FILENO);
        library_log_drain();
        close(reader);
        reader = -1;
    }
}
