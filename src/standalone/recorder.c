#include "standalone/recorder.h"

#include "base/path.h"
#include "base/ring.h"
#include "base/thread.h"
#include "standalone/music_folder.h"

#include <errno.h>
#include <fcntl.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

// The ring rides out a disk that stalls for this long.
enum { RING_SECONDS = 8 };
enum { WRITE_INTERVAL_MS = 50, CHUNK_FRAMES = 4096, MAX_TAKE_NUMBER = 99999 };
enum { BYTES_PER_FRAME = 6, LONG_TAKE_BYTES = 2000000000 };

struct Recorder {
    char path[PATH_MAX];
    uint32_t rate_hz;
    int descriptor;
    SNDFILE *file;
    pthread_t thread;
    Ring ring;
    sf_count_t saved_frames;
    atomic_size_t given_frames;
    atomic_size_t lost_frames;
    atomic_int error_code; // an errno value
    atomic_bool is_closing;
};

static void name_after_time(char path[PATH_MAX]) {
    char folder[PATH_MAX / 2];
    const bool has_folder = music_folder(folder, sizeof folder) && access(folder, W_OK) == 0;
    const time_t now = time(NULL);
    char stamp[32];
    strftime(stamp, sizeof stamp, "%Y-%m-%d-%H%M%S", localtime_r(&now, &(struct tm){0}));
    snprintf(path, PATH_MAX, "%s%spwlsynth-%s.wav", has_folder ? folder : "", has_folder ? "/" : "",
             stamp);
}

static bool check_name(const char *path, Error *error) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return error_set(error, "%s: cannot record to a folder or a device; name a file", path);
    }
    return path_has_ending(path, ".wav") ||
           error_set(error, "%s: takes are WAV files; give a name that ends in .wav", path);
}

// O_EXCL is what keeps an earlier take safe, even from another program that records at once.
static bool create_take(Recorder *recorder, const char *path, Error *error) {
    const int stem_length = (int)(strlen(path) - strlen(".wav"));
    for (int take = 1; take <= MAX_TAKE_NUMBER; take++) {
        char number[16] = "";
        if (take > 1) {
            snprintf(number, sizeof number, "-%d", take);
        }
        if (snprintf(recorder->path, PATH_MAX, "%.*s%s%s", stem_length, path, number,
                     path + stem_length) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            break;
        }
        recorder->descriptor = open(recorder->path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (recorder->descriptor >= 0) {
            return true;
        }
        if (errno != EEXIST) {
            break;
        }
    }
    return error_set(error, "%s: cannot record: %s; choose another place", path, strerror(errno));
}

static bool write_header(Recorder *recorder, Error *error) {
    SF_INFO info = {.samplerate = (int)recorder->rate_hz,
                    .channels = 2,
                    .format = SF_FORMAT_WAV | SF_FORMAT_PCM_24};
    errno = 0;
    recorder->file = sf_open_fd(recorder->descriptor, SFM_WRITE, &info, SF_FALSE);
    if (recorder->file == NULL || sf_error(recorder->file) != SF_ERR_NO_ERROR) {
        return error_set(error, "%s: cannot record: %s; choose another place", recorder->path,
                         strerror(errno == 0 ? EIO : errno));
    }
    sf_command(recorder->file, SFC_SET_CLIPPING, NULL, SF_TRUE);
    return true;
}

static void save_queued(Recorder *recorder) {
    float frames[2 * CHUNK_FRAMES];
    for (sf_count_t count;
         recorder->error_code == 0 &&
         (count = (sf_count_t)ring_read(&recorder->ring, frames, CHUNK_FRAMES)) > 0;) {
        errno = 0;
        if (sf_writef_float(recorder->file, frames, count) == count) {
            recorder->saved_frames += count;
        } else {
            const int error_code = errno == 0 ? EIO : errno;
            // The write may have ended in the middle of a frame.
            sf_command(recorder->file, SFC_FILE_TRUNCATE, &recorder->saved_frames,
                       sizeof recorder->saved_frames);
            recorder->error_code = error_code;
        }
        sf_command(recorder->file, SFC_UPDATE_HEADER_NOW, NULL, 0);
    }
}

static void *run_writer(void *context) {
    Recorder *recorder = context;
    while (!recorder->is_closing) {
        clock_sleep_ms(WRITE_INTERVAL_MS);
        save_queued(recorder);
    }
    save_queued(recorder);
    return NULL;
}

static void release(Recorder *recorder) {
    if (recorder->file != NULL) {
        sf_close(recorder->file);
    }
    if (recorder->descriptor >= 0) {
        close(recorder->descriptor);
    }
    ring_close(&recorder->ring);
    free(recorder);
}

Recorder *recorder_open(const char *path, uint32_t rate_hz, Error *error) {
    char timed_path[PATH_MAX];
    if (path == NULL) {
        name_after_time(timed_path);
        path = timed_path;
    }
    Recorder *recorder = calloc(1, sizeof *recorder);
    if (recorder == NULL ||
        !ring_open(&recorder->ring, 2 * sizeof(float), (size_t)RING_SECONDS * rate_hz)) {
        free(recorder);
        error_set(error, "out of memory");
        return NULL;
    }
    recorder->rate_hz = rate_hz;
    recorder->descriptor = -1;
    if (check_name(path, error) && create_take(recorder, path, error)) {
        if (write_header(recorder, error) &&
            thread_start(&recorder->thread, run_writer, recorder, error)) {
            return recorder;
        }
        unlink(recorder->path);
    }
    release(recorder);
    return NULL;
}

bool recorder_close(Recorder *recorder, Error *error) {
    recorder->is_closing = true;
    pthread_join(recorder->thread, NULL);
    const double rate_hz = recorder->rate_hz;
    bool is_whole = true;
    if (recorder->error_code != 0) {
        is_whole = error_set(error, "%s: recording stopped: %s; the first %.1f s are saved",
                             recorder->path, strerror(recorder->error_code),
                             (double)recorder->saved_frames / rate_hz);
    } else if (recorder->lost_frames > 0) {
        is_whole = error_set(error, "%s: the disk was too slow, and %.1f s are missing",
                             recorder->path, (double)recorder->lost_frames / rate_hz);
    }
    release(recorder);
    return is_whole;
}

void recorder_write(Recorder *recorder, uint32_t rate_hz, const float *frames, size_t frame_count) {
    if (rate_hz != recorder->rate_hz) {
        return;
    }
    recorder->lost_frames += frame_count - ring_write(&recorder->ring, frames, frame_count);
    recorder->given_frames += frame_count;
}

const char *recorder_path(const Recorder *recorder) {
    return recorder->path;
}

double recorder_seconds(Recorder *recorder) {
    return (double)recorder->given_frames / recorder->rate_hz;
}

bool recorder_has_failed(Recorder *recorder) {
    return recorder->error_code != 0;
}

bool recorder_is_long(Recorder *recorder) {
    return recorder->given_frames >= LONG_TAKE_BYTES / BYTES_PER_FRAME;
}
