// One chip in the rack, as its driver sees it: something to write to, now or later in the tick.
#pragma once

#include "chip/chip.h"

#include <stdalign.h>

#define SLOT_STATE_SIZE 1024
#define SLOT_MAX_SEATS 32
#define SLOT_QUEUE_SIZE 192

// Told of every write at the moment that it lands.
typedef struct {
    void (*on_write)(void *context, ChipKind kind, size_t chip, uint64_t sample, uint32_t address,
                     uint32_t value);
    void *context;
} WriteWatcher;

typedef struct {
    uint64_t sample;
    uint16_t value;
    uint8_t address;
    uint8_t seat;
} TimedWrite;

typedef struct {
    ChipKind kind;
    size_t number; // among the chips of its kind
    WriteWatcher watcher;

    uint64_t now;      // the next native sample
    uint64_t tick_end; // the sample at which the driver is next asked to steer
    uint32_t taken_seats;

    alignas(max_align_t) uint8_t chip[SLOT_STATE_SIZE];   // a driver may read it, never change it
    alignas(max_align_t) uint8_t memory[SLOT_STATE_SIZE]; // the driver's own; holds no pointers

    size_t queued_count;
    TimedWrite queue[SLOT_QUEUE_SIZE]; // the latest first
} Slot;

// Lands at once, so the chip's state shows it.
void slot_write(Slot *slot, uint32_t address, uint32_t value);
// The same, unless the register holds that value already.
void slot_update(Slot *slot, uint32_t address, uint32_t value);
// Lands at a sample from `now` to `tick_end`, unless the seat is given up before.
void slot_write_at(Slot *slot, size_t seat, uint64_t sample, uint32_t address, uint32_t value);
// Takes a register from one value to another in even steps, spread over the rest of the tick.
void slot_slide(Slot *slot, size_t seat, uint32_t address, int from, int to, int step_count);

// The rest is not for drivers.

// When the next timed write is due; UINT64_MAX if there is none.
static inline uint64_t slot_next_write(const Slot *slot) {
    return slot->queued_count == 0 ? UINT64_MAX : slot->queue[slot->queued_count - 1].sample;
}

// Call this when the chip has been run up to `sample`. It lands the writes that are due.
void slot_arrive(Slot *slot, uint64_t sample);
void slot_cancel_writes(Slot *slot, size_t seat);
