#include "backend/linux/alsa_midi.h"

#include "backend/linux/alsa_cards.h"
#include "backend/linux/alsa_pool.h"
#include "backend/linux/alsa_reader.h"

struct AlsaMidi {
    AlsaReader reader;
};

static bool add_ports(AlsaReader *reader) {
    snd_seq_t *sequencer = reader->sequencer;
    const unsigned type = SND_SEQ_PORT_TYPE_MIDI_GENERIC | SND_SEQ_PORT_TYPE_APPLICATION;
    return snd_seq_set_client_pool_input(sequencer, ALSA_POOL_EVENTS) == 0 &&
           snd_seq_set_input_buffer_size(sequencer, ALSA_POOL_EVENTS * sizeof(snd_seq_event_t)) ==
               0 &&
           snd_seq_create_simple_port(sequencer, "in",
                                      SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE,
                                      type) == ALSA_PUBLIC_PORT &&
           snd_seq_create_simple_port(sequencer, "auto",
                                      SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_NO_EXPORT,
                                      SND_SEQ_PORT_TYPE_APPLICATION) == ALSA_HIDDEN_PORT &&
           snd_seq_connect_from(sequencer, ALSA_HIDDEN_PORT, SND_SEQ_CLIENT_SYSTEM,
                                SND_SEQ_PORT_SYSTEM_ANNOUNCE) == 0;
}

AlsaMidi *alsa_midi_open(MidiQueue *queues, Error *obstacle) {
    if (access("/dev/snd/seq", R_OK | W_OK) != 0) {
        if (errno == EACCES) {
            alsa_explain(-EACCES, obstacle);
        }
        return NULL;
    }
    snd_seq_t *sequencer = NULL;
    if (snd_seq_open(&sequencer, "default", SND_SEQ_OPEN_INPUT, SND_SEQ_NONBLOCK) < 0) {
        return NULL;
    }
    AlsaMidi *midi = calloc(1, sizeof *midi);
    if (midi == NULL) {
        snd_seq_close(sequencer);
        return NULL;
    }
    AlsaReader *reader = &midi->reader;
    reader->sequencer = sequencer;
    reader->client = snd_seq_client_id(sequencer);
    reader->queues = queues;
    snd_seq_set_client_name(sequencer, queues != NULL ? MIDI_CLIENT_NAME : "pwlsynth-list");
    if (queues != NULL && !(add_ports(reader) && alsa_reader_start(reader))) {
        alsa_midi_close(midi);
        return NULL;
    }
    return midi;
}

void alsa_midi_close(AlsaMidi *midi) {
    alsa_reader_stop(&midi->reader);
    snd_seq_close(midi->reader.sequencer);
    free(midi);
}

bool alsa_midi_take_change(AlsaMidi *midi) {
    return atomic_exchange(&midi->reader.has_changed, false);
}

static AlsaSender *sender_of(AlsaMidi *midi, const MidiSource *source) {
    return &midi->reader.senders[source->client][source->port];
}

static bool sends_to(const AlsaMidi *midi, const MidiSource *source, int client, int port) {
    snd_seq_port_subscribe_t *link = NULL;
    snd_seq_port_subscribe_alloca(&link);
    snd_seq_port_subscribe_set_sender(link, &(snd_seq_addr_t){source->client, source->port});
    snd_seq_port_subscribe_set_dest(link, &(snd_seq_addr_t){(uint8_t)client, (uint8_t)port});
    return snd_seq_get_port_subscription(midi->reader.sequencer, link) == 0;
}

static bool is_source(const snd_seq_port_info_t *port) {
    const unsigned readable = SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ;
    const unsigned types =
        SND_SEQ_PORT_TYPE_MIDI_GENERIC | SND_SEQ_PORT_TYPE_SYNTH | SND_SEQ_PORT_TYPE_APPLICATION;
    return (snd_seq_port_info_get_type(port) & types) != 0 &&
           (snd_seq_port_info_get_capability(port) & (readable | SND_SEQ_PORT_CAP_NO_EXPORT)) ==
               readable;
}

