// Roland's GS and Yamaha's XG: messages that write to the memory of a sound module. The two have
// much the same settings at different addresses. Checksums are not checked, as files often have
// wrong ones.
#include "base/numbers.h"
#include "engine/state.h"

// What an address of a part holds. One below 128 is that controller, and 0 is nothing.
typedef enum {
    PART_BANK = MIDI_CONTROLLER_COUNT,
    PART_PROGRAM,
    PART_CHANNEL,
    PART_VOICING,
    PART_GS_DRUMS,
    PART_XG_DRUMS,
    PART_KEY_SHIFT,
    PART_DETUNE,      // two nibbles
    PART_FINE_TUNING, // two bytes
    PART_PAN,
    PART_LOWEST_KEY,
    PART_HIGHEST_KEY,
    PART_WHEEL_RANGE,
    PART_BEND_RANGE,
    PART_SCALE // and eleven more
} PartSetting;

#define SCALE_FROM(address)                                                                        \
    [address] = PART_SCALE, PART_SCALE + 1, PART_SCALE + 2, PART_SCALE + 3, PART_SCALE + 4,        \
    PART_SCALE + 5, PART_SCALE + 6, PART_SCALE + 7, PART_SCALE + 8, PART_SCALE + 9,                \
    PART_SCALE + 10, PART_SCALE + 11

// clang-format off
static const uint8_t gs_part[128] = {
    [0x00] = PART_BANK, PART_PROGRAM, PART_CHANNEL,
    [0x13] = PART_VOICING,
    [0x15] = PART_GS_DRUMS, PART_KEY_SHIFT, PART_DETUNE,
    [0x19] = MIDI_CC_VOLUME,
    [0x1c] = PART_PAN, PART_LOWEST_KEY, PART_HIGHEST_KEY,
    [0x21] = MIDI_CC_CHORUS, MIDI_CC_REVERB,
    [0x2a] = PART_FINE_TUNING,
    [0x30] = MIDI_CC_VIBRATO_RATE, MIDI_CC_VIBRATO_DEPTH, MIDI_CC_BRIGHTNESS, MIDI_CC_RESONANCE,
             MIDI_CC_ATTACK, MIDI_CC_DECAY, MIDI_CC_RELEASE, MIDI_CC_VIBRATO_DELAY,
    SCALE_FROM(0x40)};

static const uint8_t gs_part_controls[128] = {[0x04] = PART_WHEEL_RANGE, [0x10] = PART_BEND_RANGE};

static const uint8_t xg_part[128] = {
    [0x01] = PART_BANK, MIDI_CC_BANK_FINE, PART_PROGRAM, PART_CHANNEL, PART_VOICING,
    [0x07] = PART_XG_DRUMS, PART_KEY_SHIFT, PART_DETUNE,
    [0x0b] = MIDI_CC_VOLUME,
    [0x0e] = PART_PAN, PART_LOWEST_KEY, PART_HIGHEST_KEY,
    [0x12] = MIDI_CC_CHORUS, MIDI_CC_REVERB,
    [0x15] = MIDI_CC_VIBRATO_RATE, MIDI_CC_VIBRATO_DEPTH, MIDI_CC_VIBRATO_DELAY,
             MIDI_CC_BRIGHTNESS, MIDI_CC_RESONANCE, MIDI_CC_ATTACK, MIDI_CC_DECAY, MIDI_CC_RELEASE,
    [0x20] = PART_WHEEL_RANGE,
    [0x23] = PART_BEND_RANGE,
    SCALE_FROM(0x41),
    [0x67] = MIDI_CC_GLIDE, MIDI_CC_GLIDE_TIME};
// clang-format on

// One address, with its byte and those that follow it in the message.
typedef struct {
    Engine *engine;
    ChannelGroup group;
    int high, middle, low;
    const uint8_t *data;
    size_t size;
} Write;

// The highest comes first. False if the message ends too soon.
static bool read_nibbles(const Write *write, size_t count, int *number) {
    *number = 0;
    for (size_t i = 0; i < min_size(count, write->size); i++) {
        *number = 16 * *number + write->data[i] % 16;
    }
    return write->size >= count;
}

