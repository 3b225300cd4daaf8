#include "backend/sound_output.h"

#include "backend/linux/abort_guard.h"
#include "backend/linux/alsa_watch.h"
#include "backend/linux/portaudio_loader.h"
#include "backend/linux/priority.h"
#include "backend/linux/quiet.h"
#include "base/audio_limits.h"
#include "base/numbers.h"
#include "base/text.h"
#include "base/thread.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { DEFAULT_BUFFER_FRAMES = 256, CLOSE_LIMIT_MS = 3000 };

// A desktop's sound server needs more in hand than a card that is played directly.
enum { BUFFERS_FOR_CARD = 2, BUFFERS_FOR_SERVER = 4, PRIMING_BLOCKS = 16 };

// JACK calls once a period, so only the scheduler's jitter is worth smoothing over.
enum { JACK_SLACK_NS = 250000 };

struct SoundOutput {
    PortAudio library;
    PaDeviceIndex devices[MAX_OUTPUTS]; // of the outputs found
    bool is_started;
    bool is_jack_client;
    atomic_bool is_broken; // this copy of the library cannot be terminated

    PaStream *stream;
    ActualOutput actual;
    int64_t slack_ns;
    SoundSource source;
    int64_t started_ns;
    atomic_size_t block_count;
    pthread_t thread; // of the callback; set before the first block is counted
    atomic_bool is_playing;

    SoundOutput *next_abandoned;
};

// A stream that could not be closed may call back at any time, so these are never freed.
static SoundOutput *abandoned;

static int play_block(const void *input, void *frames, unsigned long frame_count,
                      const PaStreamCallbackTimeInfo *times, PaStreamCallbackFlags flags,
                      void *context) {
    (void)input, (void)times;
    SoundOutput *output = context;
    if (!output->is_playing) {
        memset(frames, 0, 2 * frame_count * sizeof(float));
        return paContinue;
    }
    if (output->block_count == 0) {
        output->thread = pthread_self();
    }
    const BlockShape block = {frame_count, output->actual.rate_hz, output->slack_ns};
    const bool after_dropout = (flags & paOutputUnderflow) != 0 && output->block_count > 0;
    output->source.render(output->source.context, frames, &block, after_dropout, clock_now_ns());
    output->block_count++;
    return paContinue;
}

static void add_output(SoundOutput *output, DeviceList *found, PaDeviceIndex device,
                       const char *name) {
    if (found->output_count < MAX_OUTPUTS) {
        output->devices[found->output_count] = device;
        Device *port = &found->outputs[found->output_count++];
        *port = (Device){0};
        snprintf(port->name, sizeof port->name, "%s", name);
    }
}

// To PortAudio every JACK client is a device. ALSA's own way to JACK is left out, as it is slower
// and names the ports differently.
static void find_outputs(SoundOutput *output, DeviceList *found) {
    const PortAudio *library = &output->library;
    const PaHostApiIndex jack = library->Pa_HostApiTypeIdToHostApiIndex(paJACK);
    const PaHostApiInfo *server = library->Pa_GetHostApiInfo(jack);
    output->is_jack_client = server != NULL;
    if (server != NULL && server->defaultOutputDevice != paNoDevice) {
        add_output(output, found, server->defaultOutputDevice, SOUND_OUTPUT_JACK);
    }
    for (PaDeviceIndex device = 0; device < library->Pa_GetDeviceCount(); device++) {
        const PaDeviceInfo *info = library->Pa_GetDeviceInfo(device);
        if (info->hostApi != jack && info->maxOutputChannels >= 2 &&
            strcmp(info->name, "jack") != 0) {
            add_output(output, found, device, info->name);
        }
    }
}

// PortAudio looks for devices only as it starts.
static bool start_library(SoundOutput *output, DeviceList *found, Error *error) {
    alsa_add_absent_device();
    output->library.PaJack_SetClientName("pwlsynth");
    const PaError result = output->library.Pa_Initialize();
    quiet_libraries();
    if (result != paNoError) {
        return error_set(error, "no sound output: %s", output->library.Pa_GetErrorText(result));
    }
    output->is_started = true;
    find_outputs(output, found);
    return true;
}

