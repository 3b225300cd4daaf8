#include "formats/sample.h"

#include "base/numbers.h"

#include <errno.h>
#include <pthread.h>
#include <samplerate.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LOWEST_LEVEL = -32, HIGHEST_LEVEL = 31, MAX_CHANNELS = 8, MAX_FILE_RATE_HZ = 384000 };

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

typedef struct {
    float *frames;
    size_t frame_count;
    int rate_hz;
    size_t loop_start;
    size_t loop_end; // or 0
} Recording;

static SNDFILE *open_sound_file(const char *path, SF_INFO *info, Error *error) {
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0) {
        error_set(error, "cannot read: %s", strerror(errno));
        return NULL;
    }
    // A pipe or a device could keep the reader waiting for ever.
    if (!S_ISREG(status.st_mode)) {
        error_set(error, "not a regular file; name a WAV file");
        return NULL;
    }
    // libsndfile keeps the reason for a failed open in a global.
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    SNDFILE *file = sf_open(path, SFM_READ, info);
    if (file == NULL) {
        error_set(error, "not a readable sound file (%s); save it as WAV", sf_strerror(NULL));
    }
    pthread_mutex_unlock(&lock);
    return file;
}

static bool check_size(const SF_INFO *info, Error *error) {
    if (info->samplerate < SAMPLE_MIN_RATE_HZ || info->samplerate > MAX_FILE_RATE_HZ) {
        return error_set(error, "its rate is %d Hz; use one from %d to %d", info->samplerate,
                         SAMPLE_MIN_RATE_HZ, MAX_FILE_RATE_HZ);
    }
    if (info->channels > MAX_CHANNELS) {
        return error_set(error, "it has %d channels; mix it down to %d or fewer", info->channels,
                         MAX_CHANNELS);
    }
    const sf_count_t played_rate_hz = clamp_int(info->samplerate, 0, SAMPLE_MAX_RATE_HZ);
    if (info->frames > (sf_count_t)SAMPLE_MAX_FRAMES * info->samplerate / played_rate_hz) {
        return error_set(error, "too long for a sample; at its rate, cut it to %d ms",
                         (int)(SAMPLE_MAX_FRAMES * 1000 / played_rate_hz));
    }
    return true;
}

static bool read_mono(SNDFILE *file, const SF_INFO *info, Recording *recording, Error *error) {
    const size_t channels = (size_t)info->channels;
    float *frames = calloc((size_t)info->frames + 1, channels * sizeof *frames);
    *recording = (Recording){.frames = frames, .rate_hz = info->samplerate};
    if (frames == NULL) {
        return error_set(error, "out of memory");
    }
    recording->frame_count = (size_t)sf_readf_float(file, frames, info->frames);
    for (size_t frame = 0; frame < recording->frame_count; frame++) {
        float sum = 0;
        for (size_t channel = 0; channel < channels; channel++) {
            // A file of floats can hold anything.
            const float value = frames[frame * channels + channel];
            sum += isfinite(value) ? clamp_float(value, -1e9F, 1e9F) : 0;
        }
        frames[frame] = sum;
    }
    return true;
}

