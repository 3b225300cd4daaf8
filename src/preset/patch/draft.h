// Builds a patch. Phases and sums get numbers while it grows, and at the end move into the cells of
// the slots that have no use for their own.
#pragma once

#include "preset/patch/patch.h"

typedef uint8_t DraftCell;

// Start with {0}. Slots beyond the last that fits are counted and dropped.
typedef struct {
    Patch patch;
    size_t slot_count;
    size_t ramp_count;
    size_t cell_count;
    size_t free_cell_count;
} Draft;

static inline PatchValue patch_constant(float value) {
    return (PatchValue){.factor = value};
}

DraftCell draft_new_cell(Draft *draft);

// For the ops from PATCH_PHASE to PATCH_READ. Each ignores the operands that it does not take.
void draft_put(Draft *draft, PatchOp op, DraftCell cell, PatchValue value);
// Reads a sum and empties it.
void draft_take(Draft *draft, DraftCell cell);
void draft_noise(Draft *draft, PatchValue rate);
void draft_lowpass(Draft *draft, PatchValue cutoff);

// The slots that it would have if it were finished now.
size_t draft_size(const Draft *draft);
// The size must be at most PATCH_MAX_SLOTS.
void draft_finish(Draft *draft, Patch *patch);
