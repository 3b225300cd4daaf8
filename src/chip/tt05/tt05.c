// The chip from outside: reset, the registers and their names.
#include "chip/tt05/model.h"

#include <string.h>

static void tt05_reset(void *state) {
    Tt05 *chip = state;
    memset(chip, 0, sizeof *chip);
    for (Tt05Word word = 0; word < TT05_WORD_COUNT; word++) {
        chip->words[word] = TT05_WORD_MAX;
        chip->sweeps[word] = TT05_SWEEP_OFF;
    }
    for (int i = 0; i < TT05_CONTROL_COUNT; i++) {
        chip->controls[i].half = 1;
    }
    chip->cfg = UINT8_MAX;
    chip->noise = TT05_NOISE_MASK;
}

// The word's other byte keeps its present value, which a sweep may have moved.
static void write_word_byte(uint16_t *word, bool is_high, uint8_t byte) {
    int merged = is_high ? byte << 8 | (*word & 0x00ff) : (*word & 0xff00) | byte;
    *word = (uint16_t)(merged & TT05_WORD_MAX);
}

static void tt05_write(void *state, uint32_t address, uint32_t value) {
    Tt05 *chip = state;
    if (address < TT05_ADDRESS_SWEEPS) {
        write_word_byte(&chip->words[address / 2], address % 2, (uint8_t)value);
    } else if (address < TT05_ADDRESS_CFG) {
        chip->sweeps[address - TT05_ADDRESS_SWEEPS] = (uint8_t)value;
    } else if (address == TT05_ADDRESS_CFG) {
        chip->cfg = (uint8_t)value;
    }
}

static uint32_t tt05_peek(const void *state, uint32_t address) {
    const Tt05 *chip = state;
    if (address < TT05_ADDRESS_SWEEPS) {
        return (uint8_t)(chip->words[address / 2] >> 8 * (address % 2));
    }
    if (address < TT05_ADDRESS_CFG) {
        return chip->sweeps[address - TT05_ADDRESS_SWEEPS];
    }
    return address == TT05_ADDRESS_CFG ? chip->cfg : 0;
}

// A field that crosses from one byte into the next is listed in two parts.
// clang-format off
#define SWEEP_FIELDS(group, word)                                                                  \
    {group, "sweep_down", TT05_ADDRESS_SWEEPS + (word), 7, 1},                                     \
    {group, "sweep_exp", TT05_ADDRESS_SWEEPS + (word), 3, 4},                                      \
    {group, "sweep_mantissa", TT05_ADDRESS_SWEEPS + (word), 0, 3}

#define OSCILLATOR_FIELDS(group, word)                                                             \
    {group, "period_exp", 2 * (word) + 1, 1, 4},                                                   \
    {group, "mantissa_high", 2 * (word) + 1, 0, 1},                                                \
    {group, "mantissa_low", 2 * (word), 0, 8},                                                     \
    {group, "wave", TT05_ADDRESS_CFG, 2 * (word), 2},                                              \
    {group, "route", TT05_ADDRESS_CFG, 6 + (word), 1},                                             \
    SWEEP_FIELDS(group, word)

#define CONTROL_FIELDS(group, word)                                                                \
    {group, "hidden", 2 * (word) + 1, 1, 4},                                                       \
    {group, "exp_high", 2 * (word) + 1, 0, 1},                                                     \
    {group, "exp_low", 2 * (word), 5, 3},                                                          \
    {group, "mantissa", 2 * (word), 0, 5},                                                         \
    SWEEP_FIELDS(group, word)

static const ChipField fields[] = {
    OSCILLATOR_FIELDS("oscillator 1", TT05_PERIOD_1),
    OSCILLATOR_FIELDS("oscillator 2", TT05_PERIOD_2),
    CONTROL_FIELDS("cutoff", TT05_CUTOFF),
    CONTROL_FIELDS("damping", TT05_DAMPING),
    CONTROL_FIELDS("volume", TT05_VOLUME),
};
// clang-format on

const ChipModel tt05_chip = {
    .name = "tt05",
    .rate_hz = TT05_RATE_HZ,
    .state_size = sizeof(Tt05),
    .reset = tt05_reset,
    .write = tt05_write,
    .peek = tt05_peek,
    .render = tt05_render_in_runs,
    .render_reference = tt05_render_reference,
    .render_group = tt05_render_group,
    .is_at_rest = tt05_is_at_rest,
    .skip = tt05_skip,
    .fields = fields,
    .field_count = COUNT_OF(fields),
};
