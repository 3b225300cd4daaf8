#include "voice/slot.h"

#include <assert.h>

void slot_write(Slot *slot, uint32_t address, uint32_t value) {
    chip_model(slot->kind)->write(slot->chip, address, value);
    const WriteWatcher *watcher = &slot->watcher;
    if (watcher->on_write != NULL) {
        watcher->on_write(watcher->context, slot->kind, slot->number, slot->now, address, value);
    }
}

void slot_update(Slot *slot, uint32_t address, uint32_t value) {
    if (chip_model(slot->kind)->peek(slot->chip, address) != value) {
        slot_write(slot, address, value);
    }
}

void slot_write_at(Slot *slot, size_t seat, uint64_t sample, uint32_t address, uint32_t value) {
    assert(sample <= slot->tick_end && slot->queued_count < SLOT_QUEUE_SIZE);
    if (sample <= slot->now || slot->queued_count == SLOT_QUEUE_SIZE) {
        slot_write(slot, address, value);
        return;
    }
    size_t place = slot->queued_count++;
    for (; place > 0 && slot->queue[place - 1].sample <= sample; place--) {
        slot->queue[place] = slot->queue[place - 1];
    }
    slot->queue[place] = (TimedWrite){sample, (uint16_t)value, (uint8_t)address, (uint8_t)seat};
}

void slot_slide(Slot *slot, size_t seat, uint32_t address, int from, int to, int step_count) {
    const uint64_t span_samples = slot->tick_end - slot->now;
    for (int step = 0; step < step_count; step++) {
        const uint64_t sample = slot->now + span_samples * (uint64_t)step / (uint64_t)step_count;
        slot_write_at(slot, seat, sample, address,
                      (uint32_t)(from + (to - from) * (step + 1) / step_count));
    }
}

void slot_arrive(Slot *slot, uint64_t sample) {
    slot->now = sample;
    while (slot_next_write(slot) <= sample) {
        const TimedWrite *write = &slot->queue[--slot->queued_count];
        slot_write(slot, write->address, write->value);
    }
}

void slot_cancel_writes(Slot *slot, size_t seat) {
    size_t kept = 0;
    for (size_t i = 0; i < slot->queued_count; i++) {
        if (slot->queue[i].seat != seat) {
            slot->queue[kept++] = slot->queue[i];
        }
    }
    slot->queued_count = kept;
}
