#include "cli/export.h"

#include "base/file.h"
#include "base/thread.h"
#include "cli/report.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

enum { BLOCK_FRAMES = 1024, PROGRESS_INTERVAL_MS = 100 };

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

// Sets `seconds` to how much was written.
static bool stream(const ExportSource *source, SoundFile *file, uint32_t rate_hz, double *seconds,
                   Error *error) {
    const bool shows_progress = isatty(STDERR_FILENO);
    int64_t next_progress_ns = 0;
    float frames[2 * BLOCK_FRAMES];
    uint64_t frame_count = 0;
    bool is_written = true;
    for (size_t count = BLOCK_FRAMES; count == BLOCK_FRAMES && is_written && !is_interrupted;) {
        if (shows_progress && clock_now_ns() >= next_progress_ns) {
            next_progress_ns = clock_now_ns() + PROGRESS_INTERVAL_MS * NS_PER_MS;
            show_progress((double)frame_count / rate_hz, source->seconds);
        }
        count = source->render(source->context, frames, BLOCK_FRAMES);
        is_written = sound_file_write(file, frames, count, error);
        frame_count += count;
    }
    if (shows_progress) {
        fprintf(stderr, "\r%20s\r", "");
    }
    *seconds = (double)frame_count / rate_hz;
    return is_written;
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
    const bool is_written = stream(source, file, rate_hz, &seconds, &error);
    if (is_written && is_interrupted) {
        return keep_what_there_is(file, seconds);
    }
    if (!is_written || (source->finish != NULL && !source->finish(source->context, &error))) {
        sound_file_discard(file);
        return report_failure(&error);
    }
    return sound_file_commit(file, &error) ? STATUS_DONE : report_failure(&error);
}
