// The memories, and the sequencer that steps through the slots.
#include "chip/fmicro/fmicro.h"

#include "base/numbers.h"
#include "chip/fmicro/schedule.h"

#include <string.h>

// Fewer do not repay the making of a schedule.
enum { FEWEST_SCHEDULED_SAMPLES = 6 };

static void fmicro_reset(void *state) {
    memset(state, 0, sizeof(Fmicro));
}

// The reset pin clears the sequencer and nothing else, and does so at once.
static void write_reset(Fmicro *chip, bool held) {
    chip->held = held;
    if (held) {
        chip->disabled = false;
        chip->has_first_word = false;
    }
}

static void fmicro_write(void *state, uint32_t address, uint32_t value) {
    Fmicro *chip = state;
    if (address < FMICRO_ADDRESS_DATA) {
        chip->code[address - FMICRO_ADDRESS_CODE] = (uint16_t)value;
    } else if (address < FMICRO_ADDRESS_RESET) {
        chip->data[address - FMICRO_ADDRESS_DATA] = wrap((uint16_t)value);
    } else if (address == FMICRO_ADDRESS_RESET) {
        write_reset(chip, value & 1);
    }
}

static uint32_t fmicro_peek(const void *state, uint32_t address) {
    const Fmicro *chip = state;
    if (address < FMICRO_ADDRESS_DATA) {
        return chip->code[address - FMICRO_ADDRESS_CODE];
    }
    if (address < FMICRO_ADDRESS_RESET) {
        return (uint16_t)chip->data[address - FMICRO_ADDRESS_DATA];
    }
    return address == FMICRO_ADDRESS_RESET && chip->held;
}

// Follows enables and disables. True if the word is one to execute.
static bool pass_gate(bool *disabled, uint16_t word) {
    if (fmicro_word_op(word) != FMICRO_OP_GATE) {
        return !*disabled;
    }
    if (fmicro_gate_switches(word)) {
        *disabled = fmicro_gate_disables(word);
    }
    return false;
}

static void run_pass(Fmicro *chip) {
    for (int slot = 0; slot < FMICRO_SLOT_COUNT; slot++) {
        uint16_t word = slot == 0 && chip->has_first_word ? chip->first_word : chip->code[slot];
        if (pass_gate(&chip->disabled, word)) {
            const FmicroStep step = fmicro_decode(chip->data, slot, word);
            fmicro_execute(&chip->core, &step);
        }
    }
    chip->first_word = chip->code[0];
    chip->has_first_word = true;
}

static void render_reference(void *state, int16_t *left, int16_t *right, size_t count) {
    Fmicro *chip = state;
    for (size_t i = 0; i < count; i++) {
        if (!chip->held) {
            run_pass(chip);
        }
        left[i] = chip->core.left;
        right[i] = chip->core.right;
    }
}

// The slots that a pass executes: no nops, gates or disabled ones.
typedef struct {
    FmicroStep steps[FMICRO_SLOT_COUNT];
    size_t count;
} LiveSlots;

// A program cannot change its code, and gates depend on nothing else. So from the third pass after
// a write, at the latest, all passes execute the same words. False if the next one may differ.
static bool find_live_slots(Fmicro *chip, LiveSlots *live) {
    live->count = 0;
    if (chip->held) {
        return true;
    }
    if (!chip->has_first_word || chip->first_word != chip->code[0]) {
        return false;
    }
    bool disabled = chip->disabled;
    for (int slot = 0; slot < FMICRO_SLOT_COUNT; slot++) {
        if (pass_gate(&disabled, chip->code[slot])) {
            live->steps[live->count++] = fmicro_decode(chip->data, slot, chip->code[slot]);
        }
    }
    return disabled == chip->disabled;
}

// The fast path. A chip with one voice in it costs a fraction of a full one.
static void render_scheduled(void *state, int16_t *left, int16_t *right, size_t count) {
    Fmicro *chip = state;
    LiveSlots live;
    for (size_t done = 0; done < count; done++) {
        if (count - done >= FEWEST_SCHEDULED_SAMPLES && find_live_slots(chip, &live)) {
            FmicroSchedule schedule;
            fmicro_schedule_make(&schedule, chip, live.steps, live.count);
            fmicro_schedule_run(&schedule, left + done, right + done, count - done);
            return;
        }
        render_reference(chip, left + done, right + done, 1);
    }
}

static bool pass_changes_nothing(const Fmicro *chip) {
    Fmicro next = *chip;
    run_pass(&next);
    return memcmp(next.data, chip->data, sizeof next.data) == 0 &&
           memcmp(&next.core, &chip->core, sizeof next.core) == 0 &&
           next.disabled == chip->disabled &&
           (!chip->has_first_word || next.first_word == chip->first_word);
}

static bool fmicro_is_at_rest(const void *state) {
    const Fmicro *chip = state;
    return chip->core.left == 0 && chip->core.right == 0 &&
           (chip->held || pass_changes_nothing(chip));
}

// All that can happen at rest is the first fetch of slot 0.
static void fmicro_skip(void *state, uint64_t count) {
    Fmicro *chip = state;
    if (count > 0 && !chip->held) {
        run_pass(chip);
    }
}

// clang-format off
#define SLOT_FIELDS(slot)                                                                          \
    {"slot " #slot, "op", FMICRO_ADDRESS_CODE + (slot), 12, 4},                                    \
    {"slot " #slot, "scale", FMICRO_ADDRESS_CODE + (slot), 8, 4},                                  \
    {"slot " #slot, "address", FMICRO_ADDRESS_CODE + (slot), 0, 6},                                \
    {"slot " #slot, "data", FMICRO_ADDRESS_DATA + (slot), 0, 16}

#define EIGHT_SLOTS(a, b, c, d, e, f, g, h)                                                        \
    SLOT_FIELDS(a), SLOT_FIELDS(b), SLOT_FIELDS(c), SLOT_FIELDS(d),                                \
    SLOT_FIELDS(e), SLOT_FIELDS(f), SLOT_FIELDS(g), SLOT_FIELDS(h)

static const ChipField fields[] = {
    {"processor", "reset", FMICRO_ADDRESS_RESET, 0, 1},
    EIGHT_SLOTS(0, 1, 2, 3, 4, 5, 6, 7),
    EIGHT_SLOTS(8, 9, 10, 11, 12, 13, 14, 15),
    EIGHT_SLOTS(16, 17, 18, 19, 20, 21, 22, 23),
    EIGHT_SLOTS(24, 25, 26, 27, 28, 29, 30, 31),
    EIGHT_SLOTS(32, 33, 34, 35, 36, 37, 38, 39),
    EIGHT_SLOTS(40, 41, 42, 43, 44, 45, 46, 47),
    EIGHT_SLOTS(48, 49, 50, 51, 52, 53, 54, 55),
    EIGHT_SLOTS(56, 57, 58, 59, 60, 61, 62, 63),
};
// clang-format on

const ChipModel fmicro_chip = {
    .name = "fmicro",
    .rate_hz = FMICRO_RATE_HZ,
    .state_size = sizeof(Fmicro),
    .reset = fmicro_reset,
    .write = fmicro_write,
    .peek = fmicro_peek,
    .render = render_scheduled,
    .render_reference = render_reference,
    .is_at_rest = fmicro_is_at_rest,
    .skip = fmicro_skip,
    .fields = fields,
    .field_count = COUNT_OF(fields),
};
