#include "backend/portaudio_stream.h"

#include "backend/linux/alsa_cards.h"
#include "backend/linux/library_log.h"
#include "base/thread.h"

#include <jack/jack.h>
#include <pa_jack.h>
#include <pa_linux_alsa.h>
#include <portaudio.h>
#include <stdlib.h>
#include <string.h>

enum { CLOSE_LIMIT_MS = 3000 };

typedef struct PortAudioStream {
    Stream stream;
    PaStream *handle;
    int card; // ALSA's number, or -1 if a server is played
    atomic_bool is_playing;
    struct PortAudioStream *next_abandoned;
} PortAudioStream;

// A stream that could not be closed may call back at any time, so these are never freed.
static PortAudioStream *abandoned;

static bool describe(PaError result, Error *error) {
    if (result == paUnanticipatedHostError) {
        const PaHostErrorInfo *cause = Pa_GetLastHostErrorInfo();
        return cause->hostApiType == paALSA && cause->errorCode < 0
                   ? alsa_explain((int)cause->errorCode, error)
                   : error_set(error, "%s", cause->errorText);
    }
    return error_set(error, "%s", Pa_GetErrorText(result));
}

// PortAudio's own list of devices is of no use: it is made only once, by opening every device, and
// leaves out those that are busy. So it starts with none in sight, and is given them by name.
static bool start_library(Error *error) {
    static bool is_started;
    // It would also join any JACK server, and assert when that dies. JACK refuses so long a name.
    static char refused_name[1024];
    if (is_started) {
        return true;
    }
    memset(refused_name, '-', (size_t)jack_client_name_size() % sizeof refused_name);
    PaJack_SetClientName(refused_name);
    alsa_hide_devices();
    const PaError result = Pa_Initialize();
    alsa_reread_configuration();
    is_started = result == paNoError;
    return is_started || describe(result, error);
}

static int play_block(const void *input, void *frames, unsigned long frame_count,
                      const PaStreamCallbackTimeInfo *times, PaStreamCallbackFlags flags,
                      void *context) {
    (void)input;
    PortAudioStream *output = context;
    if (!output->is_playing) {
        memset(frames, 0, 2 * frame_count * sizeof(float));
        return paContinue;
    }
    output->stream.queued_ns = (int64_t)((times->outputBufferDacTime - times->currentTime) * 1e9);
    stream_render(&output->stream, frames, frame_count, (flags & paOutputUnderflow) != 0,
                  clock_now_ns());
    return paContinue;
}

// PortAudio may keep trying a card that has been unplugged, so the card itself is looked for.
static StreamState check(Stream *stream) {
    const PortAudioStream *output = (PortAudioStream *)stream;
    return Pa_IsStreamActive(output->handle) == 1 &&
                   (output->card < 0 || alsa_has_card(output->card))
               ? STREAM_PLAYING
               : STREAM_ENDED;
}

static void *run_closer(void *handle) {
    Pa_CloseStream(handle);
    return NULL;
}

// On a thread of its own, as closing can hang when a server has just died.
static void close_stream(Stream *stream) {
    PortAudioStream *output = (PortAudioStream *)stream;
    output->is_playing = false;
    pthread_t closer;
    Error error;
    if (thread_start(&closer, run_closer, output->handle, &error) &&
        thread_join(closer, CLOSE_LIMIT_MS)) {
        free(output);
    } else {
        output->next_abandoned = abandoned;
        abandoned = output;
    }
}

static bool start(PortAudioStream *output, const AlsaRoute *route, uint32_t buffer_frames,
                  Error *error) {
    const size_t buffer_count = route->is_direct ? BUFFERS_FOR_CARD : BUFFERS_FOR_SERVER;
    const int64_t latency_ns = frames_to_ns(buffer_count * buffer_frames, route->rate_hz);
    output->stream.rate_hz = route->rate_hz;
    output->stream.slack_ns = latency_ns;
    output->card = route->card;
    PaAlsaStreamInfo device;
    PaAlsa_InitializeStreamInfo(&device);
    device.deviceString = route->pcm;
    const PaStreamParameters parameters = {paUseHostApiSpecificDeviceSpecification, 2, paFloat32,
                                           (double)latency_ns / NS_PER_SECOND, &device};
    PaError result = Pa_OpenStream(&output->handle, NULL, &parameters, route->rate_hz,
                                   buffer_frames, paClipOff, play_block, output);
    if (result != paNoError) {
        return describe(result, error);
    }
    result = Pa_StartStream(output->handle);
    if (result != paNoError) {
        describe(result, error);
        Pa_CloseStream(output->handle);
    }
    return result == paNoError;
}

Stream *portaudio_stream_open(const char *pcm, const StreamRequest *request, Error *error) {
    library_log_capture();
    AlsaRoute route;
    if (!alsa_find_route(pcm, request->rate_hz, &route, error) || !start_library(error)) {
        return NULL;
    }
    PortAudioStream *output = malloc(sizeof *output);
    if (output == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    *output = (PortAudioStream){{.check = check, .close = close_stream, .source = request->source},
                                .is_playing = true};
    if (!start(output, &route, request->buffer_frames, error)) {
        free(output);
        return NULL;
    }
    return &output->stream;
}
