#include "preset/patch/draft.h"

#include <assert.h>

// What draft_finish adds: the centring pair and the output, the volume's ramp, and the mean's cell.
enum { ENDING_SLOTS = 3, ENDING_RAMPS = 1, ENDING_CELLS = 1 };

static bool can_lend_cell(PatchOp op) {
    return (op >= PATCH_SINE && op <= PATCH_SQUARE) || op == PATCH_READ || op == PATCH_SPARE;
}

static bool takes_draft_cell(PatchOp op) {
    return op == PATCH_PHASE || (op >= PATCH_MODULATE && op <= PATCH_READ) || op == PATCH_CENTRE ||
           op == PATCH_CENTRE_LEAK;
}

// A gain or an index that moved in steps would buzz. Frequencies and widths can bear it.
static bool needs_ramp(const PatchSlot *slot) {
    const bool moves =
        slot->value.parameters[0] != 0 || slot->value.brightness != BRIGHTNESS_IGNORED;
    return slot->op == PATCH_OUTPUT ||
           (moves && (slot->op == PATCH_MODULATE || slot->op == PATCH_ADD));
}

DraftCell draft_new_cell(Draft *draft) {
    return (DraftCell)draft->cell_count++;
}

void draft_put(Draft *draft, PatchOp op, DraftCell cell, PatchValue value) {
    const PatchSlot slot = {.op = (uint16_t)op, .cell = cell, .value = value};
    if (draft->slot_count < PATCH_MAX_SLOTS) {
        draft->patch.slots[draft->slot_count] = slot;
    }
    draft->slot_count++;
    draft->ramp_count += needs_ramp(&slot);
    draft->free_cell_count += can_lend_cell(op);
}

void draft_take(Draft *draft, DraftCell cell) {
    draft_put(draft, PATCH_READ, cell, patch_constant(0));
    draft_put(draft, PATCH_ADD, cell, patch_constant(-1));
}

void draft_noise(Draft *draft, PatchValue rate) {
    draft_put(draft, PATCH_PHASE, draft_new_cell(draft), rate);
    draft_put(draft, PATCH_NOISE, 0, patch_constant(0));
}

void draft_lowpass(Draft *draft, PatchValue cutoff) {
    const uint8_t state = (uint8_t)(draft->slot_count + 1);
    draft_put(draft, PATCH_LOWPASS_FEED, state, cutoff);
    draft_put(draft, PATCH_LOWPASS_STATE, 0, patch_constant(0));
    draft_put(draft, PATCH_LOWPASS_LEAK, state, cutoff);
}

size_t draft_size(const Draft *draft) {
    const size_t cell_count = draft->cell_count + ENDING_CELLS;
    const size_t spares =
        cell_count > draft->free_cell_count ? cell_count - draft->free_cell_count : 0;
    return draft->slot_count + ENDING_SLOTS + draft->ramp_count + ENDING_RAMPS + spares;
}

// They come last, as a ramp overwrites the signal.
static void append_ramps(Draft *draft) {
    const size_t count = draft->slot_count;
    for (size_t place = 0; place < count; place++) {
        PatchSlot *slot = &draft->patch.slots[place];
        if (needs_ramp(slot)) {
            slot->ramp = (uint8_t)draft->slot_count;
            draft_put(draft, PATCH_RAMP, 0, patch_constant(0));
        }
    }
}

static void house_cells(Draft *draft) {
    while (draft->free_cell_count < draft->cell_count) {
        draft_put(draft, PATCH_SPARE, 0, patch_constant(0));
    }
    PatchSlot *slots = draft->patch.slots;
    uint8_t homes[PATCH_MAX_SLOTS] = {0};
    size_t housed = 0;
    for (uint8_t place = 0; housed < draft->cell_count; place++) {
        if (can_lend_cell(slots[place].op)) {
            homes[housed++] = place;
        }
    }
    for (PatchSlot *slot = slots; slot < slots + draft->slot_count; slot++) {
        if (takes_draft_cell(slot->op)) {
            slot->cell = homes[slot->cell];
        }
    }
}

void draft_finish(Draft *draft, Patch *patch) {
    assert(draft_size(draft) <= PATCH_MAX_SLOTS);
    const DraftCell mean = draft_new_cell(draft);
    draft_put(draft, PATCH_CENTRE, mean, patch_constant(0));
    draft_put(draft, PATCH_CENTRE_LEAK, mean, patch_constant(0));
    draft_put(draft, PATCH_OUTPUT, 0, patch_constant(0));
    append_ramps(draft);
    house_cells(draft);
    *patch = draft->patch;
    patch->slot_count = (uint32_t)draft->slot_count;
}
