// System messages: resets, master volume and tuning, scale tuning, and MIDI clock.
#include "base/numbers.h"
#include "engine/state.h"

// In a pattern, ANY stands for any byte, and the pattern covers the start of the message.
enum { ANY = 0xff, PATTERN_MAX_SIZE = 9 };

typedef struct {
    uint8_t pattern[PATTERN_MAX_SIZE];
    size_t pattern_size;
    size_t least_size; // of the whole message
    void (*act)(Engine *engine, const uint8_t *bytes);
} Exclusive;

void system_reset(Engine *engine) {
    VoiceContext *context = &engine->manager.context;
    engine_panic(engine);
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        channel_init(&context->channels[channel]);
        engine->channels[channel].master = channel;
    }
    context->master_gain = 1;
    context->master_fine_semitones = 0;
    context->master_coarse_semitones = 0;
    programs_reset(engine);
    engine_set_mpe(engine, engine->home_mpe_member_count);
}

static void reset(Engine *engine, const uint8_t *bytes) {
    (void)bytes;
    system_reset(engine);
}

static void set_master_volume(Engine *engine, const uint8_t *bytes) {
    const float position = (float)(bytes[5] + 128 * bytes[6]) / MIDI_FULL_14_BIT;
    engine->manager.context.master_gain = position * position;
}

static void set_master_fine_tuning(Engine *engine, const uint8_t *bytes) {
    engine->manager.context.master_fine_semitones =
        (float)(bytes[5] + 128 * bytes[6] - MIDI_CENTRE_14_BIT) / MIDI_CENTRE_14_BIT;
}

static void set_master_coarse_tuning(Engine *engine, const uint8_t *bytes) {
    engine->manager.context.master_coarse_semitones = (float)(bytes[6] - MIDI_CENTRE);
}

// Three bytes of channel bits, then twelve offsets: in cents, or in two bytes over a semitone.
static void set_scale_tuning(Engine *engine, const uint8_t *bytes) {
    const bool is_fine = bytes[4] == 0x09;
    const unsigned channels = (unsigned)bytes[5] << 14 | (unsigned)bytes[6] << 7 | bytes[7];
    const uint8_t *offsets = bytes + 8;
    for (unsigned channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        for (size_t degree = 0; (channels >> channel & 1) != 0 && degree < 12; degree++) {
            engine->manager.context.channels[channel].scale_cents[degree] =
                is_fine ? 100 *
                              (float)(128 * offsets[2 * degree] + offsets[2 * degree + 1] -
                                      MIDI_CENTRE_14_BIT) /
                              MIDI_CENTRE_14_BIT
                        : (float)(offsets[degree] - MIDI_CENTRE);
        }
    }
}

// GS numbers its parts 10, 1 to 9, 11 to 16.
static void set_gs_drum_part(Engine *engine, const uint8_t *bytes) {
    const int part = bytes[6] - 0x10;
    if (part >= 0 && part < MIDI_CHANNEL_COUNT) {
        const int below_drums = part == 0 ? MIDI_DRUM_CHANNEL : part - 1;
        programs_set_drum_part(engine, part <= MIDI_DRUM_CHANNEL ? below_drums : part,
                               bytes[8] != 0);
    }
}

static const Exclusive exclusives[] = {
    {{0xf0, 0x7e, ANY, 0x09, 0x01}, 5, 6, reset},                          // General MIDI
    {{0xf0, 0x7e, ANY, 0x09, 0x03}, 5, 6, reset},                          // General MIDI 2
    {{0xf0, 0x41, ANY, 0x42, 0x12, 0x40, 0x00, 0x7f, 0x00}, 9, 11, reset}, // GS
    {{0xf0, 0x43, ANY, 0x4c, 0x00, 0x00, 0x7e, 0x00}, 8, 9, reset},        // XG
    {{0xf0, 0x41, ANY, 0x42, 0x12, 0x40, ANY, 0x15}, 8, 11, set_gs_drum_part},
    {{0xf0, 0x7f, ANY, 0x04, 0x01}, 5, 8, set_master_volume},
    {{0xf0, 0x7f, ANY, 0x04, 0x03}, 5, 8, set_master_fine_tuning},
    {{0xf0, 0x7f, ANY, 0x04, 0x04}, 5, 8, set_master_coarse_tuning},
    {{0xf0, 0x7e, ANY, 0x08, 0x08}, 5, 21, set_scale_tuning},
    {{0xf0, 0x7f, ANY, 0x08, 0x08}, 5, 21, set_scale_tuning},
    {{0xf0, 0x7e, ANY, 0x08, 0x09}, 5, 33, set_scale_tuning},
    {{0xf0, 0x7f, ANY, 0x08, 0x09}, 5, 33, set_scale_tuning},
};

static bool matches(const Exclusive *exclusive, const MidiMessage *message) {
    bool is_match = message->size >= exclusive->least_size;
    for (size_t i = 0; is_match && i < exclusive->pattern_size; i++) {
        is_match = exclusive->pattern[i] == ANY || exclusive->pattern[i] == message->bytes[i];
    }
    return is_match;
}

void system_receive(Engine *engine, const MidiMessage *message) {
    if (midi_type(message) == MIDI_SYSTEM_RESET) {
        reset(engine, message->bytes);
    }
    clock_receive(&engine->manager.context.clock, message);
    for (size_t i = 0; midi_type(message) == MIDI_SYSTEM_EXCLUSIVE && i < COUNT_OF(exclusives);
         i++) {
        if (matches(&exclusives[i], message)) {
            exclusives[i].act(engine, message->bytes);
        }
    }
}
