// Runs a schedule. The instructions are the plain model's, each inlined into a loop of its own.
#include "chip/fmicro/schedule.h"

#include "base/numbers.h"
#include "base/vector.h"

#include <string.h>

// With the sanitizers' checks in every copy, this file would take half a minute to compile.
#ifdef __SANITIZE_ADDRESS__
#define INLINED static
#else
#define INLINED __attribute__((always_inline)) static inline
#endif

enum { VECTOR_SAMPLES = 16 };

INLINED int16_t fetch(FmicroOp op, const FmicroTask *task, FmicroPort port, size_t sample) {
    return (int16_t)(fmicro_ports(op).reads >> port & 1 ? task->inputs[port][sample] : 0);
}

INLINED void store(FmicroOp op, const FmicroTask *task, FmicroPort port, size_t sample,
                   int16_t value) {
    if (fmicro_ports(op).writes >> port & 1) {
        task->outputs[port][sample] = value;
    }
}

// A recursive task keeps its cell in a register, which is quicker than reading it back.
INLINED void run_op(FmicroOp op, const FmicroTask *task, size_t from, size_t to,
                    bool is_recursive) {
    const FmicroPort cell = fmicro_written_cell(op);
    const bool keeps_own = is_recursive && cell == PORT_OWN;
    const bool keeps_other = is_recursive && cell == PORT_OTHER;
    int16_t own = fetch(op, task, PORT_OWN, from);
    int16_t other = fetch(op, task, PORT_OTHER, from);
    const FmicroStep step = {op, FMICRO_LEFT, task->scale, &own, &other};
    for (size_t sample = from; sample < to; sample++) {
        FmicroCore core = {.accumulator = fetch(op, task, PORT_ACCUMULATOR, sample),
                           .dither = fetch(op, task, PORT_DITHER, sample),
                           .wrapped = fetch(op, task, PORT_WRAPPED, sample)};
        own = (int16_t)(keeps_own ? own : fetch(op, task, PORT_OWN, sample));
        other = (int16_t)(keeps_other ? other : fetch(op, task, PORT_OTHER, sample));
        fmicro_execute(&core, &step);
        store(op, task, PORT_ACCUMULATOR, sample, core.accumulator);
        store(op, task, PORT_DITHER, sample, core.dither);
        store(op, task, PORT_WRAPPED, sample, core.wrapped);
        store(op, task, PORT_LATCH, sample, core.left);
        store(op, task, PORT_OWN, sample, own);
        store(op, task, PORT_OTHER, sample, other);
    }
}

INLINED void run_task(const FmicroTask *task, size_t from, size_t to, bool is_recursive) {
#define CASE(name)                                                                                 \
    case FMICRO_OP_##name:                                                                         \
        run_op(FMICRO_OP_##name, task, from, to, is_recursive);                                    \
        break
    switch (task->op) {
        CASE(GATE);
        CASE(PHASE_UPDATE);
        CASE(CONTRIBUTE);
        CASE(MODULATE);
        CASE(APPROACH);
        CASE(PULSE);
        CASE(FREE_PULSE);
        CASE(TRIANGLE);
        CASE(PARABOLIC_SINE);
        CASE(SINE);
        CASE(NOISE);
        CASE(OUTPUT_CELL);
        CASE(OUTPUT_ACCUMULATOR);
        CASE(LOOP_UPDATE);
        CASE(LOAD);
        CASE(INTEGRATE);
    }
#undef CASE
}

// They run on to the end of a vector, where nobody looks.
VECTORISED static void run_rows(const FmicroSchedule *schedule, size_t first_turn, size_t end_turn,
                                size_t count) {
    const size_t padded_count = (count + VECTOR_SAMPLES - 1) / VECTOR_SAMPLES * VECTOR_SAMPLES;
    for (size_t turn = first_turn; turn < end_turn; turn++) {
        const FmicroTask *task = &schedule->tasks[schedule->order[turn]];
        if (task->is_recursive) {
            run_task(task, 0, count, true);
        } else {
            run_task(task, 0, padded_count, false);
        }
    }
}

static void run_knot(const FmicroSchedule *schedule, size_t count) {
    for (size_t sample = 0; sample < count; sample++) {
        for (size_t turn = schedule->knot_start; turn < schedule->knot_end; turn++) {
            run_task(&schedule->tasks[schedule->order[turn]], sample, sample + 1, false);
        }
    }
}

static void copy_latch(const FmicroSchedule *schedule, size_t place, int16_t *samples,
                       size_t count) {
    if (schedule->finals[place] != NULL) {
        memcpy(samples, schedule->finals[place], count * sizeof *samples);
        return;
    }
    for (size_t sample = 0; sample < count; sample++) {
        samples[sample] = *schedule->homes[place];
    }
}

static void run_block(const FmicroSchedule *schedule, size_t count) {
    for (size_t place = 0; place < PLACE_COUNT; place++) {
        if (schedule->finals[place] != NULL) {
            schedule->finals[place][-1] = *schedule->homes[place];
        }
    }
    run_rows(schedule, 0, schedule->knot_start, count);
    run_knot(schedule, count);
    run_rows(schedule, schedule->knot_end, schedule->task_count, count);
    for (size_t place = 0; place < PLACE_COUNT; place++) {
        if (schedule->finals[place] != NULL) {
            *schedule->homes[place] = schedule->finals[place][count - 1];
        }
    }
}

void fmicro_schedule_run(const FmicroSchedule *schedule, int16_t *left, int16_t *right,
                         size_t count) {
    for (size_t done = 0; done < count; done += FMICRO_ROW_LENGTH) {
        const size_t length = min_size(count - done, FMICRO_ROW_LENGTH);
        run_block(schedule, length);
        copy_latch(schedule, PLACE_LEFT, left + done, length);
        copy_latch(schedule, PLACE_RIGHT, right + done, length);
    }
}
