#include "formats/register_log.h"

#include "base/file.h"
#include "chip/chip.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { BUFFER_SIZE = 8192, MAX_LINE_SIZE = 64 };

typedef struct ChipLog {
    struct ChipLog *next;
    ChipKind kind;
    size_t chip;
    uint64_t latest_sample;
    size_t buffered_size;
    char buffer[BUFFER_SIZE];
    FileDraft draft;
} ChipLog;

struct RegisterLog {
    char folder[PATH_MAX];
    ChipLog *chips;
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
    chip->next = log->chips;
    log->chips = chip;
    add_line(log, chip, "chip %s\n", name);
    return chip;
}

static ChipLog *script_of(RegisterLog *log, ChipKind kind, size_t number) {
    for (ChipLog *chip = log->chips; chip != NULL; chip = chip->next) {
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

static void drop_first(RegisterLog *log) {
    ChipLog *chip = log->chips;
    log->chips = chip->next;
    free(chip);
}

void register_log_free(RegisterLog *log) {
    for (; log != NULL && log->chips != NULL; drop_first(log)) {
        file_draft_discard(&log->chips->draft);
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
    for (ChipLog *chip = log->chips; chip != NULL; chip = chip->next) {
        const uint64_t now = end_samples[chip->kind];
        add_line(log, chip, "end %" PRIu64 "\n",
                 now > chip->latest_sample ? now : chip->latest_sample);
        flush(log, chip);
    }
    for (; !log->has_failed && log->chips != NULL; drop_first(log)) {
        log->has_failed = !file_draft_commit(&log->chips->draft, &log->error);
    }
    if (log->has_failed) {
        *error = log->error;
    }
    return !log->has_failed;
}