static void set_pitch(const Write *write, Channel *controls, int setting) {
    const int offset = write->data[0] - MIDI_CENTRE;
    int tenths = 0;
    if (setting == PART_KEY_SHIFT) {
        controls->key_shift = offset;
    } else if (setting == PART_DETUNE && read_nibbles(write, 2, &tenths)) {
        // It is in hertz, so this is exact only for the A of 440 Hz.
        controls->detune_semitones = 12 * log2f(1 + (float)(tenths - 0x80) / 4400);
    } else if (setting == PART_FINE_TUNING && write->size >= 2) {
        controls->registered[RPN_FINE_TUNING] = 128 * write->data[0] + write->data[1];
    } else if (setting == PART_WHEEL_RANGE) {
        // Its top is six semitones.
        controls->registered[RPN_WHEEL_RANGE] = write->data[0] * 6 * 128 / MIDI_FULL;
    } else if (setting == PART_BEND_RANGE) {
        controls->registered[RPN_BEND_RANGE] = 128 * (offset < 0 ? -offset : offset);
        controls->bends_down = offset < 0;
    } else if (setting >= PART_SCALE) {
        controls->scale_cents[setting - PART_SCALE] = (float)offset;
    }
}

// Its note offs will no longer reach it.
static void listen_to(Engine *engine, int channel, int heard_channel) {
    if (heard_channel != engine->channels[channel].heard_channel) {
        holding_release(engine, channel);
        engine->channels[channel].heard_channel = heard_channel;
    }
}

static void set_part(const Write *write, int channel, int setting) {
    Engine *engine = write->engine;
    ChannelState *state = &engine->channels[channel];
    Channel *controls = controls_of(engine, channel);
    const int value = write->data[0];
    switch (setting) {
    case 0:
        break;
    case PART_BANK:
        channel_set_controller(controls, MIDI_CC_BANK, value);
        break;
    case PART_PROGRAM:
        programs_change(engine, channel, value);
        break;
    case PART_CHANNEL:
        // XG counts on through its further ports.
        listen_to(engine, channel, value - (write->high == 0x08 ? write->middle / 16 * 16 : 0));
        break;
    case PART_VOICING:
        // Poly is how every part starts, and bulk dumps repeat that.
        controls->voicing = value == 0 ? VOICING_MONO : VOICING_OF_PRESET;
        break;
    case PART_GS_DRUMS:
    case PART_XG_DRUMS:
        programs_set_drum_part(engine, channel,
                               setting == PART_XG_DRUMS && value > 1 ? value - 1 : value);
        break;
    case PART_PAN:
        // 0 stands for a random place.
        channel_set_controller(controls, MIDI_CC_PAN, value != 0 ? value : MIDI_CENTRE);
        break;
    case PART_LOWEST_KEY:
    case PART_HIGHEST_KEY:
        *(setting == PART_LOWEST_KEY ? &state->lowest_key : &state->highest_key) = value;
        break;
    default:
        if (setting < MIDI_CONTROLLER_COUNT) {
            channel_set_controller(controls, setting, value);
        } else {
            set_pitch(write, controls, setting);
        }
    }
}

// `numbers` has the address of each DrumSetting in turn, or -1.
static void set_drum(const Write *write, int drum_map, int key, int address,
                     const int numbers[DRUM_SETTING_COUNT]) {
    FOR_EACH_CHANNEL (channel, write->group) {
        for (DrumSetting setting = 0; setting < DRUM_SETTING_COUNT; setting++) {
            if (numbers[setting] == address &&
                write->engine->channels[channel].drum_map == drum_map) {
                controls_of(write->engine, channel)->drum_settings[key][setting] = write->data[0];
            }
        }
    }
}

static void set_master(const Write *write, int key_shift_address) {
    Master *master = master_of(write->engine, write->group);
    const float position = (float)write->data[0] / MIDI_FULL;
    int tenths = 0;
    if (write->low == 0x00 && read_nibbles(write, 4, &tenths)) {
        master->fine_semitones = (float)(clamp_int(tenths, 0, 0x7ff) - 0x400) / 1000;
    } else if (write->low == 0x04) {
        master->gain = position * position;
    } else if (write->low == key_shift_address) {
        master->key_shift = write->data[0] - MIDI_CENTRE;
    } else if (write->low == 0x06) {
        master->pan = controller_swing(position);
    }
}

