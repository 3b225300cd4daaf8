// The voices, as docs/maintainers/chips/orion.md gives them. Phases and waves have 11 bits.
#include "chip/orion/orion.h"

#include "base/numbers.h"
#include "base/vector.h"

#include <string.h>

enum { CYCLE = 2048, PEAK = 1023 };

static int bits(int value, int high, int low) {
    return (value >> low) & ((2 << (high - low)) - 1);
}

static int limit(int value, int level) {
    return clamp_int(value, -level, level);
}

static int signed_11_bits(int value) {
    return (value + CYCLE / 2) % CYCLE - CYCLE / 2;
}

static int triangle(int phase) {
    return phase < CYCLE / 2 ? 2 * phase - PEAK : 2 * (CYCLE - 1 - phase) - PEAK;
}

static int shuffle(int value) {
    static const int source_bits[] = {10, 0, 5, 1, 6, 7, 2, 9, 4, 3, 8};
    int result = 0;
    for (size_t bit = 0; bit < COUNT_OF(source_bits); bit++) {
        result |= (value >> source_bits[bit] & 1) << bit;
    }
    return result;
}

// The hardware counts downward. Phases and noise come from that count.
static int countdown(const Orion *chip) {
    return ORION_TIME_MAX - chip->time;
}

// Envelopes clip a wave rather than scale it.
static int channel_level(const OrionChannel *channel) {
    return (ORION_AGE_MAX - channel->age) >> 7;
}

static int drum_level(const Orion *chip) {
    return PEAK - (chip->drum_age >> 5);
}

static int hat_level(const Orion *chip) {
    return chip->hat_mode == ORION_HAT_STEADY ? PEAK : PEAK - (chip->hat_age >> 3);
}

static bool hat_is_on(const Orion *chip) {
    if (chip->hat_mode == ORION_HAT_SHORT) {
        return chip->hat_age < ORION_HAT_SHORT_SAMPLES;
    }
    return chip->hat_mode != ORION_HAT_OFF;
}

static int pulse_width_offset(int time) {
    int ramp = bits(time, 13, 4);
    return bits(time, 14, 14) ? PEAK - ramp : ramp;
}

static inline int steepen(int wave, int age) {
    int gain = 8 >> clamp_int(age >> 15, 0, 2);
    int knee = bits(ORION_AGE_MAX - age, 14, 6);
    wave = limit(gain * wave, PEAK);
    return limit(wave + limit(wave, knee), PEAK);
}

// It has no branches, so that a loop over `time` can become vector code.
static inline int melodic_voice(const OrionChannel *channel, int detune, int time, int shift) {
    uint32_t product = (uint32_t)(channel->freq + detune) * (uint32_t)(ORION_TIME_MAX - time);
    int phase = (int)(((product >> (ORION_OCT_MAX - channel->octave)) + (uint32_t)shift) % CYCLE);
    int is_pulse = (channel->ctrl & ORION_CTRL_PULSE) != 0;
    int wave = limit(triangle(phase) + is_pulse * pulse_width_offset(time), PEAK);
    int steep = steepen(wave, channel->age);
    int gentle = limit(2 * wave, PEAK);
    int is_steep = is_pulse | (phase >= CYCLE / 2);
    return limit(is_steep ? steep : gentle, channel_level(channel)) >> 5;
}

// The top octave fails to clear the work register, which still holds the previous voice.
static int phase_shift(const Orion *chip, const OrionChannel *channel) {
    return channel->octave == ORION_OCT_FAULTY ? bits(chip->leftover, 10, 1) : 0;
}

static int prenoise(const Orion *chip) {
    int count = countdown(chip);
    int value = 64 * bits(count, 8, 4) + 32 * bits(count, 1, 1) + bits(count, 15, 11);
    if (chip->prenoise_mode == ORION_PRE_VARIANT ||
        (chip->prenoise_mode == ORION_PRE_TIMED && bits(chip->time, 17, 16) == 3)) {
        value |= 1 << 4;
    }
    value = shuffle(value);
    int rotated = value >> 1 | (value & 1) << 10;
    return signed_11_bits(value + rotated) >> 5;
}

// The product is a parabola in straight pieces, so the pitch falls; the second half is an octave
// lower.
static int drum(const Orion *chip) {
    int remaining = bits(~chip->drum_age, 13, 0);
    int piece = bits(remaining, 13, 11);
    int slope = 8 + piece + bits(remaining, 10, 10);
    int position = 16384 + 2048 * piece + 2 * bits(remaining, 9, 0);
    int phase = ((slope * position) >> (2 + bits(chip->drum_age, 14, 14))) % CYCLE;
    return limit(2 * triangle(phase), drum_level(chip)) >> 4;
}

