#include "cli/export.h"

#include "base/file.h"
#include "base/thread.h"
#include "base/worker.h"
#include "cli/report.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

// Blocks are long, as the engine's two threads meet at the end of each.
enum { BLOCK_FRAMES = 1 << 16, PROGRESS_INTERVAL_MS = 100 };

typedef struct {
    size_t frame_count;
    float frames[2 * BLOCK_FRAMES];
} FileBlock;

typedef struct {
    SoundFile *file;
    Error *error;
    atomic_bool has_failed;
} Encoder;

static volatile sig_atomic_t is_interrupted;

static void note_interruption(int signal_number) {
    (void)signal_number;
    is_interrupted = 1;
}

static void catch_interruptions(void) {
    const struct sigaction action = {.sa_handler = note_interruption, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    // Under nohup a hang-up is ignored, and must stay so.
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) {
        sigaction(SIGHUP, &action, NULL);
    }
    // Nobody reading the messages is no reason to lose the sound.
    signal(SIGPIPE, SIG_IGN);
}

static bool output_is_an_input(const Options *options) {
    const char *output = options->output;
    for (size_t i = 0; i < options->operand_count; i++) {
        if (file_is_same(options->operands[i], output)) {
            return true;
        }
    }
    return file_is_same(options->preset, output) || file_is_same(options->set, output) ||
           file_is_same(options->scale, output) || file_is_same(options->keymap, output);
}

static void show_progress(double seconds, double total_seconds) {
    const double share = seconds < total_seconds ? seconds / total_seconds : 1;
    fprintf(stderr, "\r%3.0f%%  %s ", floor(100 * share), report_clock_time(seconds).text);
}

static void encode(void *context, void *job) {
    Encoder *encoder = context;
    const FileBlock *block = job;
    if (!encoder->has_failed) {
        encoder->has_failed =
            !sound_file_write(encoder->file, block->frames, block->frame_count, encoder->error);
    }
}

// Sets `seconds` to how much was written.
static bool stream(const Options *options, const ExportSource *source, SoundFile *file,
                   double *seconds, Error *error) {
    Encoder encoder = {file, error, false};
    // The first two threads are the engine's.
    const bool has_thread = options->thread_count == 0 || options->thread_count > 2;
    Worker *worker = worker_create(&(WorkerSettings){.run = encode,
                                                     .context = &encoder,
                                                     .job_size = sizeof(FileBlock),
                                                     .batch_size = 1,
                                                     .batch_count = 3,
                                                     .has_thread = has_thread});
    if (worker == NULL) {
        return error_set(error, "out of memory");
    }
    const bool shows_progress = isatty(STDERR_FILENO);
    int64_t next_progress_ns = 0;
    uint64_t frame_count = 0;
    for (size_t count = BLOCK_FRAMES;
         count == BLOCK_FRAMES && !encoder.has_failed && !is_interrupted;) {
        if (shows_progress && clock_now_ns() >= next_progress_ns) {
            next_progress_ns = clock_now_ns() + PROGRESS_INTERVAL_MS * NS_PER_MS;
            show_progress(*seconds, source->seconds);
        }
        FileBlock *block = worker_draft(worker);
        count = block->frame_count = source->render(source->context, block->frames, BLOCK_FRAMES);
        worker_post(worker);
        frame_count += count;
        *seconds = (double)frame_count / (double)options->rate_hz;
    }
    worker_free(worker);
    if (shows_progress) {
        fprintf(stderr, "\r%20s\r", "");
    }
    return !encoder.has_failed;
}

static ExitStatus keep_what_there_is(SoundFile *file, double seconds) {
    char path[PATH_MAX];
    Error error;
    if (sound_file_commit_partial(file, path, &error)) {
        error_set(&error, "interrupted; the first %s is in %s", report_clock_time(seconds).text,
                  path);
    }
    return report_failure(&error);
}

ExitStatus export_sound(const Options *options, const ExportSource *source) {
    Error error;
    if (output_is_an_input(options)) {
        error_set(&error, "%s: this is also an input file; give the output another name",
                  options->output);
        report_failure(&error);
        return STATUS_WRONG_USAGE;
    }
    const uint32_t rate_hz = (uint32_t)options->rate_hz;
    const SoundFileSettings settings = {
        .rate_hz = rate_hz,
        .format = options->format,
        .frame_limit = (uint64_t)((source->seconds + source->max_tail_seconds + 1) * rate_hz),
    };
    catch_interruptions();
    SoundFile *file = sound_file_create(options->output, &settings, &error);
    if (file == NULL) {
        return report_failure(&error);
    }
    error_print("Rendering %s, %s long (%.1f seconds), to %s", source->title,
                report_clock_time(source->seconds).text, source->seconds, options->output);

    double seconds = 0;
    const bool is_written = stream(options, source, file, &seconds, &error);
    if (is_written && is_interrupted) {
        return keep_what_there_is(file, seconds);
    }
    if (!is_written || (source->finish != NULL && !source->finish(source->context, &error))) {
        sound_file_discard(file);
        return report_failure(&error);
    }
    return sound_file_commit(file, &error) ? STATUS_DONE : report_failure(&error);
}
