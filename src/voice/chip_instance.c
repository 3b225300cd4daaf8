#include "voice/chip_instance.h"

#include <assert.h>

void chip_write(ChipInstance *instance, uint32_t address, uint32_t value) {
    chip_model(instance->kind)->write(instance->chip, address, value);
    const ChipObserver *observer = &instance->observer;
    if (observer->on_write != NULL) {
        observer->on_write(observer->context, instance->kind, instance->number, instance->now,
                           address, value);
    }
}

void chip_write_if_changed(ChipInstance *instance, uint32_t address, uint32_t value) {
    if (chip_model(instance->kind)->peek(instance->chip, address) != value) {
        chip_write(instance, address, value);
    }
}

void chip_write_at(ChipInstance *instance, size_t chip_voice, uint64_t sample, uint32_t address,
                   uint32_t value) {
    assert(sample <= instance->tick_end && instance->queued_count < WRITE_QUEUE_SIZE);
    if (sample <= instance->now || instance->queued_count == WRITE_QUEUE_SIZE) {
        chip_write(instance, address, value);
        return;
    }
    size_t place = instance->queued_count++;
    for (; place > 0 && instance->queue[place - 1].sample <= sample; place--) {
        instance->queue[place] = instance->queue[place - 1];
    }
    instance->queue[place] =
        (TimedWrite){sample, (uint16_t)value, (uint8_t)address, (uint8_t)chip_voice};
}

void chip_slide(ChipInstance *instance, size_t chip_voice, uint32_t address, int from, int to,
                int step_count) {
    const uint64_t span_samples = instance->tick_end - instance->now;
    for (int step = 0; step < step_count; step++) {
        const uint64_t sample =
            instance->now + span_samples * (uint64_t)step / (uint64_t)step_count;
        chip_write_at(instance, chip_voice, sample, address,
                      (uint32_t)(from + (to - from) * (step + 1) / step_count));
    }
}

void chip_arrive(ChipInstance *instance, uint64_t sample) {
    instance->now = sample;
    while (chip_next_write(instance) <= sample) {
        const TimedWrite *write = &instance->queue[--instance->queued_count];
        chip_write(instance, write->address, write->value);
    }
}

void chip_cancel_writes(ChipInstance *instance, size_t chip_voice) {
    size_t kept = 0;
    for (size_t i = 0; i < instance->queued_count; i++) {
        if (instance->queue[i].tag != chip_voice) {
            instance->queue[kept++] = instance->queue[i];
        }
    }
    instance->queued_count = kept;
}
