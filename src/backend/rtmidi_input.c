// A failure clears a client's `ok` for good and leaves its `msg` dangling, so that is never read.
#include "backend/rtmidi_input.h"

#include "backend/devices.h"
#include "backend/linux/library_log.h"
#include "base/thread.h"

#include <string.h>

// RtMidi's own queue is unused while there is a callback.
enum { LIBRARY_QUEUE_SIZE = 16 };

// RtMidi's stamps are only the gaps between messages.
static void on_bytes(double gap_seconds, const unsigned char *bytes, size_t size, void *queue) {
    (void)gap_seconds;
    midi_queue_write_bytes(queue, bytes, size, clock_now_ns());
}

bool rtmidi_input_open(RtMidiInput *input, const char *client_name, MidiQueue *queues) {
    library_log_capture();
    input->queue = midi_queue_claim(queues);
    if (input->queue == NULL) {
        return false;
    }
    RtMidiInPtr client = rtmidi_in_create(RTMIDI_API_LINUX_ALSA, client_name, LIBRARY_QUEUE_SIZE);
    if (!client->ok || client->ptr == NULL) {
        rtmidi_in_free(client);
        return false;
    }
    input->client = client;
    // System exclusive and the clock are wanted; active sensing is not.
    rtmidi_in_ignore_types(client, false, false, true);
    rtmidi_in_set_callback(client, on_bytes, input->queue);
    return true;
}

// RtMidi goes by numbers, which shift as other sources come and go.
bool rtmidi_input_connect(RtMidiInput *input, const char *source) {
    RtMidiInPtr client = input->client;
    const unsigned count = rtmidi_get_port_count(client);
    for (unsigned index = 0; index < count && client->ok; index++) {
        char name[DEVICE_ID_SIZE];
        int size = sizeof name;
        if (rtmidi_get_port_name(client, index, name, &size) > 0 && strcmp(name, source) == 0) {
            rtmidi_open_port(client, index, "in");
            return client->ok;
        }
    }
    return false;
}

void rtmidi_input_close(RtMidiInput *input) {
    if (input->client != NULL) {
        // This ends its thread. Freeing alone would free the callback's data first.
        rtmidi_close_port(input->client);
        rtmidi_in_free(input->client);
    }
    if (input->queue != NULL) {
        midi_queue_release(input->queue);
    }
    *input = (RtMidiInput){0};
}
