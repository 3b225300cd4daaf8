// Runs the chips of one chip pool and adds their sound to a bus. Private to this folder.
#pragma once

#include "output/bus_input.h"
#include "voice/chip_pool.h"

typedef struct {
    BusInput input;
    ChipMix mix; // as far as it has followed the chip instance's
} Strip;

// Where the chips of a group leave their left and right levels.
typedef int16_t GroupLevels[CHIP_GROUP_SIZE][2][BUS_MAX_PIN_SAMPLES + CHIP_RENDER_SLACK];

typedef struct {
    ChipPool *chip_pool;
    Strip *strips; // one for each chip instance
    BusPort port;
    GroupLevels group_levels;
} Mixer;

// Only these two allocate. Open returns false if memory runs out. Close is safe on a zeroed mixer,
// and after a failed open.
bool mixer_open(Mixer *mixer, ChipPool *chip_pool, Bus *bus);
void mixer_close(Mixer *mixer);

// Follows the chip pool after its voices have been updated: all chips at the start of a tick, and
// inside one only those that have just woken.
void mixer_follow(Mixer *mixer, uint64_t frame, uint64_t tick_end_frame, float master_gain,
                  bool is_new_tick);

// Adds the bus's step up to this output frame, which must not be past the end of the tick.
void mixer_run(Mixer *mixer, uint64_t end_frame);