static PaError open_stream(SoundOutput *output, PaDeviceIndex device, uint32_t rate_hz) {
    ActualOutput *actual = &output->actual;
    if (rate_hz < MIN_RATE_HZ || rate_hz > MAX_RATE_HZ) {
        return paInvalidSampleRate;
    }
    const int buffer_count =
        strstr(actual->name, "(hw:") != NULL ? BUFFERS_FOR_CARD : BUFFERS_FOR_SERVER;
    const double latency_seconds = (double)buffer_count * actual->buffer_frames / rate_hz;
    const PaStreamParameters parameters = {device, 2, paFloat32, latency_seconds, NULL};
    actual->rate_hz = rate_hz;
    output->slack_ns = actual->is_jack ? JACK_SLACK_NS : (int64_t)(latency_seconds * 1e9);
    output->started_ns = clock_now_ns();
    output->is_playing = true;

    const PortAudio *library = &output->library;
    PaStream *stream = NULL;
    PaError result = library->Pa_OpenStream(&stream, NULL, &parameters, rate_hz,
                                            actual->buffer_frames, paClipOff, play_block, output);
    if (result == paNoError && (result = library->Pa_StartStream(stream)) != paNoError) {
        library->Pa_CloseStream(stream);
    }
    output->stream = result == paNoError ? stream : NULL;
    return result;
}

static bool try_output(SoundOutput *output, const OutputRequest *request, DeviceList *found,
                       size_t index, Error *error) {
    Device *port = &found->outputs[index];
    ActualOutput *actual = &output->actual;
    memcpy(actual->name, port->name, DEVICE_NAME_SIZE);
    actual->is_jack = strcmp(port->name, SOUND_OUTPUT_JACK) == 0;
    actual->buffer_frames =
        request->buffer_frames != 0 ? request->buffer_frames : DEFAULT_BUFFER_FRAMES;

    const PaDeviceIndex device = output->devices[index];
    PaError result = paInvalidSampleRate;
    if (actual->is_jack) {
        actual->buffer_frames = paFramesPerBufferUnspecified;
    } else {
        result =
            open_stream(output, device, request->rate_hz != 0 ? request->rate_hz : DEFAULT_RATE_HZ);
    }
    if (result == paInvalidSampleRate) {
        result = open_stream(output, device,
                             (uint32_t)output->library.Pa_GetDeviceInfo(device)->defaultSampleRate);
    }
    port->in_use = result == paNoError;
    return port->in_use || error_set(error, "cannot open the sound output \"%s\": %s", port->name,
                                     output->library.Pa_GetErrorText(result));
}

// A whole name, if there is one, rules out those that merely contain it.
static bool try_named(SoundOutput *output, const OutputRequest *request, DeviceList *found,
                      const char *name, bool takes_part, Error *error) {
    for (size_t index = 0; index < found->output_count; index++) {
        if (strcasecmp(found->outputs[index].name, name) == 0) {
            return try_output(output, request, found, index, error);
        }
    }
    for (size_t index = 0; takes_part && index < found->output_count; index++) {
        if (text_contains(found->outputs[index].name, name) &&
            try_output(output, request, found, index, error)) {
            return true;
        }
    }
    return false;
}

static bool try_request(SoundOutput *output, const OutputRequest *request, DeviceList *found,
                        Error *error) {
    // Servers go by their own names, as "default" turns into the bare card while one is down.
    static const char *const favourites[] = {"pipewire", "pulse", "default"};
    if (found->output_count == 0) {
        return error_set(error, "no sound output was found");
    }
    error_set(error, "no sound output is named like \"%s\" (`pwlsynth devices` lists them)",
              request->device);
    // "default" is part of "sysdefault", which is quite another device.
    const bool takes_part = strcasecmp(request->device, "default") != 0;
    bool is_open = request->device[0] != '\0' &&
                   try_named(output, request, found, request->device, takes_part, error);
    if (!is_open && request->fall_back != FALL_BACK_NEVER) {
        is_open = try_named(output, request, found, SOUND_OUTPUT_JACK, false, error);
    }
    if (request->fall_back == FALL_BACK_TO_BEST) {
        for (size_t index = 0; !is_open && index < COUNT_OF(favourites); index++) {
            is_open = try_named(output, request, found, favourites[index], false, error);
        }
        is_open = is_open || try_named(output, request, found, "", true, error);
    }
    return is_open;
}