static int hihat(const Orion *chip) {
    int value = bits(countdown(chip), 10, 0);
    int key = bits(countdown(chip), 21, 11);
    for (int round = 0; round < 4; round++) {
        value = (shuffle(value) + key) % CYCLE;
        value = (value + (value >> 1)) % CYCLE;
    }
    return limit(signed_11_bits(value), hat_level(chip)) >> 5;
}

// The sum stays within the frame, so nothing clips.
static int16_t mix_voices(Orion *chip) {
    int sum = ORION_SILENCE_CLOCKS;
    for (int i = 0; i < ORION_CHANNEL_COUNT; i++) {
        const OrionChannel *channel = &chip->channels[i];
        if (channel->ctrl & ORION_CTRL_ON) {
            for (int detune = 0; detune < 2; detune++) {
                sum += chip->leftover =
                    melodic_voice(channel, detune, chip->time, phase_shift(chip, channel));
            }
        }
    }
    if (chip->prenoise_mode != ORION_PRE_OFF) {
        sum += chip->leftover = prenoise(chip);
    }
    if (chip->drum_on) {
        sum += chip->leftover = drum(chip);
    }
    if (hat_is_on(chip)) {
        sum += chip->leftover = hihat(chip);
    }
    return (int16_t)sum;
}

// Counters run whether or not their voices are on.
static void advance(Orion *chip, uint64_t count) {
    chip->time = (int32_t)(((uint64_t)chip->time + count) & ORION_TIME_MAX);
    int aging = count < ORION_AGE_MAX ? (int)count : ORION_AGE_MAX;
    for (int i = 0; i < ORION_CHANNEL_COUNT; i++) {
        OrionChannel *channel = &chip->channels[i];
        channel->age = clamp_int(channel->age + aging * channel->rate, 0, ORION_AGE_MAX);
    }
    chip->drum_age = clamp_int(chip->drum_age + aging, 0, ORION_DRUM_AGE_MAX);
    chip->hat_age = clamp_int(chip->hat_age + aging, 0, ORION_HAT_AGE_MAX);
}

static void orion_render_reference(void *state, int16_t *left, int16_t *right, size_t count) {
    Orion *chip = state;
    for (size_t i = 0; i < count; i++) {
        left[i] = right[i] = mix_voices(chip);
        advance(chip, 1);
    }
}

// Whether all that is on is channels that hold their age and take nothing from the voice before.
static bool is_steady_melody(const Orion *chip) {
    for (int i = 0; i < ORION_CHANNEL_COUNT; i++) {
        const OrionChannel *channel = &chip->channels[i];
        if ((channel->ctrl & ORION_CTRL_ON) &&
            (channel->rate != 0 || channel->octave == ORION_OCT_FAULTY)) {
            return false;
        }
    }
    return chip->prenoise_mode == ORION_PRE_OFF && !chip->drum_on && !hat_is_on(chip);
}

// TIME may run past its end here, as no bit that high reaches the wave.
VECTORISED static void add_channel(OrionChannel channel, int time, int16_t *restrict sums,
                                   int count) {
    for (int i = 0; i < count; i++) {
        sums[i] = (int16_t)(sums[i] + melodic_voice(&channel, 0, time + i, 0) +
                            melodic_voice(&channel, 1, time + i, 0));
    }
}

// A steady melody is computed channel by channel. Its last sample still goes through the plain
// model, which leaves the right leftover.
static void orion_render(void *state, int16_t *left, int16_t *right, size_t count) {
    Orion *chip = state;
    const size_t run =
        count > 0 && is_steady_melody(chip) ? min_size(count - 1, ORION_TIME_MAX) : 0;
    for (size_t i = 0; i < run; i++) {
        left[i] = ORION_SILENCE_CLOCKS;
    }
    for (int i = 0; i < ORION_CHANNEL_COUNT; i++) {
        if (chip->channels[i].ctrl & ORION_CTRL_ON) {
            add_channel(chip->channels[i], chip->time, left, (int)run);
        }
    }
    memcpy(right, left, run * sizeof *left);
    advance(chip, run);
    orion_render_reference(chip, left + run, right + run, count - run);
}

static bool orion_is_at_rest(const void *state) {
    const Orion *chip = state;
    for (int i = 0; i < ORION_CHANNEL_COUNT; i++) {
        const OrionChannel *channel = &chip->channels[i];
        if ((channel->ctrl & ORION_CTRL_ON) && channel_level(channel) > 0) {
            return false;
        }
    }
    return chip->prenoise_mode == ORION_PRE_OFF && (!chip->drum_on || drum_level(chip) == 0) &&
           (!hat_is_on(chip) || hat_level(chip) == 0);
}

static void orion_skip(void *state, uint64_t count) {
    if (count > 0) {
        mix_voices(state); // a voice that has faded but is still on clears the leftover
        advance(state, count);
    }
}

// The chip from outside: reset, the registers and their names.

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
