#include "backend/jack_client.h"

#include "base/audio_limits.h"
#include "base/ring.h"
#include "base/thread.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// After missing this much, keys are released: their note-offs may have been among it.
enum { LONGEST_GAP_MS = 100 };
enum { NEW_PORT_CAPACITY = 256, LOOK_MS = 250, CYCLE_WAIT_MS = 1000 };
enum { LINK_WAIT_MS = 1000, LINK_STEP_MS = 20 };

struct JackClient {
    Stream stream;
    jack_client_t *client;
    jack_port_t *ports[JACK_OWN_PORT_COUNT];
    JackMidi midi;
    JackLinks *links;
    bool wants_first_card; // there was none when the stream was opened
    int64_t looked_ns;

    atomic_bool has_outputs;
    atomic_bool is_playing;
    atomic_bool is_processing;
    atomic_bool has_dropout;
    atomic_bool has_changed;
    atomic_bool has_ended;
    Ring new_ports; // jack_port_id_t

    // The process thread's own.
    uint32_t rate_hz;
    jack_nframes_t next_frame;
    float frames[2 * MAX_BUFFER_FRAMES];
};

static void notice_gap(JackClient *jack, jack_nframes_t frame_count, uint32_t rate_hz) {
    const jack_nframes_t frame = jack_last_frame_time(jack->client);
    const int32_t missed = (int32_t)(frame - jack->next_frame);
    if (rate_hz == jack->rate_hz && missed > (int32_t)(rate_hz * LONGEST_GAP_MS / 1000)) {
        jack_midi_let_go(&jack->midi, NULL);
    }
    jack->rate_hz = rate_hz;
    jack->next_frame = frame + frame_count;
}

static void fill_outputs(JackClient *jack, jack_nframes_t frame_count, bool has_sound) {
    for (size_t side = 0; side < 2; side++) {
        float *samples = jack_port_get_buffer(jack->ports[side], frame_count);
        for (size_t frame = 0; samples != NULL && frame < frame_count; frame++) {
            samples[frame] = has_sound ? jack->frames[2 * frame + side] : 0;
        }
    }
}

// A block plays the messages of the period that has just ended, so this cycle's are dated back to
// that. While another output plays, they keep the times at which their frames are due.
static int process(jack_nframes_t frame_count, void *context) {
    JackClient *jack = context;
    jack->is_processing = true;
    const uint32_t rate_hz = jack_get_sample_rate(jack->client);
    const bool is_playing = jack->is_playing && frame_count <= MAX_BUFFER_FRAMES;
    const jack_nframes_t late_frames = jack_frames_since_cycle_start(jack->client);
    const int64_t cycle_ns =
        clock_now_ns() - frames_to_ns(late_frames < frame_count ? late_frames : 0, rate_hz);
    notice_gap(jack, frame_count, rate_hz);
    jack_midi_read(&jack->midi, frame_count, rate_hz,
                   cycle_ns - (is_playing ? frames_to_ns(frame_count, rate_hz) : 0));
    if (is_playing) {
        jack->stream.rate_hz = rate_hz;
        stream_render(&jack->stream, jack->frames, frame_count,
                      atomic_exchange(&jack->has_dropout, false), cycle_ns);
    }
    if (jack->has_outputs) {
        fill_outputs(jack, frame_count, is_playing);
    }
    jack->is_processing = false;
    return 0;
}

static int on_dropout(void *context) {
    JackClient *jack = context;
    jack->has_dropout = true;
    return 0;
}

static void on_shutdown(void *context) {
    JackClient *jack = context;
    jack->has_ended = true;
}

static void on_port(jack_port_id_t port, int is_new, void *context) {
    JackClient *jack = context;
    if (is_new) {
        ring_write(&jack->new_ports, &port, 1);
    }
    jack->has_changed = true;
}

