#include "voice/chip_instance.h"

#include "base/numbers.h"

#include <assert.h>
#include <string.h>

static void report_write(const ChipInstance *instance, uint64_t sample, uint32_t address,
                         uint32_t value) {
    const ChipObserver *observer = &instance->observer;
    if (observer->on_write != NULL) {
        observer->on_write(observer->context, instance->kind, instance->number, sample, address,
                           value);
    }
}

void chip_write(ChipInstance *instance, uint32_t address, uint32_t value) {
    chip_model(instance->kind)->write(instance->chip, address, value);
    report_write(instance, instance->now, address, value);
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
    for (; place > 0 && instance->queue[place - 1].sample > sample; place--) {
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

static WriteList writes_before(const ChipInstance *instance, uint64_t sample) {
    size_t count = instance->queued_count;
    while (count > 0 && instance->queue[count - 1].sample >= sample) {
        count--;
    }
    return (WriteList){instance->queue, count, instance->now};
}

size_t chip_stretch_length(const ChipInstance *instance, uint64_t until) {
    const ChipModel *model = chip_model(instance->kind);
    const WriteList list = writes_before(instance, until);
    const size_t passing_count = list.count > 0 && model->count_passing_writes != NULL
                                     ? model->count_passing_writes(instance->chip, list)
                                     : 0;
    return (passing_count < list.count ? list.writes[passing_count].sample : until) - instance->now;
}

// The first `passed_count` writes have landed on the way.
static void end_stretch(ChipInstance *instance, size_t passed_count, const int16_t *left,
                        const int16_t *right, size_t count) {
    const ChipObserver *observer = &instance->observer;
    const TimedWrite *queue = instance->queue;
    if (observer->on_levels != NULL) {
        observer->on_levels(observer->context, instance->kind, instance->number, instance->now,
                            left, right, count);
    }
    instance->now += count;

    size_t landed = 0;
    for (; landed < passed_count; landed++) {
        report_write(instance, queue[landed].sample, queue[landed].address, queue[landed].value);
    }
    for (; landed < instance->queued_count && queue[landed].sample == instance->now; landed++) {
        chip_write(instance, queue[landed].address, queue[landed].value);
    }
    if (landed > 0) {
        instance->queued_count -= landed;
        memmove(instance->queue, queue + landed, instance->queued_count * sizeof *queue);
    }
}

void chip_run_stretch(ChipInstance *instance, int16_t *left, int16_t *right, size_t count) {
    const ChipModel *model = chip_model(instance->kind);
    const WriteList passing = writes_before(instance, instance->now + count);
    if (passing.count > 0) {
        model->render_with_writes(instance->chip, passing, left, right, count);
    } else {
        model->render(instance->chip, left, right, count);
    }
    end_stretch(instance, passing.count, left, right, count);
}

void chip_run_group(ChipInstance *const *instances, ChipGroupMember *members, size_t count,
                    uint64_t until) {
    const ChipInstance *first = instances[0];
    while (first->now < until) {
        size_t length = SIZE_MAX;
        for (size_t i = 0; i < count; i++) {
            length = min_size(length, chip_stretch_length(instances[i], until));
        }
        chip_model(first->kind)->render_group((ChipGroup){members, count}, length);
        for (size_t i = 0; i < count; i++) {
            end_stretch(instances[i], 0, members[i].left, members[i].right, length);
            members[i].left += length;
            members[i].right += length;
        }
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
