#include "backend/pulse_stream.h"

#include "backend/pulse_server.h"
#include "base/audio_limits.h"
#include "base/thread.h"

#include <stdlib.h>
#include <string.h>

enum { FRAME_BYTES = 2 * sizeof(float) };

typedef struct {
    Stream stream;
    PulseConnection connection;
    pa_stream *handle;
    pthread_t thread;
    atomic_bool is_running;
    size_t block_frames;
    bool has_dropout;
    float frames[2 * MAX_BUFFER_FRAMES];
} PulseStream;

static void on_underflow(pa_stream *handle, void *context) {
    (void)handle;
    PulseStream *output = context;
    output->has_dropout = true;
}

static bool write_block(PulseStream *output) {
    pa_usec_t latency_us = 0;
    if (pa_stream_get_latency(output->handle, &latency_us, NULL) == 0) {
        output->stream.queued_ns = (int64_t)latency_us * 1000;
    }
    stream_render(&output->stream, output->frames, output->block_frames, output->has_dropout,
                  clock_now_ns());
    output->has_dropout = false;
    return pa_stream_write(output->handle, output->frames, output->block_frames * FRAME_BYTES, NULL,
                           0, PA_SEEK_RELATIVE) == 0;
}

// Whole blocks, even where the server wants less: it takes what is over.
static void *run(void *context) {
    PulseStream *output = context;
    bool is_good = true;
    while (is_good && output->is_running &&
           pa_stream_get_state(output->handle) == PA_STREAM_READY) {
        is_good = pa_stream_writable_size(output->handle) > 0
                      ? write_block(output)
                      : pa_mainloop_iterate(output->connection.loop, 1, NULL) >= 0;
    }
    output->is_running = false;
    return NULL;
}

static StreamState check(Stream *stream) {
    return ((PulseStream *)stream)->is_running ? STREAM_PLAYING : STREAM_ENDED;
}

static void release(PulseStream *output) {
    if (output->handle != NULL) {
        pa_stream_unref(output->handle);
    }
    pulse_disconnect(&output->connection);
    free(output);
}

static void close_stream(Stream *stream) {
    PulseStream *output = (PulseStream *)stream;
    output->is_running = false;
    pa_mainloop_wakeup(output->connection.loop);
    pthread_join(output->thread, NULL);
    release(output);
}

static bool connect_stream(PulseStream *output, const char *sink) {
    const bool is_tied = sink[0] != '\0';
    const uint32_t block_bytes = (uint32_t)output->block_frames * FRAME_BYTES;
    const pa_buffer_attr buffering = {.maxlength = UINT32_MAX,
                                      .tlength = BUFFERS_FOR_SERVER * block_bytes,
                                      .prebuf = UINT32_MAX,
                                      .minreq = block_bytes};
    const pa_stream_flags_t flags = PA_STREAM_ADJUST_LATENCY | PA_STREAM_AUTO_TIMING_UPDATE |
                                    PA_STREAM_INTERPOLATE_TIMING |
                                    (is_tied ? PA_STREAM_DONT_MOVE : PA_STREAM_NOFLAGS);
    const pa_sample_spec format = {PA_SAMPLE_FLOAT32NE, output->stream.rate_hz, 2};
    output->handle = pa_stream_new(output->connection.context, "pwlsynth", &format, NULL);
    if (output->handle == NULL || pa_stream_connect_playback(output->handle, is_tied ? sink : NULL,
                                                             &buffering, flags, NULL, NULL) < 0) {
        return false;
    }
    pa_stream_set_underflow_callback(output->handle, on_underflow, output);
    const int64_t deadline_ns = pulse_deadline_ns();
    while (pa_stream_get_state(output->handle) == PA_STREAM_CREATING &&
           pulse_turn(&output->connection, deadline_ns)) {
    }
    // PipeWire gives its default in place of a card that has just gone.
    const char *granted = pa_stream_get_device_name(output->handle);
    return granted != NULL && (!is_tied || strcmp(granted, sink) == 0);
}

Stream *pulse_stream_open(const char *sink, const StreamRequest *request, Error *error) {
    PulseStream *output = calloc(1, sizeof *output);
    if (output == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    output->stream = (Stream){
        .check = check,
        .close = close_stream,
        .source = request->source,
        .rate_hz = request->rate_hz,
        .slack_ns = frames_to_ns(BUFFERS_FOR_SERVER * request->buffer_frames, request->rate_hz)};
    output->block_frames = request->buffer_frames;
    output->is_running = true;
    if (!pulse_connect(&output->connection) || !connect_stream(output, sink)) {
        error_set(error, "the desktop's sound server does not take the stream");
    } else if (thread_start(&output->thread, run, output, error)) {
        return &output->stream;
    }
    release(output);
    return NULL;
}