// GS numbers its parts 10, 1 to 9, 11 to 16.
static int gs_channel(ChannelGroup group, int part) {
    const int below_drums = part == 0 ? MIDI_DRUM_CHANNEL : part - 1;
    return group_first_channel(group) + (part <= MIDI_DRUM_CHANNEL ? below_drums : part);
}

static void write_gs(Write write) {
    static const int drum_numbers[DRUM_SETTING_COUNT] = {2, 6, 5, 4, -1, -1, -1, -1, -1, -1};
    // A module with two ports reaches the other one's parts at 50 and 51.
    if (write.high / 16 == 5 && write.group != GROUP_PLAYER) {
        write.high -= 0x10;
        write.group = (ChannelGroup)(GROUP_PLAYBACK + ((write.group - GROUP_PLAYBACK) ^ 1));
    }
    const int block = write.middle / 16;
    if (write.high == 0x40 && write.middle == 0x00) {
        set_master(&write, 0x05);
    } else if (write.high == 0x40 && (block == 1 || block == 2)) {
        set_part(&write, gs_channel(write.group, write.middle % 16),
                 (block == 1 ? gs_part : gs_part_controls)[write.low]);
    } else if (write.high == 0x41) {
        set_drum(&write, block + 1, write.low, write.middle % 16, drum_numbers);
    }
}

static void reset_xg_drums(const Write *write) {
    FOR_EACH_CHANNEL (channel, write->group) {
        if (write->engine->channels[channel].drum_map == write->data[0] + 1) {
            channel_reset_drums(controls_of(write->engine, channel));
        }
    }
}

static void write_xg(Write write) {
    static const int drum_numbers[DRUM_SETTING_COUNT] = {2, 6, 5, 4, 0, 1, 0x0b, 0x0c, 0x0d, 0x0e};
    const int port = write.middle / MIDI_CHANNEL_COUNT;
    const bool is_system = write.high == 0x00 && write.middle == 0x00;
    if (is_system && write.low == 0x7d) {
        reset_xg_drums(&write);
    } else if (is_system) {
        set_master(&write, 0x06);
    } else if (write.high == 0x08 && port == 0) {
        set_part(&write, group_first_channel(write.group) + write.middle, xg_part[write.low]);
    } else if (write.high == 0x08 && port < MIDI_PORT_COUNT && write.group != GROUP_PLAYER) {
        set_part(&write, group_first_channel(GROUP_PLAYBACK) + write.middle, xg_part[write.low]);
    } else if (write.high / 16 == 3) {
        set_drum(&write, write.high % 16 + 1, write.middle, write.low, drum_numbers);
    }
}

void modules_receive(Engine *engine, ChannelGroup group, const MidiMessage *message) {
    static const struct {
        const char *pattern;
        size_t head_size; // before the address
        size_t tail_size; // after the data
        void (*write)(Write write);
    } kinds[] = {
        {"F0 41 .. 42 12", 5, 2, write_gs},
        {"F0 43 1. 4C", 4, 1, write_xg},
        {"F0 43 0. 4C", 6, 2, write_xg}, // a bulk dump
    };
    // Yamaha's older master tuning, in cents from 128.
    if (message->size > 10 && midi_starts_with(message, "F0 43 1. 27 30 00 00 0. 0.")) {
        master_of(engine, group)->fine_semitones =
            (float)(16 * message->bytes[7] + message->bytes[8] - 128) / 100;
    }
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (!midi_starts_with(message, kinds[i].pattern)) {
            continue;
        }
        const uint8_t *address = message->bytes + kinds[i].head_size;
        const uint8_t *end = message->bytes + message->size - kinds[i].tail_size;
        int low = address[2];
        for (const uint8_t *data = address + 3; data < end && low < 128; data++, low++) {
            kinds[i].write(
                (Write){engine, group, address[0], address[1], low, data, (size_t)(end - data)});
        }
        engine_follow_values(engine);
    }
}
