// One whole MIDI 1.0 message, as plain data.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Room for the longer of an XG part's two bulk dumps. The parser cuts long lists of tunings into
// pieces, and drops other messages that are longer.
#define MIDI_MESSAGE_MAX_SIZE 63

// A file can address so many ports, each with its own channels.
#define MIDI_PORT_COUNT 4
// So many of its notes can overlap on one key, and each have its own end.
#define MIDI_LAYER_COUNT 64
#define MIDI_CHANNEL_COUNT 16
#define MIDI_KEY_COUNT 128
#define MIDI_CONTROLLER_COUNT 128
#define MIDI_DRUM_CHANNEL 9
#define MIDI_MIDDLE_C 60

// The middle and the top of a value in one data byte, and of one in two.
enum { MIDI_CENTRE = 64, MIDI_FULL = 127, MIDI_CENTRE_14_BIT = 0x2000, MIDI_FULL_14_BIT = 0x3fff };

// Always starts with its status byte, and its data bytes are below 0x80.
// System exclusive includes both its F0 and its F7.
typedef struct {
    uint8_t size;
    uint8_t bytes[MIDI_MESSAGE_MAX_SIZE];
} MidiMessage;

typedef enum {
    MIDI_NOTE_OFF = 0x80,
    MIDI_NOTE_ON = 0x90,
    MIDI_KEY_PRESSURE = 0xa0,
    MIDI_CONTROL_CHANGE = 0xb0,
    MIDI_PROGRAM_CHANGE = 0xc0,
    MIDI_CHANNEL_PRESSURE = 0xd0,
    MIDI_PITCH_BEND = 0xe0,
    MIDI_SYSTEM_EXCLUSIVE = 0xf0,
    MIDI_SONG_POSITION = 0xf2,
    MIDI_END_OF_EXCLUSIVE = 0xf7,
    MIDI_CLOCK = 0xf8,
    MIDI_START = 0xfa,
    MIDI_CONTINUE = 0xfb,
    MIDI_STOP = 0xfc,
    MIDI_ACTIVE_SENSING = 0xfe,
    MIDI_SYSTEM_RESET = 0xff,
} MidiType;

typedef enum {
    MIDI_CC_BANK = 0,
    MIDI_CC_WHEEL = 1,
    MIDI_CC_GLIDE_TIME = 5,
    MIDI_CC_DATA = 6,
    MIDI_CC_VOLUME = 7,
    MIDI_CC_BALANCE = 8,
    MIDI_CC_PAN = 10,
    MIDI_CC_EXPRESSION = 11,
    MIDI_CC_BANK_FINE = 32,
    MIDI_CC_DATA_FINE = 38,
    MIDI_CC_SUSTAIN = 64,
    MIDI_CC_GLIDE = 65,
    MIDI_CC_SOSTENUTO = 66,
    MIDI_CC_SOFT = 67,
    MIDI_CC_RESONANCE = 71,
    MIDI_CC_RELEASE = 72,
    MIDI_CC_ATTACK = 73,
    MIDI_CC_BRIGHTNESS = 74,
    MIDI_CC_DECAY = 75,
    MIDI_CC_VIBRATO_RATE = 76,
    MIDI_CC_VIBRATO_DEPTH = 77,
    MIDI_CC_VIBRATO_DELAY = 78,
    MIDI_CC_GLIDE_FROM = 84,
    MIDI_CC_REVERB = 91,
    MIDI_CC_CHORUS = 93,
    MIDI_CC_DATA_INCREMENT = 96,
    MIDI_CC_DATA_DECREMENT = 97,
    MIDI_CC_NRPN_FINE = 98,
    MIDI_CC_NRPN = 99,
    MIDI_CC_RPN_FINE = 100,
    MIDI_CC_RPN = 101,
    MIDI_CC_ALL_SOUND_OFF = 120,
    MIDI_CC_RESET_CONTROLLERS = 121,
    MIDI_CC_LOCAL_CONTROL = 122,
    MIDI_CC_ALL_NOTES_OFF = 123,
    MIDI_CC_OMNI_OFF = 124,
    MIDI_CC_OMNI_ON = 125,
    MIDI_CC_MONO = 126,
    MIDI_CC_POLY = 127,
} MidiController;

static inline MidiType midi_type(const MidiMessage *message) {
    const uint8_t status = message->bytes[0];
    return (MidiType)(status < MIDI_SYSTEM_EXCLUSIVE ? status & 0xf0 : status);
}

// Counted from 0.
static inline int midi_channel(const MidiMessage *message) {
    return message->bytes[0] & 0x0f;
}

static inline bool midi_starts_note(const MidiMessage *message) {
    return midi_type(message) == MIDI_NOTE_ON && message->bytes[2] > 0;
}

static inline bool midi_ends_note(const MidiMessage *message) {
    return midi_type(message) == MIDI_NOTE_OFF ||
           (midi_type(message) == MIDI_NOTE_ON && message->bytes[2] == 0);
}

// The omni and voicing messages do too.
static inline bool midi_ends_all_notes(const MidiMessage *message) {
    return midi_type(message) == MIDI_CONTROL_CHANGE &&
           (message->bytes[1] == MIDI_CC_ALL_SOUND_OFF ||
            message->bytes[1] >= MIDI_CC_ALL_NOTES_OFF);
}

// `second` is ignored by the types that have one data byte.
static inline MidiMessage midi_channel_message(MidiType type, int channel, int first, int second) {
    const int size = type == MIDI_PROGRAM_CHANGE || type == MIDI_CHANNEL_PRESSURE ? 2 : 3;
    return (MidiMessage){
        (uint8_t)size,
        {(uint8_t)((int)type | (channel & 0x0f)), (uint8_t)(first & 0x7f),
         (uint8_t)(second & 0x7f)},
    };
}
