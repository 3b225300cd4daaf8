#include "backend/sound_output.h"

#include "backend/notices.h"
#include "backend/output_choice.h"
#include "base/audio_limits.h"
#include "base/text.h"
#include "base/thread.h"

#include <string.h>

enum { DEFAULT_BUFFER_FRAMES = 256, PRIMING_BLOCKS = 16, PRIORITY_AFTER_MS = 200 };

// A card's going is seen at once by other means. A server may be slow to start a stream.
enum { STALL_MS = 3000 };

void sound_output_close(SoundOutput *output) {
    output->status.connected = false;
    output->is_rendering = false;
    output->has_ended = false;
    if (output->stream != NULL) {
        priority_drop(&output->watchdog);
        output->stream->close(output->stream);
        output->stream = NULL;
    }
}

void sound_output_request(SoundOutput *output, const OutputRequest *request, bool is_first) {
    sound_output_close(output);
    output->request = *request;
    output->is_first = is_first;
    output->try_count = 0;
    output->has_device = false;
}

// After the first, only the same output will do: a show must not move to a laptop's speakers, and a
// card must not be taken from a server that is about to start again. But jackd takes its card with
// it, and is followed if the choice was left to the program.
static bool choose(SoundOutput *output, OutputChoice *choice) {
    const OutputRequest *request = &output->request;
    const bool is_named = request->device[0] != '\0';
    if (output->has_device) {
        return output_choose_again(choice, &output->device) ||
               (!is_named && output->device.system != SYSTEM_JACK && output_choose_jack(choice));
    }
    if (is_named && (output_choose_named(choice, request->device) || !request->falls_back)) {
        return choice->stream != NULL;
    }
    const bool is_absent = is_named && choice->error.message[0] == '\0';
    if (output_choose_best(choice) && is_absent) {
        error_set(&choice->error, "the sound output \"%s\" is not there", request->device);
    }
    return choice->stream != NULL;
}

static void announce(SoundOutput *output, const OutputChoice *choice) {
    const OutputStatus *status = &output->status;
    if (output->try_count > 0 || !output->is_first) {
        notices_add(output->notices, false, "sound output connected: %s at %u Hz", status->name,
                    status->rate_hz);
    }
    if (choice->error.message[0] != '\0') {
        notices_add(output->notices, true, "%s; using \"%s\"", choice->error.message, status->name);
    }
    if (choice->advice.message[0] != '\0' && !output->has_device) {
        notices_add(output->notices, true, "%s", choice->advice.message);
    }
}

static void take_stream(SoundOutput *output, const OutputChoice *choice) {
    output->status = (OutputStatus){.connected = true, .rate_hz = choice->stream->rate_hz};
    memcpy(output->status.name, choice->device.name, DEVICE_NAME_SIZE);
    announce(output, choice);
    output->device = choice->device;
    output->has_device = true;
    output->stream = choice->stream;
    output->is_rendering = true;
    output->opened_ns = clock_now_ns();
    output->block_count = 0;
    output->still_ms = 0;
    output->has_asked_for_priority = false;
    output->meter = (StreamMeter){0};
    output->last_cause = (Error){""};
}

static void explain_absence(const SoundOutput *output, const DeviceList *devices, Error *error) {
    if (devices->obstacle.message[0] != '\0' && devices->output_count == 0) {
        error_set(error, "no sound output: %s", devices->obstacle.message);
    } else if (devices->output_count == 0 || output->request.device[0] == '\0') {
        error_set(error, "no sound output was found");
    } else {
        error_set(error, "no sound output is named like \"%s\" (`pwlsynth devices` lists them)",
                  output->request.device);
    }
}

// A later cause is told once it has been seen twice: a card that has just come is often not ready.
static void note_failure(SoundOutput *output, const OutputChoice *choice) {
    Error *shown = &output->status.error;
    const char *cause = choice->error.message;
    const bool is_repeated = strcmp(cause, output->last_cause.message) == 0;
    output->last_cause = choice->error;
    if (output->try_count == 0) {
        *shown = choice->error;
        if (cause[0] == '\0') {
            explain_absence(output, choice->devices, shown);
        }
        if (!output->is_first) {
            notices_add(output->notices, true, "%s", shown->message);
        }
    } else if (cause[0] != '\0' && is_repeated && strcmp(cause, shown->message) != 0) {
        *shown = choice->error;
        notices_add(output->notices, true, "%s", cause);
    }
}

