// Turns a program on its side. Where a pass runs every instruction for one sample, a schedule runs
// one instruction for a row of samples, which vectorises. Private to this folder.
//
// Every value that an instruction writes gets a row, and its readers point into that: at the same
// sample if they come later in the pass, and else one sample back. So any order will do in which
// writers come before their readers. Those that feed each other have no such order: they make the
// knot, which still runs a sample at a time.
#pragma once

#include "chip/fmicro/instructions.h"

#include <stdalign.h>

enum { FMICRO_ROW_LEAD = 16, FMICRO_ROW_LENGTH = 64 };

// What an instruction can touch. The last two are cells.
typedef enum {
    PORT_ACCUMULATOR,
    PORT_DITHER,
    PORT_WRAPPED,
    PORT_LATCH,
    PORT_OWN,
    PORT_OTHER,
    PORT_COUNT
} FmicroPort;

// Sets of ports, a bit for each.
typedef struct {
    uint8_t reads;
    uint8_t writes;
} FmicroPorts;

static inline FmicroPorts fmicro_ports(FmicroOp op) {
    enum {
        A = 1 << PORT_ACCUMULATOR,
        D = 1 << PORT_DITHER,
        V = 1 << PORT_WRAPPED,
        L = 1 << PORT_LATCH,
        P = 1 << PORT_OWN,
        M = 1 << PORT_OTHER,
    };
    static const FmicroPorts ports[] = {
        [FMICRO_OP_PHASE_UPDATE] = {P | M | D, A | M | V},
        [FMICRO_OP_CONTRIBUTE] = {A | P | M, M},
        [FMICRO_OP_MODULATE] = {A | P | M, A},
        [FMICRO_OP_APPROACH] = {P | M | D, A | M},
        [FMICRO_OP_PULSE] = {A, A},
        [FMICRO_OP_FREE_PULSE] = {A | P, A},
        [FMICRO_OP_TRIANGLE] = {A, A},
        [FMICRO_OP_PARABOLIC_SINE] = {A, A},
        [FMICRO_OP_SINE] = {A, A},
        [FMICRO_OP_NOISE] = {P | V, A | P},
        [FMICRO_OP_OUTPUT_CELL] = {P, A | P | L},
        [FMICRO_OP_OUTPUT_ACCUMULATOR] = {A, L},
        [FMICRO_OP_LOOP_UPDATE] = {P, A | P | D},
        [FMICRO_OP_LOAD] = {P, A},
        [FMICRO_OP_INTEGRATE] = {A | P | D, A | P | V},
    };
    return ports[op];
}

// The cell that an instruction writes, if it writes one.
static inline FmicroPort fmicro_written_cell(FmicroOp op) {
    return fmicro_ports(op).writes >> PORT_OWN & 1 ? PORT_OWN : PORT_OTHER;
}

typedef struct {
    FmicroOp op;
    FmicroScale scale;
    bool is_recursive; // the cell that it writes is its alone, like a phase
    const int16_t *inputs[PORT_COUNT];
    int16_t *outputs[PORT_COUNT];
} FmicroTask;

// The cells, and then the fields of the core.
enum {
    PLACE_ACCUMULATOR = FMICRO_SLOT_COUNT,
    PLACE_DITHER,
    PLACE_WRAPPED,
    PLACE_LEFT,
    PLACE_RIGHT,
    PLACE_COUNT
};

enum { FMICRO_MOST_ROWS = PLACE_COUNT + 3 * FMICRO_SLOT_COUNT };

typedef struct {
    FmicroTask tasks[FMICRO_SLOT_COUNT]; // in the order of their slots
    size_t task_count;
    uint8_t order[FMICRO_SLOT_COUNT]; // those before the knot, the knot, and those after it
    size_t knot_start;
    size_t knot_end;

    int16_t *homes[PLACE_COUNT];  // in the chip
    int16_t *finals[PLACE_COUNT]; // the row of the place's last writer; NULL if it has none
    size_t row_count;
    alignas(32) int16_t rows[FMICRO_MOST_ROWS][FMICRO_ROW_LEAD + FMICRO_ROW_LENGTH];
} FmicroSchedule;

// The steps must be those of every pass from now on, and point into this chip.
void fmicro_schedule_make(FmicroSchedule *schedule, Fmicro *chip, const FmicroStep *steps,
                          size_t step_count);

// Leaves the chip and the samples as that many passes would.
void fmicro_schedule_run(const FmicroSchedule *schedule, int16_t *left, int16_t *right,
                         size_t count);
