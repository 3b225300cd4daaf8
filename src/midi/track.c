#include "midi/track.h"

enum {
    META_EVENT = 0xff,
    META_PORT = 0x21,
    META_END_OF_TRACK = 0x2f,
    META_TEMPO = 0x51,
    TEMPO_SIZE = 3
};
enum { MAX_QUANTITY_SIZE = 4, MAX_DATA = 0x7f };

// Days at any usual tempo. Such a delta is a negative number that a program wrote by mistake.
enum { WILD_TICKS = 1 << 27 };

// A variable-length quantity: seven bits in each byte, and the top bit set in all but the last.
static bool take_quantity(Span *span, uint32_t *quantity) {
    *quantity = 0;
    for (int i = 0; i < MAX_QUANTITY_SIZE && span->size > 0; i++) {
        const uint32_t byte = span_take_number(span, 1);
        *quantity = *quantity << 7 | (byte & MAX_DATA);
        if (byte <= MAX_DATA) {
            return true;
        }
    }
    return false;
}

static bool take_sized(Span *span, Span *content) {
    uint32_t size = 0;
    if (!take_quantity(span, &size) || size > span->size) {
        return false;
    }
    *content = span_take(span, size);
    return true;
}

// Running status is meant to end at meta and system exclusive events, but files rely on it going
// on. Returns 0 at the end of the bytes.
static uint8_t take_status(Track *track) {
    Span *rest = &track->rest;
    for (; rest->size > 0 && rest->data[0] <= MAX_DATA; span_take(rest, 1)) {
        if (track->running_status != 0) {
            return track->running_status;
        }
        track->damaged = true;
    }
    return (uint8_t)span_take_number(rest, 1);
}

static bool read_meta(Track *track) {
    const uint32_t type = span_take_number(&track->rest, 1);
    if (type == META_END_OF_TRACK) {
        track->event.kind = TRACK_END;
        return true;
    }
    Span content;
    if (!take_sized(&track->rest, &content)) {
        return false;
    }
    if (type == META_PORT && content.size > 0) {
        track->port = content.data[0];
    }
    if (type == META_TEMPO) {
        const bool is_whole = content.size >= TEMPO_SIZE;
        track->event.quarter_microseconds = span_take_number(&content, TEMPO_SIZE);
        if (is_whole && track->event.quarter_microseconds > 0) {
            track->event.kind = TRACK_TEMPO;
        } else {
            track->damaged = true;
        }
    }
    return true;
}

static bool open_packet(Track *track, uint8_t status) {
    MidiParser *parser = &track->packet_parser;
    if (status == MIDI_SYSTEM_EXCLUSIVE) {
        midi_parser_feed(parser, status, &track->event.message);
    } else if (parser->pending.bytes[0] != MIDI_SYSTEM_EXCLUSIVE) {
        // The rest of a message whose start is missing must not pass for notes.
        *parser = (MidiParser){0};
    }
    return take_sized(&track->rest, &track->packet);
}

// Of the system's other messages, only those that keep time concern the music and not the cable.
static bool is_musical(uint8_t status) {
    return status <= MIDI_SYSTEM_EXCLUSIVE || status == MIDI_SONG_POSITION ||
           (status >= MIDI_CLOCK && status <= MIDI_STOP);
}

static bool next_packet_message(Track *track) {
    MidiMessage *message = &track->event.message;
    while (track->packet.size > 0) {
        const uint8_t byte = (uint8_t)span_take_number(&track->packet, 1);
        if (midi_parser_feed(&track->packet_parser, byte, message) &&
            is_musical(message->bytes[0])) {
            return true;
        }
    }
    return false;
}

static bool read_short_message(Track *track, uint8_t status) {
    const size_t data_size = (size_t)midi_data_byte_count(status);
    const Span data = span_take(&track->rest, data_size);
    if (data.size < data_size) {
        return false;
    }
    if (status > MIDI_SYSTEM_EXCLUSIVE) {
        track->damaged = true; // not allowed in a file
        return true;
    }
    track->running_status = status;
    track->event.kind = TRACK_MESSAGE;
    track->event.message = (MidiMessage){(uint8_t)(1 + data_size), {status}};
    for (size_t i = 0; i < data_size; i++) {
        // A value past 127 comes from an editor that overshot, and means "as much as possible".
        track->damaged |= data.data[i] > MAX_DATA;
        track->event.message.bytes[1 + i] = (uint8_t)clamp_int(data.data[i], 0, MAX_DATA);
    }
    return true;
}

// False if the bytes run out inside the event.
static bool read_event(Track *track) {
    const uint8_t status = take_status(track);
    switch (status) {
    case 0:
        return false;
    case META_EVENT:
        return read_meta(track);
    case MIDI_SYSTEM_EXCLUSIVE:
    case MIDI_END_OF_EXCLUSIVE:
        return open_packet(track, status);
    default:
        return read_short_message(track, status);
    }
}

void track_advance(Track *track) {
    if (next_packet_message(track)) {
        track->event.kind = TRACK_MESSAGE;
        return;
    }
    track->event.kind = TRACK_OTHER;
    uint32_t delta_ticks = 0;
    if (take_quantity(&track->rest, &delta_ticks) && read_event(track)) {
        track->event.tick += delta_ticks < WILD_TICKS ? delta_ticks : 0;
        track->damaged |= delta_ticks >= WILD_TICKS;
    } else {
        track->event.kind = TRACK_END;
        track->damaged = true;
    }
}