void sound_output_try(SoundOutput *output, DeviceList *devices) {
    const OutputRequest *request = &output->request;
    if (output->stream == NULL) {
        OutputChoice choice = {
            output->systems,
            devices,
            {output->source, request->rate_hz != 0 ? request->rate_hz : DEFAULT_RATE_HZ,
             request->buffer_frames != 0 ? request->buffer_frames : DEFAULT_BUFFER_FRAMES},
            .is_retry = output->try_count > 0};
        if (choose(output, &choice)) {
            take_stream(output, &choice);
        } else {
            note_failure(output, &choice);
        }
        output->try_count++;
    }
    for (Device *device = devices->outputs; device < devices->outputs + devices->output_count;
         device++) {
        device->in_use = output->stream != NULL && device_is_same(device, &output->device);
    }
}

static void report_loss(SoundOutput *output, const char *what_happened) {
    OutputStatus *status = &output->status;
    if (status->connected) {
        error_set(&status->error, "the sound output \"%s\" %s; waiting for it to come back",
                  status->name, what_happened);
        notices_add(output->notices, true, "%s", status->error.message);
    }
    status->connected = false;
}

// A device such as ALSA's null takes blocks as fast as they come, and would then own a core.
static bool is_paced(const SoundOutput *output, int64_t playing_ns) {
    const Stream *stream = output->stream;
    const size_t later_blocks =
        output->block_count > PRIMING_BLOCKS ? output->block_count - PRIMING_BLOCKS : 0;
    return frames_to_ns(later_blocks * stream->block_frames, stream->rate_hz) < 2 * playing_ns;
}

static void follow_priority(SoundOutput *output) {
    const Stream *stream = output->stream;
    const int64_t playing_ns = clock_now_ns() - output->opened_ns;
    if (!output->has_asked_for_priority && output->block_count > 0 &&
        playing_ns > PRIORITY_AFTER_MS * NS_PER_MS) {
        output->has_asked_for_priority = true;
        output->status.realtime = stream->is_jack ? priority_is_realtime(stream->thread)
                                                  : is_paced(output, playing_ns) &&
                                                        priority_raise(&output->watchdog, stream);
    }
}

static void follow_card(SoundOutput *output) {
    const Device *device = &output->device;
    const PulseServer *server = output->systems->pulse;
    if (server == NULL || device->system != SYSTEM_PULSE || device->id[0] != '\0') {
        return;
    }
    const char *card = pulse_server_present_card(server);
    if (card[0] != '\0' && strcmp(card, output->status.card) != 0) {
        snprintf(output->status.card, sizeof output->status.card, "%s", card);
        notices_add(output->notices, false, "following the desktop's default output, now \"%s\"",
                    card);
    }
}

static void follow_playing(SoundOutput *output) {
    OutputStatus *status = &output->status;
    if (!status->connected) {
        notices_add(output->notices, false, "sound output connected: %s at %u Hz", status->name,
                    (unsigned)output->stream->rate_hz);
        status->connected = true;
        status->error = (Error){""};
    }
    stream_meter_follow(&output->meter, output->stream, clock_now_ns());
    status->block_frames = output->meter.block_frames;
    status->buffer_frames = output->meter.buffer_frames;
    status->delay_ms = output->meter.delay_ms;
    follow_priority(output);
    follow_card(output);
}

void sound_output_watch(SoundOutput *output, int step_ms) {
    Stream *stream = output->stream;
    if (stream == NULL) {
        return;
    }
    const size_t block_count = stream->block_count;
    output->still_ms = block_count == output->block_count ? output->still_ms + step_ms : 0;
    output->block_count = block_count;
    output->is_rendering = output->still_ms < STALL_MS;
    output->status.rate_hz = stream->rate_hz;
    const StreamState state = stream->check(stream);
    // A JACK server that is held up goes on by itself, or else is seen to end.
    if (state == STREAM_ENDED || output->watchdog.has_caught_spin ||
        (!output->is_rendering && !stream->is_jack)) {
        report_loss(output, "is gone");
        output->is_rendering = false;
        output->has_ended = true;
    } else if (state == STREAM_UNLINKED) {
        report_loss(output, "is gone");
    } else if (!output->is_rendering) {
        report_loss(output, "has stopped");
    } else {
        follow_playing(output);
    }
}
