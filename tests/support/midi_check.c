#include "support/midi_check.h"

#include "midi/parser.h"

#include <math.h>
#include <string.h>

bool midi_message_is_well_formed(const MidiMessage *message) {
    const uint8_t status = message->bytes[0];
    if (message->size == 0 || message->size > MIDI_MESSAGE_MAX_SIZE || status < MIDI_NOTE_OFF) {
        return false;
    }
    const bool is_exclusive = status == MIDI_SYSTEM_EXCLUSIVE;
    for (int i = 1; i < message->size - is_exclusive; i++) {
        if (message->bytes[i] >= MIDI_NOTE_OFF) {
            return false;
        }
    }
    return is_exclusive ? message->bytes[message->size - 1] == MIDI_END_OF_EXCLUSIVE
                        : message->size == 1 + midi_data_byte_count(status);
}

static bool parses_to_itself(const MidiMessage *message) {
    MidiParser parser = {0};
    MidiMessage again = {0};
    for (int i = 0; i < message->size; i++) {
        if (midi_parser_feed(&parser, message->bytes[i], &again) != (i == message->size - 1)) {
            return false;
        }
    }
    return memcmp(&again, message, sizeof again) == 0;
}

bool midi_stream_is_sound(const uint8_t *data, size_t size) {
    MidiParser parser = {0};
    for (size_t i = 0; i < size; i++) {
        MidiMessage message;
        if (midi_parser_feed(&parser, data[i], &message) &&
            !(midi_message_is_well_formed(&message) && parses_to_itself(&message))) {
            return false;
        }
    }
    return true;
}

// `digest` depends on every event and its time.
static bool events_are_sound(MidiFile *file, double *digest) {
    size_t note_on_count = 0;
    double seconds = 0;
    *digest = 0;
    for (MidiFileEvent event; midi_file_next(file, &event); seconds = event.seconds) {
        const MidiMessage *message = &event.message;
        if (!(event.seconds >= seconds && event.tempo_bpm > 0 && isfinite(event.tempo_bpm)) ||
            (message->size > 0 && !midi_message_is_well_formed(message))) {
            return false;
        }
        note_on_count += midi_type(message) == MIDI_NOTE_ON && message->bytes[2] > 0;
        *digest = 0.999 * *digest + event.seconds + event.tempo_bpm + message->bytes[1];
    }
    const MidiFileSummary *summary = midi_file_summary(file);
    return seconds <= summary->seconds && note_on_count == summary->note_on_count;
}

bool midi_file_is_sound(const uint8_t *data, size_t size) {
    Error error = {0};
    MidiFile *file = midi_file_parse(data, size, "any.mid", &error);
    if (file == NULL) {
        return strstr(error.message, "any.mid: ") == error.message;
    }
    double first = 0;
    double second = 0;
    bool is_sound = midi_file_recognise(data, size) && events_are_sound(file, &first);
    midi_file_rewind(file);
    is_sound = is_sound && events_are_sound(file, &second) && first == second;
    midi_file_free(file);
    return is_sound;
}