typedef struct {
    SoundOutput *output;
    const OutputRequest *request; // NULL to list the outputs only
    DeviceList *found;
    Error *error;
    bool has_succeeded;
} Opening;

static void open_unguarded(void *context) {
    Opening *opening = context;
    SoundOutput *output = opening->output;
    opening->has_succeeded =
        start_library(output, opening->found, opening->error) &&
        (opening->request == NULL ||
         try_request(output, opening->request, opening->found, opening->error));
}

SoundOutput *sound_output_open(const OutputRequest *request, SoundSource source, DeviceList *found,
                               Error *error) {
    found->output_count = 0;
    SoundOutput *output = calloc(1, sizeof *output);
    if (output == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    output->source = source;
    Opening opening = {output, request, found, error, false};
    if (portaudio_load(&output->library, error) && !abort_guard_call(open_unguarded, &opening)) {
        error_set(error, "no sound output: PortAudio failed as it started");
        output->is_broken = true;
    }
    if (!opening.has_succeeded) {
        sound_output_close(output);
        return NULL;
    }
    return output;
}

bool sound_output_list(DeviceList *found, Error *error) {
    SoundOutput *output = sound_output_open(NULL, (SoundSource){0}, found, error);
    if (output == NULL) {
        return false;
    }
    sound_output_close(output);
    return true;
}

static void close_unguarded(void *context) {
    SoundOutput *output = context;
    if (output->stream != NULL && !(output->is_broken && output->actual.is_jack)) {
        output->library.Pa_CloseStream(output->stream);
    }
    if (output->is_started && !output->is_broken) {
        output->library.Pa_Terminate();
    }
}

static void *run_closer(void *context) {
    SoundOutput *output = context;
    if (!abort_guard_call(close_unguarded, output)) {
        output->is_broken = true;
    }
    return NULL;
}

// On a thread of its own, as closing can hang when a server has just died.
void sound_output_close(SoundOutput *output) {
    output->is_playing = false;
    pthread_t closer;
    Error error;
    if (thread_start(&closer, run_closer, output, &error) && thread_join(closer, CLOSE_LIMIT_MS) &&
        !output->is_broken) {
        free(output);
        return;
    }
    output->is_broken = true;
    portaudio_abandon();
    output->next_abandoned = abandoned;
    abandoned = output;
}

const ActualOutput *sound_output_actual(const SoundOutput *output) {
    return &output->actual;
}

bool sound_output_is_active(SoundOutput *output) {
    return output->library.Pa_IsStreamActive(output->stream) == 1;
}

size_t sound_output_block_count(SoundOutput *output) {
    return output->block_count;
}

void sound_output_note_jack_died(SoundOutput *output) {
    output->is_broken = output->is_jack_client;
}

// A device such as ALSA's null takes blocks as fast as they come, and would then own a core.
static bool is_paced(SoundOutput *output) {
    const ActualOutput *actual = &output->actual;
    const double seconds = (double)(clock_now_ns() - output->started_ns) / NS_PER_SECOND;
    const size_t later_blocks = output->block_count - min_size(output->block_count, PRIMING_BLOCKS);
    return (double)later_blocks * actual->buffer_frames < 2 * seconds * actual->rate_hz;
}

bool sound_output_ask_for_priority(SoundOutput *output) {
    return priority_is_realtime(output->thread) ||
           (is_paced(output) && priority_raise(output->thread));
}

void sound_output_give_up_priority(SoundOutput *output) {
    if (output->block_count > 0) {
        priority_make_idle(output->thread);
    }
}

void sound_output_lasting_name(const char *name, char lasting[DEVICE_NAME_SIZE]) {
    const char *card = strstr(name, " (hw:");
    snprintf(lasting, DEVICE_NAME_SIZE, "%.*s",
             card == NULL ? DEVICE_NAME_SIZE - 1 : (int)(card - name), name);
}
