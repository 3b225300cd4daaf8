#include "midi/parser.h"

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

static bool feed_data(MidiParser *parser, uint8_t byte, MidiMessage *message) {
    MidiMessage *pending = &parser->pending;
    const uint8_t status = pending->bytes[0];
    if (status == 0) {
        return false;
    }
    // The last place is kept for the end of a system exclusive message.
    if (pending->size == MIDI_MESSAGE_MAX_SIZE - 1) {
        parser->overflowed = true;
        return false;
    }
    pending->bytes[pending->size++] = byte;
    if (status == MIDI_SYSTEM_EXCLUSIVE || pending->size <= midi_data_byte_count(status)) {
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
