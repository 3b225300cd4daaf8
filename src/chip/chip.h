// What every chip offers: registers in, levels out, integers only.
//
// A chip's state is a plain struct that the caller owns. It holds no pointers, so a copy is a
// snapshot. No function here allocates, locks or does I/O.
#pragma once

#include "base/chip_list.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A render call may scribble on this many samples past those it was asked for, so that vector code
// needs no scalar ending. The caller's buffers must have the room.
#define CHIP_RENDER_SLACK 64

// Computes `count` native samples. What the two numbers of a sample mean is up to the chip.
typedef void ChipRender(void *chip, int16_t *left, int16_t *right, size_t count);

typedef struct {
    uint64_t sample; // it lands just before this one
    uint16_t value;
    uint8_t address;
    uint8_t tag; // the caller's own
} TimedWrite;

// Writes in order of time, and the number of the chip's next sample on their clock.
typedef struct {
    const TimedWrite *writes;
    size_t count;
    uint64_t now;
} WriteList;

#define CHIP_GROUP_SIZE 8

// A chip, and where its samples go.
typedef struct {
    void *chip;
    int16_t *left;
    int16_t *right;
} ChipGroupMember;

typedef struct {
    const ChipGroupMember *members;
    size_t count; // up to CHIP_GROUP_SIZE
} ChipGroup;

// A run of bits in a register, for showing registers by name.
typedef struct {
    const char *group; // such as "channel 0"; the fields of a group are listed together
    const char *name;  // such as "detune_exp"
    uint8_t address;
    uint8_t low_bit;
    uint8_t bit_count;
} ChipField;

typedef struct {
    const char *name; // as scripts and presets spell it
    uint32_t rate_hz; // native samples a second
    size_t state_size;

    void (*reset)(void *chip);
    // Lands just before the next sample. Any address and value is safe.
    void (*write)(void *chip, uint32_t address, uint32_t value);
    // The register as it stands, even where the hardware cannot read it back; 0 outside the map.
    uint32_t (*peek)(const void *chip, uint32_t address);

    ChipRender *render;           // the fastest way this processor has
    ChipRender *render_reference; // the plain model: the same output and the same state

    // A chip that is quicker in long stretches may take some writes on its way. The first tells
    // how many of a list it can, from the start. The second renders with those, which must all land
    // within its `count` samples. Both may be NULL.
    size_t (*count_passing_writes)(const void *chip, WriteList list);
    void (*render_with_writes)(void *chip, WriteList list, int16_t *left, int16_t *right,
                               size_t count);
    // `render` for several chips, if that is quicker than one by one; or else NULL. Such a chip
    // takes no writes on its way, and its registers do not decide its pins' mode.
    void (*render_group)(ChipGroup group, size_t count);

    // True while the chip makes no sound and will make none until it is written to.
    bool (*is_at_rest)(const void *chip);
    // Leaves a chip that is at rest exactly as rendering `count` samples would, in a short time
    // that does not grow with `count`. This is what lets idle chips sleep.
    void (*skip)(void *chip, uint64_t count);

    const ChipField *fields;
    size_t field_count;
} ChipModel;

const ChipModel *chip_model(ChipKind kind);
// Ignores letter case. NULL if there is no such chip.
const ChipModel *chip_model_find(const char *name);
// All of them with commas between, for messages.
const char *chip_names(void);
