// MIDI's universal system exclusive messages: master settings, drum keys and the Tuning Standard.
#include "base/numbers.h"
#include "engine/state.h"

enum { REAL_TIME = 0x7f, DEGREE_COUNT = 12, NAME_SIZE = 16 };

// A message from its first byte after the two that say what it is, without its end.
typedef struct {
    Engine *engine;
    ChannelGroup group;
    const uint8_t *data;
    size_t size;
    int kind; // the second of those two
    bool is_real_time;
} Request;

static float swing_of(int low_byte, int high_byte) {
    return (float)(low_byte + 128 * high_byte - MIDI_CENTRE_14_BIT) / MIDI_CENTRE_14_BIT;
}

static void set_master(const Request *request) {
    enum { VOLUME = 1, BALANCE, FINE_TUNING, COARSE_TUNING };
    Master *master = master_of(request->engine, request->group);
    const uint8_t *data = request->data;
    if (request->kind == VOLUME) {
        const float position = (float)(data[0] + 128 * data[1]) / MIDI_FULL_14_BIT;
        master->gain = position * position;
    } else if (request->kind == BALANCE) {
        master->pan = swing_of(data[0], data[1]);
    } else if (request->kind == FINE_TUNING) {
        master->fine_semitones = swing_of(data[0], data[1]);
    } else if (request->kind == COARSE_TUNING) {
        master->coarse_semitones = (float)(data[1] - MIDI_CENTRE);
    }
}

// A channel, a key, and then pairs of a controller and its value. The level counts from 64 here.
static void set_drum(const Request *request) {
    const uint8_t *data = request->data;
    const int channel = group_first_channel(request->group) + data[0] % MIDI_CHANNEL_COUNT;
    uint8_t *settings = controls_of(request->engine, channel)->drum_settings[data[1]];
    for (const uint8_t *pair = data + 2; pair + 2 <= data + request->size; pair += 2) {
        if (pair[0] == MIDI_CC_VOLUME) {
            settings[DRUM_LEVEL] = (uint8_t)(pair[1] * MIDI_FULL / MIDI_CENTRE);
        } else if (pair[0] == MIDI_CC_PAN) {
            settings[DRUM_PAN] = (uint8_t)clamp_int(pair[1], 1, MIDI_FULL);
        } else if (pair[0] == MIDI_CC_REVERB || pair[0] == MIDI_CC_CHORUS) {
            settings[pair[0] == MIDI_CC_REVERB ? DRUM_REVERB : DRUM_CHORUS] = pair[1];
        }
    }
    engine_follow_values(request->engine);
}

// In cents, or in two bytes over a semitone.
static float offset_cents(const uint8_t *offsets, size_t degree, bool is_fine) {
    return is_fine ? 100 * swing_of(offsets[2 * degree + 1], offsets[2 * degree])
                   : (float)(offsets[degree] - MIDI_CENTRE);
}

// Three bytes of channel bits, then twelve offsets.
static void tune_scale(const Request *request) {
    const uint8_t *data = request->data;
    const unsigned channels = (unsigned)data[0] << 14 | (unsigned)data[1] << 7 | data[2];
    FOR_EACH_CHANNEL (channel, request->group) {
        const bool is_named = (channels >> channel % MIDI_CHANNEL_COUNT & 1) != 0;
        for (size_t degree = 0; is_named && degree < DEGREE_COUNT; degree++) {
            controls_of(request->engine, channel)->scale_cents[degree] =
                offset_cents(data + 3, degree, request->kind == 0x09);
        }
    }
}

// Many senders tune the first program and never select it.
static Tuning *open_program(const Request *request, int number) {
    FOR_EACH_CHANNEL (channel, request->group) {
        int *selected = &controls_of(request->engine, channel)->registered[RPN_TUNING_PROGRAM];
        *selected = number == 0 && *selected < 0 ? 0 : *selected;
    }
    return tuning_memory_open(&request->engine->manager.context.tuning_memories[request->group],
                              number);
}

// A bank, a program, a name, and then twelve offsets.
static void store_scale(const Request *request) {
    const uint8_t *data = request->data;
    Tuning *program = open_program(request, 128 * data[0] + data[1]);
    for (size_t key = 0; key < TUNING_KEY_COUNT; key++) {
        const float cents =
            offset_cents(data + 2 + NAME_SIZE, key % DEGREE_COUNT, request->kind == 0x06);
        program->pitches[key] = (float)key + cents / 100;
    }
}

static void retune_notes(const Request *request, int number, int key, float pitch) {
    FOR_EACH_VOICE (voice, &request->engine->manager.pool) {
        Note *note = &voice->note;
        if (channel_group(note->channel) == request->group && note->tuned_key == key &&
            note->drum_key == CHANNEL_NO_KEY &&
            channel_tuning_program(controls_of(request->engine, note->channel)) == number) {
            note->pitch = pitch;
        }
    }
}

// Perhaps a bank; a program and a count; and then for each key, its number, a semitone and a
// fraction. The parser turns dumps into these.
static void tune_keys(const Request *request) {
    const bool has_bank = request->kind == 0x07;
    const uint8_t *data = request->data;
    const int number = has_bank ? 128 * data[0] + data[1] : data[0];
    Tuning *program = open_program(request, number);
    for (const uint8_t *entry = data + 2 + has_bank; entry + 4 <= data + request->size;
         entry += 4) {
        const int fraction = 128 * entry[2] + entry[3];
        if (entry[1] == MIDI_FULL && fraction == MIDI_FULL_14_BIT) {
            continue; // stands for "no change"
        }
        program->pitches[entry[0]] = (float)entry[1] + (float)fraction / (MIDI_FULL_14_BIT + 1);
        if (request->is_real_time) {
            retune_notes(request, number, entry[0], program->pitches[entry[0]]);
        }
    }
}

void universal_receive(Engine *engine, ChannelGroup group, const MidiMessage *message) {
    enum { HEAD_SIZE = 5 };
    static const struct {
        const char *pattern;
        size_t least_size; // of the data
        void (*act)(const Request *request);
    } kinds[] = {
        {"F0 7F .. 04 0.", 2, set_master},
        {"F0 7F .. 0A 01", 2, set_drum},
        {"F0 7. .. 08 02", 2, tune_keys},
        {"F0 7. .. 08 07", 3, tune_keys},
        {"F0 7E .. 08 05", 2 + NAME_SIZE + DEGREE_COUNT, store_scale},
        {"F0 7E .. 08 06", 2 + NAME_SIZE + 2 * DEGREE_COUNT, store_scale},
        {"F0 7. .. 08 08", 3 + DEGREE_COUNT, tune_scale},
        {"F0 7. .. 08 09", 3 + 2 * DEGREE_COUNT, tune_scale},
    };
    const uint8_t *bytes = message->bytes;
    for (size_t i = 0; bytes[1] >= REAL_TIME - 1 && i < COUNT_OF(kinds); i++) {
        if (message->size > HEAD_SIZE + kinds[i].least_size &&
            midi_starts_with(message, kinds[i].pattern)) {
            kinds[i].act(&(Request){engine, group, bytes + HEAD_SIZE,
                                    (size_t)message->size - HEAD_SIZE - 1, bytes[4],
                                    bytes[1] == REAL_TIME});
        }
    }
}