// A loop that is not inside the sound, or of one frame, is left out.
static void read_instrument(SNDFILE *file, const SF_INFO *info, Recording *recording,
                            float *root_key) {
    SF_INSTRUMENT instrument = {0};
    if (sf_command(file, SFC_GET_INSTRUMENT, &instrument, sizeof instrument) != SF_TRUE) {
        return;
    }
    // WAV says how sharp the recording is, and AIFF how much sharper to play it. Key 0 is "not
    // set".
    const int sign = (info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_AIFF ? -1 : 1;
    if (instrument.basenote > 0) {
        const float key = (float)instrument.basenote + (float)(sign * instrument.detune) / 100;
        *root_key = clamp_float(key, 0, 127);
    }
    const size_t end = min_size(instrument.loops[0].end, recording->frame_count);
    if (instrument.loop_count > 0 && (size_t)instrument.loops[0].start + 1 < end) {
        recording->loop_start = instrument.loops[0].start;
        recording->loop_end = end;
    }
}

static bool choose_loop(size_t *start, size_t *end, size_t frame_count, SampleLoop own,
                        Error *error) {
    *start = own.start >= 0 ? (size_t)own.start : *start;
    *end = own.end >= 0 ? (size_t)own.end : *end;
    // Where the file's other point does not fit, the loop goes to that end of the sound.
    if (*start >= *end && own.start >= 0 && own.end < 0) {
        *end = frame_count;
    } else if (*start >= *end && own.start < 0) {
        *start = 0;
    }
    return (*start == 0 && *end == 0) || (*start < *end && *end <= frame_count) ||
           error_set(error, "the loop from frame %zu to %zu is not inside its %zu frames", *start,
                     *end, frame_count);
}

// A loop must stay a whole number of frames, or a short one would go out of tune.
static double lowering_ratio(const Recording *recording) {
    const double ratio = (double)SAMPLE_MAX_RATE_HZ / recording->rate_hz;
    const double length = (double)(recording->loop_end - recording->loop_start);
    return length * ratio >= 1 ? floor(length * ratio) / length : ratio;
}

static void move_loop(Recording *lowered, const Recording *old, double ratio) {
    const size_t length = (size_t)lround((double)(old->loop_end - old->loop_start) * ratio);
    if (length > 0 && length <= lowered->frame_count) {
        const size_t start = (size_t)lround((double)old->loop_start * ratio);
        lowered->loop_start = min_size(start, lowered->frame_count - length);
        lowered->loop_end = lowered->loop_start + length;
    }
}

static bool limit_rate(Recording *recording, Error *error) {
    if (recording->rate_hz <= SAMPLE_MAX_RATE_HZ || recording->frame_count == 0) {
        return true;
    }
    SRC_DATA work = {.data_in = recording->frames,
                     .data_out = malloc(SAMPLE_MAX_FRAMES * sizeof(float)),
                     .input_frames = (long)recording->frame_count,
                     .output_frames = SAMPLE_MAX_FRAMES,
                     .src_ratio = lowering_ratio(recording)};
    const bool done = work.data_out != NULL && src_simple(&work, SRC_SINC_MEDIUM_QUALITY, 1) == 0;
    free(recording->frames);
    Recording lowered = {work.data_out, (size_t)work.output_frames_gen,
                         .rate_hz = (int)lround(work.src_ratio * recording->rate_hz)};
    move_loop(&lowered, recording, work.src_ratio);
    *recording = lowered;
    return done || error_set(error, "out of memory");
}

static bool allocate(Sample *sample, size_t frame_count, Error *error) {
    if (frame_count == 0) {
        return error_set(error, "it holds no sound");
    }
    sample->frames = malloc(frame_count);
    sample->frame_count = sample->frames == NULL ? 0 : frame_count;
    return sample->frames != NULL || error_set(error, "out of memory");
}

static bool quantize(const Recording *recording, Sample *sample, Error *error) {
    if (!allocate(sample, recording->frame_count, error)) {
        return false;
    }
    float step = 1e-9F;
    for (size_t frame = 0; frame < sample->frame_count; frame++) {
        const float value = recording->frames[frame];
        step = fmaxf(step, value / (float)(value < 0 ? LOWEST_LEVEL : HIGHEST_LEVEL));
    }
    for (size_t frame = 0; frame < sample->frame_count; frame++) {
        sample->frames[frame] = (int8_t)lrintf(recording->frames[frame] / step);
    }
    sample->rate_hz = (uint32_t)recording->rate_hz;
    sample->loop_start = recording->loop_start;
    sample->loop_end = recording->loop_end;
    return true;
}

bool sample_load(Sample *sample, float *root_key, SampleLoop own_loop, const char *path,
                 Error *error) {
    *sample = (Sample){0};
    SF_INFO info = {0};
    Recording recording = {0};
    SNDFILE *file = open_sound_file(path, &info, error);
    bool loaded =
        file != NULL && check_size(&info, error) && read_mono(file, &info, &recording, error);
    if (loaded) {
        read_instrument(file, &info, &recording, root_key);
        loaded = choose_loop(&recording.loop_start, &recording.loop_end, recording.frame_count,
                             own_loop, error) &&
                 limit_rate(&recording, error) && quantize(&recording, sample, error);
    }
    if (file != NULL) {
        sf_close(file);
    }
    free(recording.frames);
    return loaded || error_prefix(error, "%s: ", path);
}

bool sample_decode(Sample *sample, const char *text, SampleLoop own_loop, Error *error) {
    const size_t length = strspn(text, digits);
    if (text[length] != '\0') {
        return error_set(error, "character %zu is none of A-Z, a-z, 0-9, + and /", length + 1);
    }
    if (length > SAMPLE_MAX_FRAMES) {
        return error_set(error, "%zu frames are more than the limit of %d", length,
                         SAMPLE_MAX_FRAMES);
    }
    *sample = (Sample){.rate_hz = sample->rate_hz};
    if (!choose_loop(&sample->loop_start, &sample->loop_end, length, own_loop, error) ||
        !allocate(sample, length, error)) {
        return false;
    }
    for (size_t frame = 0; frame < length; frame++) {
        sample->frames[frame] = (int8_t)(strchr(digits, text[frame]) - digits + LOWEST_LEVEL);
    }
    return true;
}

char *sample_encode(const Sample *sample) {
    char *text = calloc(sample->frame_count + 1, 1);
    for (size_t frame = 0; text != NULL && frame < sample->frame_count; frame++) {
        text[frame] = digits[sample->frames[frame] - LOWEST_LEVEL];
    }
    return text;
}
