#include "output/resampler.h"

#include <assert.h>
#include <samplerate.h>
#include <string.h>

enum { FRAME_SIZE = 2 * sizeof(float) };

// Makes what it can from the queue, and returns how many frames that was.
static size_t convert(Resampler *resampler, float *output, size_t output_count) {
    size_t made = output_count < resampler->queued_frames ? output_count : resampler->queued_frames;
    size_t used = made;
    if (resampler->converter == NULL) {
        memcpy(output, resampler->queue, made * FRAME_SIZE);
    } else {
        SRC_DATA data = {.data_in = resampler->queue,
                         .input_frames = (long)resampler->queued_frames,
                         .data_out = output,
                         .output_frames = (long)output_count,
                         .src_ratio = resampler->ratio};
        src_process(resampler->converter, &data);
        made = (size_t)data.output_frames_gen;
        used = (size_t)data.input_frames_used; // it takes input only when it runs short
    }
    resampler->queued_frames -= used;
    memmove(resampler->queue, resampler->queue + 2 * used, resampler->queued_frames * FRAME_SIZE);
    return made;
}

// The library does not tell how far it looks ahead, so feed it until it answers.
static size_t measure_look_ahead(Resampler *resampler) {
    float frame[2];
    size_t fed = 0;
    do {
        resampler->queued_frames++;
        fed++;
    } while (convert(resampler, frame, 1) == 0 && fed < RESAMPLER_QUEUE_FRAMES);
    return fed;
}

bool resampler_open(Resampler *resampler, uint32_t input_rate_hz, uint32_t output_rate_hz,
                    Error *error) {
    *resampler = (Resampler){.ratio = (double)output_rate_hz / input_rate_hz};
    if (input_rate_hz == output_rate_hz) {
        return true;
    }
    // The better converters are flat further into the treble, but cost more time and delay.
    int error_code = 0;
    resampler->converter = src_new(SRC_SINC_FASTEST, 2, &error_code);
    if (resampler->converter == NULL) {
        return error_set(error, "cannot start the resampler: %s", src_strerror(error_code));
    }
    // One more, as the input may be a fraction of a frame behind.
    resampler->least_delay_frames = measure_look_ahead(resampler) + 1;
    return true;
}

void resampler_close(Resampler *resampler) {
    if (resampler->converter != NULL) {
        resampler->converter = src_delete(resampler->converter);
    }
}

void resampler_restart(Resampler *resampler, size_t delay_frames) {
    assert(delay_frames >= resampler->least_delay_frames && delay_frames <= RESAMPLER_QUEUE_FRAMES);
    if (resampler->converter != NULL) {
        src_reset(resampler->converter);
    }
    memset(resampler->queue, 0, delay_frames * FRAME_SIZE);
    resampler->queued_frames = delay_frames;
}

void resampler_run(Resampler *resampler, const float *input, size_t input_count, float *output,
                   size_t output_count) {
    assert(resampler->queued_frames + input_count <= RESAMPLER_QUEUE_FRAMES);
    memcpy(resampler->queue + 2 * resampler->queued_frames, input, input_count * FRAME_SIZE);
    resampler->queued_frames += input_count;
    const size_t made = convert(resampler, output, output_count);
    assert(made == output_count);
    memset(output + 2 * made, 0, (output_count - made) * FRAME_SIZE);
}