static void on_connection(jack_port_id_t source, jack_port_id_t destination, int is_made,
                          void *context) {
    JackClient *jack = context;
    const jack_port_id_t ends[] = {source, destination};
    for (size_t end = 0; !is_made && end < 2; end++) {
        const jack_port_t *port = jack_port_by_id(jack->client, ends[end]);
        if (port != NULL) {
            jack_midi_let_go(&jack->midi, port);
        }
    }
    jack->has_changed = true;
}

static void ignore_message(const char *message) {
    (void)message;
}

static bool activate(JackClient *jack) {
    jack_client_t *client = jack->client;
    jack->ports[JACK_MIDI_IN] = jack->midi.inputs[0].port;
    jack_on_shutdown(client, on_shutdown, jack);
    return ring_open(&jack->new_ports, sizeof(jack_port_id_t), NEW_PORT_CAPACITY) &&
           jack_set_process_callback(client, process, jack) == 0 &&
           jack_set_xrun_callback(client, on_dropout, jack) == 0 &&
           jack_set_port_registration_callback(client, on_port, jack) == 0 &&
           jack_set_port_connect_callback(client, on_connection, jack) == 0 &&
           jack_activate(client) == 0;
}

JackClient *jack_open(MidiQueue *queues, JackLinks *links) {
    jack_set_error_function(ignore_message);
    jack_set_info_function(ignore_message);
    jack_client_t *client =
        jack_client_open(queues != NULL ? "pwlsynth" : "pwlsynth-list", JackNoStartServer, NULL);
    if (client == NULL) {
        return NULL;
    }
    JackClient *jack = calloc(1, sizeof *jack);
    if (jack == NULL) {
        jack_client_close(client);
        return NULL;
    }
    jack->client = client;
    jack->links = links;
    if (!jack_midi_open(&jack->midi, client, queues) || (queues != NULL && !activate(jack))) {
        jack_close(jack);
        return NULL;
    }
    return jack;
}

void jack_close(JackClient *jack) {
    jack_client_close(jack->client);
    jack_midi_close(&jack->midi);
    jack_links_await_all(jack->links);
    ring_close(&jack->new_ports);
    free(jack);
}

bool jack_has_ended(const JackClient *jack) {
    return jack->has_ended;
}

JackMidi *jack_midi(JackClient *jack) {
    return &jack->midi;
}

// Names are compared here, as JACK would take one with brackets for a regular expression.
static const char **card_ports(const JackClient *jack) {
    return jack_get_ports(jack->client, NULL, JACK_DEFAULT_AUDIO_TYPE,
                          JackPortIsPhysical | JackPortIsInput);
}

// A card's own name may hold a colon; a port's does not.
static void card_of(const char *port, char card[DEVICE_ID_SIZE]) {
    const char *colon = strrchr(port, ':');
    snprintf(card, DEVICE_ID_SIZE, "%.*s", colon == NULL ? 0 : (int)(colon - port), port);
}

void jack_list_outputs(const JackClient *jack, DeviceList *devices) {
    if (jack->has_ended) {
        return;
    }
    devices_add_output(devices, SYSTEM_JACK, JACK_DEFAULT_NAME, "");
    const char **ports = card_ports(jack);
    for (size_t index = 0; ports != NULL && ports[index] != NULL; index++) {
        Device card = {.system = SYSTEM_JACK};
        card_of(ports[index], card.id);
        // That is jackd's name for the one card that it runs on.
        if (strcmp(card.id, "system") != 0 && devices_find_output(devices, &card) == NULL) {
            devices_add_output(devices, SYSTEM_JACK, card.id, card.id);
        }
    }
    jack_free((void *)ports);
}

