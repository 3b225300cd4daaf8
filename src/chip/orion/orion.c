// The chip from outside: reset, the registers and their names.
#include "chip/orion/orion.h"

#include "base/numbers.h"
#include "chip/orion/voices.h"

#include <string.h>

enum { CHANNELS_END = ORION_CHANNEL_COUNT * ORION_CHANNEL_STRIDE };

static void orion_reset(void *state) {
    memset(state, 0, sizeof(Orion));
}

static void write_channel(OrionChannel *channel, uint32_t offset, uint16_t value) {
    switch (offset) {
    case ORION_CTRL:
        channel->ctrl = value & ORION_CTRL_MAX;
        break;
    case ORION_FREQ:
        channel->freq = value & ORION_FREQ_MAX;
        break;
    case ORION_OCT:
        channel->octave = value & ORION_OCT_MAX;
        break;
    case ORION_AGE:
        channel->age = 2 * value;
        break;
    case ORION_RATE:
        channel->rate = value & ORION_RATE_MAX;
        break;
    default:
        break;
    }
}

static void write_shared(Orion *chip, uint32_t address, uint16_t value) {
    switch (address) {
    case ORION_ADDRESS_DRUM:
        chip->drum_on = value & 1;
        break;
    case ORION_ADDRESS_DRUM_AGE:
        chip->drum_age = value & ORION_DRUM_AGE_MAX;
        break;
    case ORION_ADDRESS_HAT:
        chip->hat_mode = value & ORION_MODE_MAX;
        break;
    case ORION_ADDRESS_HAT_AGE:
        chip->hat_age = value & ORION_HAT_AGE_MAX;
        break;
    case ORION_ADDRESS_PRE:
        chip->prenoise_mode = value & ORION_MODE_MAX;
        break;
    case ORION_ADDRESS_TIME_LO:
        chip->time = (chip->time & ~UINT16_MAX) | value;
        break;
    case ORION_ADDRESS_TIME_HI:
        chip->time = (value & ORION_TIME_MAX >> 16) << 16 | (chip->time & UINT16_MAX);
        break;
    default:
        break;
    }
}

static void orion_write(void *state, uint32_t address, uint32_t value) {
    Orion *chip = state;
    if (address < CHANNELS_END) {
        OrionChannel *channel = &chip->channels[address / ORION_CHANNEL_STRIDE];
        write_channel(channel, address % ORION_CHANNEL_STRIDE, (uint16_t)value);
    } else {
        write_shared(chip, address, (uint16_t)value);
    }
}

static int32_t peek_channel(const OrionChannel *channel, uint32_t offset) {
    const int32_t registers[ORION_CHANNEL_STRIDE] = {
        [ORION_CTRL] = channel->ctrl,   [ORION_FREQ] = channel->freq, [ORION_OCT] = channel->octave,
        [ORION_AGE] = channel->age / 2, [ORION_RATE] = channel->rate,
    };
    return registers[offset];
}

static int32_t peek_shared(const Orion *chip, uint32_t address) {
    const int32_t registers[] = {
        [ORION_ADDRESS_DRUM] = chip->drum_on,
        [ORION_ADDRESS_DRUM_AGE] = chip->drum_age,
        [ORION_ADDRESS_HAT] = chip->hat_mode,
        [ORION_ADDRESS_HAT_AGE] = chip->hat_age,
        [ORION_ADDRESS_PRE] = chip->prenoise_mode,
        [ORION_ADDRESS_TIME_LO] = chip->time & UINT16_MAX,
        [ORION_ADDRESS_TIME_HI] = chip->time >> 16,
    };
    return address < COUNT_OF(registers) ? registers[address] : 0;
}

static uint32_t orion_peek(const void *state, uint32_t address) {
    const Orion *chip = state;
    if (address < CHANNELS_END) {
        const OrionChannel *channel = &chip->channels[address / ORION_CHANNEL_STRIDE];
        return (uint32_t)peek_channel(channel, address % ORION_CHANNEL_STRIDE);
    }
    return (uint32_t)peek_shared(chip, address);
}

// clang-format off
#define CHANNEL_FIELDS(channel)                                                                    \
    {"channel " #channel, "on", ORION_CHANNEL_STRIDE * (channel) + ORION_CTRL, 0, 1},              \
    {"channel " #channel, "pulse", ORION_CHANNEL_STRIDE * (channel) + ORION_CTRL, 1, 1},           \
    {"channel " #channel, "freq", ORION_CHANNEL_STRIDE * (channel) + ORION_FREQ, 0, 10},           \
    {"channel " #channel, "oct", ORION_CHANNEL_STRIDE * (channel) + ORION_OCT, 0, 3},              \
    {"channel " #channel, "age", ORION_CHANNEL_STRIDE * (channel) + ORION_AGE, 0, 16},             \
    {"channel " #channel, "rate", ORION_CHANNEL_STRIDE * (channel) + ORION_RATE, 0, 8}
// clang-format on

static const ChipField fields[] = {
    CHANNEL_FIELDS(0),
    CHANNEL_FIELDS(1),
    CHANNEL_FIELDS(2),
    CHANNEL_FIELDS(3),
    {"drum", "on", ORION_ADDRESS_DRUM, 0, 1},
    {"drum", "age", ORION_ADDRESS_DRUM_AGE, 0, 15},
    {"hihat", "mode", ORION_ADDRESS_HAT, 0, 2},
    {"hihat", "age", ORION_ADDRESS_HAT_AGE, 0, 13},
    {"prenoise", "mode", ORION_ADDRESS_PRE, 0, 2},
    {"time", "low", ORION_ADDRESS_TIME_LO, 0, 16},
    {"time", "high", ORION_ADDRESS_TIME_HI, 0, 7},
};

const ChipModel orion_chip = {
    .name = "orion",
    .rate_hz = ORION_RATE_HZ,
    .state_size = sizeof(Orion),
    .reset = orion_reset,
    .write = orion_write,
    .peek = orion_peek,
    .render = orion_render,
    .render_reference = orion_render_reference,
    .is_at_rest = orion_is_at_rest,
    .skip = orion_skip,
    .fields = fields,
    .field_count = COUNT_OF(fields),
};
