#include "formats/register_log.h"

#include "base/file.h"
#include "chip/chip.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/queue.h>

enum { BUFFER_SIZE = 8192, MAX_LINE_SIZE = 64 };

typedef struct ChipLog {
    SLIST_ENTRY(ChipLog) link;
    ChipKind kind;
    size_t chip;
    uint64_t latest_sample;
    size_t buffered_size;
    char buffer[BUFFER_SIZE];
    FileDraft draft;
} ChipLog;

struct RegisterLog {
    char folder[PATH_MAX];
    SLIST_HEAD(, ChipLog) chips;
    bool has_failed;
    Error error;
};

static void flush(RegisterLog *log, ChipLog *chip) {
    log->has_failed = log->has_failed || !file_draft_write(&chip->draft, chip->buffer,
                                                           chip->buffered_size, &log->error);
    chip->buffered_size = 0;
}

__attribute__((format(printf, 3, 4))) static void add_line(RegisterLog *log, ChipLog *chip,
                                                           const char *format, ...) {
    if (chip->buffered_size + MAX_LINE_SIZE > BUFFER_SIZE) {
        flush(log, chip);
    }
    va_list arguments;
    va_start(arguments, format);
    chip->buffered_size +=
        (size_t)vsnprintf(chip->buffer + chip->buffered_size, MAX_LINE_SIZE, format, arguments);
    va_end(arguments);
}

static ChipLog *begin_script(RegisterLog *log, ChipKind kind, size_t number) {
    const char *name = chip_model(kind)->name;
    char path[PATH_MAX + MAX_LINE_SIZE];
    snprintf(path, sizeof path, "%s/%s-%02zu.regs", log->folder, name, number);
    ChipLog *chip = calloc(1, sizeof *chip);
    if (chip == NULL) {
        error_set(&log->error, "%s: out of memory", path);
    }
    if (chip == NULL || !file_draft_open(&chip->draft, path, &log->error)) {
        free(chip);
        log->has_failed = true;
        return NULL;
    }
    chip->kind = kind;
    chip->chip = number;
    SLIST_INSERT_HEAD(&log->chips, chip, link);
    add_line(log, chip, "chip %s\n", name);
    return chip;
}

static ChipLog *script_of(RegisterLog *log, ChipKind kind, size_t number) {
    ChipLog *chip = NULL;
    SLIST_FOREACH(chip, &log->chips, link) {
        if (chip->kind == kind && chip->chip == number) {
            return chip;
        }
    }
    return begin_script(log, kind, number);
}

static void on_write(void *context, ChipKind kind, size_t number, uint64_t sample, uint32_t address,
                     uint32_t value) {
    RegisterLog *log = context;
    ChipLog *chip = log->has_failed ? NULL : script_of(log, kind, number);
    if (chip != NULL) {
        chip->latest_sample = sample;
        add_line(log, chip, "%" PRIu64 " 0x%02" PRIx32 " %" PRIu32 "\n", sample, address, value);
    }
}

RegisterLog *register_log_create(const char *folder, Error *error) {
    if (!file_make_folders(folder, error)) {
        return NULL;
    }
    RegisterLog *log = calloc(1, sizeof *log);
    if (log == NULL) {
        error_set(error, "%s: out of memory", folder);
        return NULL;
    }
    snprintf(log->folder, sizeof log->folder, "%s", folder);
    return log;
}

static ChipLog *take_first(RegisterLog *log) {
    ChipLog *chip = SLIST_FIRST(&log->chips);
    if (chip != NULL) {
        SLIST_REMOVE_HEAD(&log->chips, link);
    }
    return chip;
}

void register_log_free(RegisterLog *log) {
    for (ChipLog *chip; log != NULL && (chip = take_first(log)) != NULL; free(chip)) {
        file_draft_discard(&chip->draft);
    }
    free(log);
}

ChipObserver register_log_observer(RegisterLog *log) {
    return (ChipObserver){.on_write = on_write, .context = log};
}

bool register_log_has_failed(const RegisterLog *log) {
    return log->has_failed;
}

bool register_log_commit(RegisterLog *log, const uint64_t end_samples[CHIP_KIND_COUNT],
                         Error *error) {
    ChipLog *chip = NULL;
    SLIST_FOREACH(chip, &log->chips, link) {
        const uint64_t now = end_samples[chip->kind];
        add_line(log, chip, "end %" PRIu64 "\n",
                 now > chip->latest_sample ? now : chip->latest_sample);
        flush(log, chip);
    }
    for (; !log->has_failed && (chip = take_first(log)) != NULL; free(chip)) {
        log->has_failed = !file_draft_commit(&chip->draft, &log->error);
    }
    if (log->has_failed) {
        *error = log->error;
    }
    return !log->has_failed;
}