// False if it is not there. One with a single channel gets both sides.
static bool want_card(JackClient *jack, const char *name) {
    const char **ports = card_ports(jack);
    char wanted[DEVICE_ID_SIZE];
    snprintf(wanted, sizeof wanted, "%s", name);
    const char *found[2] = {NULL, NULL};
    for (size_t index = 0; ports != NULL && ports[index] != NULL && found[1] == NULL; index++) {
        char card[DEVICE_ID_SIZE];
        card_of(ports[index], card);
        if (wanted[0] == '\0' || strcmp(card, wanted) == 0) {
            memcpy(wanted, card, sizeof wanted);
            found[found[0] != NULL] = ports[index];
        }
    }
    if (found[0] != NULL) {
        jack_links_want(jack->links, JACK_OUT_LEFT, found[0]);
        jack_links_want(jack->links, JACK_OUT_RIGHT, found[found[1] != NULL]);
    }
    jack_free((void *)ports);
    return found[0] != NULL;
}

static void follow_links(JackClient *jack) {
    for (jack_port_id_t id = 0; ring_read(&jack->new_ports, &id, 1) == 1;) {
        const jack_port_t *port = jack_port_by_id(jack->client, id);
        if (port != NULL) {
            jack_links_await(jack->links, jack_port_name(port));
        }
    }
    jack->wants_first_card = jack->wants_first_card && !want_card(jack, "");
    jack_links_follow(jack->links, jack->client, jack->ports);
    jack->looked_ns = clock_now_ns();
}

bool jack_follow(JackClient *jack) {
    const bool has_changed = atomic_exchange(&jack->has_changed, false);
    if (has_changed || clock_now_ns() - jack->looked_ns > LOOK_MS * NS_PER_MS) {
        follow_links(jack);
    }
    return has_changed;
}

static StreamState check_stream(Stream *stream) {
    JackClient *jack = (JackClient *)stream;
    if (jack->has_ended) {
        return STREAM_ENDED;
    }
    jack_latency_range_t latency = {0};
    jack_port_get_latency_range(jack->ports[JACK_OUT_LEFT], JackPlaybackLatency, &latency);
    stream->queued_ns = frames_to_ns(latency.max, stream->rate_hz);
    return jack_links_lack_card(jack->links) ? STREAM_UNLINKED : STREAM_PLAYING;
}

// The ports stay, with whatever the user has patched to them.
static void close_stream(Stream *stream) {
    JackClient *jack = (JackClient *)stream;
    jack->is_playing = false;
    jack->wants_first_card = false;
    for (int waited_ms = 0; jack->is_processing && waited_ms < CYCLE_WAIT_MS; waited_ms++) {
        clock_sleep_ms(1);
    }
}

static bool add_outputs(JackClient *jack) {
    static const char *const names[] = {"out_0", "out_1"};
    for (size_t side = 0; side < 2; side++) {
        if (jack->ports[side] == NULL) {
            jack->ports[side] = jack_port_register(jack->client, names[side],
                                                   JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
        }
    }
    jack->has_outputs = jack->ports[JACK_OUT_LEFT] != NULL && jack->ports[JACK_OUT_RIGHT] != NULL;
    return jack->has_outputs;
}

Stream *jack_stream_open(JackClient *jack, const char *card, SoundSource source, Error *error) {
    const uint32_t rate_hz = jack_get_sample_rate(jack->client);
    if (!check_output_rate(rate_hz, error)) {
        return NULL;
    }
    if (!add_outputs(jack)) {
        error_set(error, "the server has no room for more ports");
        return NULL;
    }
    if (card != NULL) {
        jack_links_leave_cards(jack->links, jack->client, jack->ports);
        jack->wants_first_card = !want_card(jack, card) && card[0] == '\0';
    }
    jack->stream = (Stream){.check = check_stream,
                            .close = close_stream,
                            .source = source,
                            .is_jack = true,
                            .rate_hz = rate_hz};
    jack->is_playing = true;
    follow_links(jack);
    // On PipeWire a link takes a moment to appear.
    for (int waited_ms = 0; jack_links_lack_card(jack->links) && waited_ms < LINK_WAIT_MS;
         waited_ms += LINK_STEP_MS) {
        clock_sleep_ms(LINK_STEP_MS);
        follow_links(jack);
    }
    return &jack->stream;
}
