#include "chip/fmicro/schedule.h"

#include <string.h>

typedef uint64_t TaskSet; // a bit for each

// Where a reader finds a place's value.
typedef struct {
    const int16_t *row;
    TaskSet writer; // empty if the row is ready from the start
} Source;

typedef struct {
    FmicroSchedule *schedule;
    uint8_t places[FMICRO_SLOT_COUNT][PORT_COUNT]; // by task
    Source sources[PLACE_COUNT];
    TaskSet needs[FMICRO_SLOT_COUNT];
} Planner;

static size_t lowest_member(uint64_t set) {
    return (size_t)__builtin_ctzll(set);
}

static int16_t *new_row(FmicroSchedule *schedule) {
    return schedule->rows[schedule->row_count++] + FMICRO_ROW_LEAD;
}

static const int16_t *fill(int16_t *row, int16_t value) {
    for (size_t sample = 0; sample < FMICRO_ROW_LENGTH; sample++) {
        row[sample] = value;
    }
    return row;
}

static void find_homes(FmicroSchedule *schedule, Fmicro *chip) {
    for (size_t slot = 0; slot < FMICRO_SLOT_COUNT; slot++) {
        schedule->homes[slot] = &chip->data[slot];
    }
    schedule->homes[PLACE_ACCUMULATOR] = &chip->core.accumulator;
    schedule->homes[PLACE_DITHER] = &chip->core.dither;
    schedule->homes[PLACE_WRAPPED] = &chip->core.wrapped;
    schedule->homes[PLACE_LEFT] = &chip->core.left;
    schedule->homes[PLACE_RIGHT] = &chip->core.right;
}

static void find_places(uint8_t places[PORT_COUNT], const FmicroStep *step, const int16_t *data) {
    places[PORT_ACCUMULATOR] = PLACE_ACCUMULATOR;
    places[PORT_DITHER] = PLACE_DITHER;
    places[PORT_WRAPPED] = PLACE_WRAPPED;
    places[PORT_LATCH] = step->side == FMICRO_RIGHT ? PLACE_RIGHT : PLACE_LEFT;
    places[PORT_OWN] = (uint8_t)(step->own - data);
    places[PORT_OTHER] = (uint8_t)(step->other - data);
}

// An output clears its cell whatever was in it. Waiting for that would tie the mix into the knot.
static TaskSet writer_of(const FmicroTask *task, size_t index) {
    return task->op == FMICRO_OP_OUTPUT_CELL ? 0 : (TaskSet)1 << index;
}

// When all tasks have been through this, the sources are those of a pass's start.
static void make_outputs(Planner *planner, size_t index) {
    FmicroSchedule *schedule = planner->schedule;
    FmicroTask *task = &schedule->tasks[index];
    const TaskSet writer = writer_of(task, index);
    for (unsigned ports = fmicro_ports(task->op).writes; ports != 0; ports &= ports - 1) {
        const size_t port = lowest_member(ports);
        const size_t place = planner->places[index][port];
        int16_t *row = task->outputs[port] = schedule->finals[place] = new_row(schedule);
        planner->sources[place] = (Source){row - 1, writer};
        if (writer == 0) {
            fill(row, 0);
        }
    }
}

static void connect_inputs(Planner *planner, size_t index) {
    FmicroSchedule *schedule = planner->schedule;
    FmicroTask *task = &schedule->tasks[index];
    const uint8_t *places = planner->places[index];
    const TaskSet self = (TaskSet)1 << index;
    planner->needs[index] = 0;
    task->is_recursive = false;
    for (unsigned ports = fmicro_ports(task->op).reads; ports != 0; ports &= ports - 1) {
        const size_t port = lowest_member(ports);
        Source *source = &planner->sources[places[port]];
        if (source->row == NULL) {
            source->row = fill(new_row(schedule), *schedule->homes[places[port]]);
        }
        task->inputs[port] = source->row;
        if (source->writer == self && port == fmicro_written_cell(task->op)) {
            task->is_recursive = true;
        } else {
            planner->needs[index] |= source->writer;
        }
    }
    for (unsigned ports = fmicro_ports(task->op).writes; ports != 0; ports &= ports - 1) {
        const size_t port = lowest_member(ports);
        planner->sources[places[port]] = (Source){task->outputs[port], writer_of(task, index)};
    }
}

// Takes tasks that need none of those left, for as long as there are any. Returns the rest.
static TaskSet order_first_tasks(const Planner *planner, TaskSet left) {
    FmicroSchedule *schedule = planner->schedule;
    schedule->knot_start = 0;
    for (TaskSet before = 0; before != left;) {
        before = left;
        for (TaskSet rest = left; rest != 0; rest &= rest - 1) {
            const size_t index = lowest_member(rest);
            if ((planner->needs[index] & left) == 0) {
                schedule->order[schedule->knot_start++] = (uint8_t)index;
                left &= ~((TaskSet)1 << index);
            }
        }
    }
    return left;
}

// The same from the other end, with tasks that none of those left need.
static TaskSet order_last_tasks(const Planner *planner, TaskSet left) {
    FmicroSchedule *schedule = planner->schedule;
    schedule->knot_end = schedule->task_count;
    for (TaskSet before = 0; before != left;) {
        before = left;
        TaskSet needed = 0;
        for (TaskSet rest = left; rest != 0; rest &= rest - 1) {
            needed |= planner->needs[lowest_member(rest)];
        }
        for (TaskSet rest = left & ~needed; rest != 0; rest &= rest - 1) {
            schedule->order[--schedule->knot_end] = (uint8_t)lowest_member(rest);
        }
        left &= needed;
    }
    return left;
}

// Within a sample a task waits only for earlier slots. Going in rounds puts the like steps of
// different voices side by side, where the processor can overlap them.
static void order_knot(const Planner *planner, TaskSet left) {
    FmicroSchedule *schedule = planner->schedule;
    for (size_t turn = schedule->knot_start; left != 0;) {
        const TaskSet before = left;
        for (TaskSet rest = before; rest != 0; rest &= rest - 1) {
            const size_t index = lowest_member(rest);
            const TaskSet self = (TaskSet)1 << index;
            if ((planner->needs[index] & before & (self - 1)) == 0) {
                schedule->order[turn++] = (uint8_t)index;
                left &= ~self;
            }
        }
    }
}

void fmicro_schedule_make(FmicroSchedule *schedule, Fmicro *chip, const FmicroStep *steps,
                          size_t step_count) {
    Planner planner = {.schedule = schedule};
    schedule->task_count = step_count;
    schedule->row_count = 0;
    memset(schedule->finals, 0, sizeof schedule->finals);
    find_homes(schedule, chip);
    TaskSet all = 0;
    for (size_t index = 0; index < step_count; index++) {
        schedule->tasks[index].op = steps[index].op;
        schedule->tasks[index].scale = steps[index].scale;
        find_places(planner.places[index], &steps[index], chip->data);
        make_outputs(&planner, index);
        all |= (TaskSet)1 << index;
    }
    for (size_t index = 0; index < step_count; index++) {
        connect_inputs(&planner, index);
    }
    order_knot(&planner, order_last_tasks(&planner, order_first_tasks(&planner, all)));
}
