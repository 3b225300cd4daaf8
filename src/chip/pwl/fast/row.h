// One number for each sample of a block.
#pragma once

#include "chip/pwl/fast/fast.h"
#include "chip/pwl/fast/lanes.h"

// Whatever fills a row may scribble on this many numbers past its end, but never before its start.
enum { ROW_SLACK = 64 };

// Phases, positions and waves are kept as multiples of this. A phase then fills the top 12 bits of
// a lane, where it wraps by itself and its sign tells the half of the cycle.
enum { UNIT_BITS = 4, UNIT = 1 << UNIT_BITS };

typedef struct {
    _Alignas(Lanes) uint16_t at[PWL_BLOCK_MAX + ROW_SLACK];
} Row;

// `first` is a multiple of LANE_COUNT.
ALWAYS_INLINE Lanes row_load(const Row *row, size_t first) {
    return lanes_load(__builtin_assume_aligned(row->at + first, sizeof(Lanes)));
}

ALWAYS_INLINE void fill(uint16_t *to, unsigned value, size_t count) {
    for (size_t i = 0; i < count; i += LANE_COUNT) {
        lanes_store(to + i, lanes_of(value));
    }
}

// The same for a row from its start. It is quicker for long ones.
ALWAYS_INLINE void row_fill(Row *row, unsigned value, size_t count) {
    UNROLLED
    for (size_t i = 0; i < count; i += LANE_COUNT) {
        lanes_store(row->at + i, lanes_of(value));
    }
}