// Named as RtMidi does it.
static void add_source(AlsaMidi *midi, MidiSources *sources, const char *client_name,
                       const snd_seq_port_info_t *port) {
    const snd_seq_addr_t *address = snd_seq_port_info_get_addr(port);
    MidiSource *source = &sources->items[sources->count++];
    *source = (MidiSource){
        .system = SYSTEM_ALSA,
        .client = address->client,
        .port = address->port,
        .is_hardware = (snd_seq_port_info_get_type(port) & SND_SEQ_PORT_TYPE_HARDWARE) != 0};
    source->is_patched = sends_to(midi, source, midi->reader.client, ALSA_PUBLIC_PORT);
    snprintf(source->name, sizeof source->name, "%s:%s %d:%d", client_name,
             snd_seq_port_info_get_name(port), address->client, address->port);
}

// Closing an input clears the count. So the keys are released once more after that, which catches
// those that the card still had waiting.
static void watch_overruns(AlsaMidi *midi, const MidiSource *source, int card) {
    AlsaSender *sender = sender_of(midi, source);
    const long overruns = card >= 0 ? alsa_card_overruns(card) : 0;
    if (overruns != sender->overruns) {
        sender->overruns = overruns;
        sender->was_cut = true;
        midi->reader.has_overrun = true;
    }
}

void alsa_midi_list(AlsaMidi *midi, MidiSources *sources) {
    snd_seq_t *sequencer = midi->reader.sequencer;
    snd_seq_client_info_t *client = NULL;
    snd_seq_port_info_t *port = NULL;
    snd_seq_client_info_alloca(&client);
    snd_seq_port_info_alloca(&port);
    snd_seq_client_info_set_client(client, SND_SEQ_CLIENT_SYSTEM);
    while (snd_seq_query_next_client(sequencer, client) == 0) {
        snd_seq_port_info_set_client(port, snd_seq_client_info_get_client(client));
        snd_seq_port_info_set_port(port, -1);
        while (sources->count < MAX_MIDI_SOURCES && snd_seq_query_next_port(sequencer, port) == 0) {
            if (is_source(port)) {
                add_source(midi, sources, snd_seq_client_info_get_name(client), port);
                watch_overruns(midi, &sources->items[sources->count - 1],
                               snd_seq_client_info_get_card(client));
            }
        }
    }
}

bool alsa_midi_feeds(AlsaMidi *midi, const MidiSource *source, const MidiSource *other) {
    return other->client == ALSA_THROUGH_CLIENT && other->port < ALSA_THROUGH_PORT_COUNT &&
           source->client != ALSA_THROUGH_CLIENT &&
           (sender_of(midi, source)->feeds >> other->port & 1) != 0;
}

static void set_carrier(AlsaMidi *midi, const MidiSource *source, int client) {
    AlsaSender *sender = sender_of(midi, source);
    sender->carrier = (uint8_t)client;
    sender->was_cut = false;
}

bool alsa_midi_connect(AlsaMidi *midi, const MidiSource *source, Error *error) {
    const int result = snd_seq_connect_from(midi->reader.sequencer, ALSA_HIDDEN_PORT,
                                            source->client, source->port);
    set_carrier(midi, source, result == 0 ? midi->reader.client : 0);
    if (result == -EBUSY || result == -EAGAIN) {
        return error_set(error, "it is busy; close the other program that uses it");
    }
    return result == 0 || error_set(error, "%s", snd_strerror(result));
}

bool alsa_midi_hand_over(AlsaMidi *midi, const MidiSource *source, const char *client_name) {
    const int client = alsa_pool_enlarge(client_name, ALSA_POOL_EVENTS);
    set_carrier(midi, source, client);
    return client != 0 && alsa_pool_overflows(client) == 0;
}

// RtMidi's clients have one port.
bool alsa_midi_is_connected(AlsaMidi *midi, const MidiSource *source) {
    const int carrier = sender_of(midi, source)->carrier;
    return sends_to(midi, source, carrier, carrier == midi->reader.client ? ALSA_HIDDEN_PORT : 0);
}

bool alsa_midi_has_gap(AlsaMidi *midi, const MidiSource *source) {
    const AlsaSender *sender = sender_of(midi, source);
    return sender->was_cut || alsa_pool_overflows(sender->carrier) != 0;
}

void alsa_midi_disconnect(AlsaMidi *midi, const MidiSource *source) {
    if (sender_of(midi, source)->carrier == midi->reader.client) {
        snd_seq_disconnect_from(midi->reader.sequencer, ALSA_HIDDEN_PORT, source->client,
                                source->port);
    }
    set_carrier(midi, source, 0);
}
