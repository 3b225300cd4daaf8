#include "midi/parser.h"

#include "midi/exclusive.h"

#include <string.h>

enum {
    TIME_CODE = 0xf1,
    SONG_SELECT = 0xf3,
    TUNE_REQUEST = 0xf6,
    UNDEFINED_REAL_TIME_1 = 0xf9,
    UNDEFINED_REAL_TIME_2 = 0xfd,
};

int midi_data_byte_count(uint8_t status) {
    if (status >= MIDI_SYSTEM_EXCLUSIVE) {
        return status == MIDI_SONG_POSITION ? 2 : status == TIME_CODE || status == SONG_SELECT;
    }
    const int type = status & 0xf0;
    return type == MIDI_PROGRAM_CHANGE || type == MIDI_CHANNEL_PRESSURE ? 1 : 2;
}

static bool give_single_byte(uint8_t status, MidiMessage *message) {
    *message = (MidiMessage){1, {status}};
    return true;
}

static bool feed_status(MidiParser *parser, uint8_t status, MidiMessage *message) {
    const MidiParser before = *parser;
    *parser = (MidiParser){0};

    if (status == MIDI_END_OF_EXCLUSIVE) {
        if (before.pending.bytes[0] != MIDI_SYSTEM_EXCLUSIVE || before.overflowed) {
            return false;
        }
        *message = before.pending;
        message->bytes[message->size++] = status;
        return true;
    }
    if (status == MIDI_SYSTEM_EXCLUSIVE || midi_data_byte_count(status) > 0) {
        parser->pending = (MidiMessage){1, {status}};
    }
    return status == TUNE_REQUEST && give_single_byte(status, message);
}

// A head ends in the count of entries. An entry is a key, and three bytes of pitch.
enum { BANK_HEAD_SIZE = 8, ENTRY_SIZE = 4, DUMP_NAME_SIZE = 16, SINGLE_NOTE_WITH_BANK = 0x07 };

// A dump is a head, a name, and the pitches of all keys in order.
static void turn_dump_into_list(MidiParser *parser) {
    MidiMessage *pending = &parser->pending;
    const uint8_t *bytes = pending->bytes;
    const bool has_bank = bytes[4] == 0x04;
    if (pending->size == BANK_HEAD_SIZE - 2 + has_bank + DUMP_NAME_SIZE &&
        midi_starts_with(pending, has_bank ? "F0 7E .. 08 04" : "F0 7E .. 08 01")) {
        *pending = (MidiMessage){BANK_HEAD_SIZE,
                                 {bytes[0], bytes[1], bytes[2], bytes[3], SINGLE_NOTE_WITH_BANK,
                                  has_bank ? bytes[5] : 0, bytes[5 + has_bank]}};
        parser->is_in_dump = true;
    }
}

// When a list of keys has no room for another, gives what it has, and goes on with the same head.
static bool split_list(MidiMessage *pending, MidiMessage *piece) {
    const bool has_bank = pending->bytes[4] == SINGLE_NOTE_WITH_BANK;
    const uint8_t head_size = BANK_HEAD_SIZE - 1 + has_bank;
    if (pending->size + ENTRY_SIZE < MIDI_MESSAGE_MAX_SIZE ||
        (pending->size - head_size) % ENTRY_SIZE != 0 || pending->bytes[1] < 0x7e ||
        !midi_starts_with(pending, has_bank ? "F0 7. .. 08 07" : "F0 7. .. 08 02")) {
        return false;
    }
    *piece = *pending;
    piece->bytes[piece->size++] = MIDI_END_OF_EXCLUSIVE;
    *pending = (MidiMessage){.size = head_size};
    memcpy(pending->bytes, piece->bytes, head_size);
    return true;
}

static bool feed_exclusive(MidiParser *parser, uint8_t byte, MidiMessage *message) {
    MidiMessage *pending = &parser->pending;
    const bool has_piece = split_list(pending, message);
    if (parser->is_in_dump && (pending->size - BANK_HEAD_SIZE) % ENTRY_SIZE == 0) {
        if (parser->dump_key == MIDI_KEY_COUNT) {
            return has_piece; // the checksum, which senders do not agree on
        }
        pending->bytes[pending->size++] = parser->dump_key++;
    }
    // The last place is kept for the end of the message.
    parser->overflowed |= pending->size == MIDI_MESSAGE_MAX_SIZE - 1;
    if (!parser->overflowed) {
        pending->bytes[pending->size++] = byte;
        turn_dump_into_list(parser);
    }
    return has_piece;
}

static bool feed_data(MidiParser *parser, uint8_t byte, MidiMessage *message) {
    MidiMessage *pending = &parser->pending;
    const uint8_t status = pending->bytes[0];
    if (status == 0 || status == MIDI_SYSTEM_EXCLUSIVE) {
        return status != 0 && feed_exclusive(parser, byte, message);
    }
    pending->bytes[pending->size++] = byte;
    if (pending->size <= midi_data_byte_count(status)) {
        return false;
    }
    *message = *pending;
    // Only channel messages have running status.
    *pending = status < MIDI_SYSTEM_EXCLUSIVE ? (MidiMessage){1, {status}} : (MidiMessage){0};
    return true;
}

bool midi_parser_feed(MidiParser *parser, uint8_t byte, MidiMessage *message) {
    if (byte >= MIDI_CLOCK) {
        return byte != UNDEFINED_REAL_TIME_1 && byte != UNDEFINED_REAL_TIME_2 &&
               give_single_byte(byte, message);
    }
    return byte >= MIDI_NOTE_OFF ? feed_status(parser, byte, message)
                                 : feed_data(parser, byte, message);
}
