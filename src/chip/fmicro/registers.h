// FMicrosynth's addresses and instruction words, for the model and for drivers.
//
//   oooo kkkk --mm mmmm    o operation, k scale code, m the slot whose cell is M
//
// Below, A is the accumulator, P the data cell of the instruction's own slot and S the scale.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    FMICRO_RATE_HZ = 48000, // the host's choice: the chip has no rate of its own
    FMICRO_SLOT_COUNT = 64,

    FMICRO_ADDRESS_CODE = 0x00,  // plus the slot; slot 0 takes a new word one sample late
    FMICRO_ADDRESS_DATA = 0x40,  // plus the slot
    FMICRO_ADDRESS_RESET = 0x80, // 1 holds the processor, 0 lets it run

    FMICRO_UNITY = 32768, // 1.0, in cells and scales

    // Scales are given as n, for a factor of 2^n. The two ends are special.
    FMICRO_SCALE_ZERO = -13,
    FMICRO_SCALE_MIN = -12,
    FMICRO_SCALE_MAX = 1,
    FMICRO_SCALE_MINUS_FOUR = 2,
};

typedef enum {
    FMICRO_OP_GATE,               // nop, enable or disable
    FMICRO_OP_PHASE_UPDATE,       // A = M += S * P, wrapping
    FMICRO_OP_CONTRIBUTE,         // M += P * A, saturating
    FMICRO_OP_MODULATE,           // A = M + S * S * P * A, wrapping
    FMICRO_OP_APPROACH,           // A = M += S * (P - M)
    FMICRO_OP_PULSE,              // A = high if A >= S - 1, else low
    FMICRO_OP_FREE_PULSE,         // A = high if A >= P, else low
    FMICRO_OP_TRIANGLE,           // A = triangle(A + S)
    FMICRO_OP_PARABOLIC_SINE,     // A = about -sin(A)
    FMICRO_OP_SINE,               // A = sin(A)
    FMICRO_OP_NOISE,              // A = the successor of P, stored if the last phase wrapped
    FMICRO_OP_OUTPUT_CELL,        // latch = P, then A = P = 0
    FMICRO_OP_OUTPUT_ACCUMULATOR, // latch = A
    FMICRO_OP_LOOP_UPDATE,        // the next dither from the counter P; needed once a pass
    FMICRO_OP_LOAD,               // A = P
    FMICRO_OP_INTEGRATE,          // A = P += S * A, wrapping
} FmicroOp;

typedef enum { FMICRO_LEFT, FMICRO_RIGHT } FmicroSide;

// The words that need no operand.
enum {
    FMICRO_NOP = 0x0000, // also the sawtooth, as a phase is one already
    FMICRO_ENABLE = 0x0200,
    FMICRO_DISABLE = 0x0300,
    FMICRO_SQUARE = 0x5d00,
    FMICRO_FREE_PULSE = 0x6000,
    FMICRO_TRIANGLE = 0x7c00,
    FMICRO_PARABOLIC_SINE = 0x8000,
    FMICRO_SINE = 0x9000,
    FMICRO_NOISE = 0xa000,
    FMICRO_OUTPUT_LEFT = 0xb000,
    FMICRO_OUTPUT_RIGHT = 0xb100,
    FMICRO_OUTPUT_ACCUMULATOR_LEFT = 0xc000,
    FMICRO_OUTPUT_ACCUMULATOR_RIGHT = 0xc100,
    FMICRO_LOOP_UPDATE = 0xd000,
    FMICRO_LOAD = 0xe000,
};

static inline FmicroOp fmicro_word_op(uint16_t word) {
    return (FmicroOp)(word >> 12);
}

static inline int fmicro_word_scale_code(uint16_t word) {
    return (word >> 8) & 15;
}

static inline int fmicro_word_slot(uint16_t word) {
    return word % FMICRO_SLOT_COUNT;
}

// Of an output word.
static inline FmicroSide fmicro_word_side(uint16_t word) {
    return (FmicroSide)((word >> 8) & 1);
}

// Of a gate word: whether it is more than a nop, and if so which way it switches.
static inline bool fmicro_gate_switches(uint16_t word) {
    return word & FMICRO_ENABLE;
}

static inline bool fmicro_gate_disables(uint16_t word) {
    return (word & FMICRO_DISABLE) == FMICRO_DISABLE;
}

// `word` with the factor 2^scale in place of its own.
static inline uint16_t fmicro_with_scale(uint16_t word, int scale) {
    return (uint16_t)((word & 0xf0ff) | ((scale - FMICRO_SCALE_ZERO) & 15) << 8);
}

static inline uint16_t fmicro_instruction(FmicroOp op, int scale, int slot) {
    return fmicro_with_scale((uint16_t)((int)op << 12 | (slot & (FMICRO_SLOT_COUNT - 1))), scale);
}

static inline uint16_t fmicro_phase_update(int scale, int phase_slot) {
    return fmicro_instruction(FMICRO_OP_PHASE_UPDATE, scale, phase_slot);
}

static inline uint16_t fmicro_contribute(int mix_slot) {
    return fmicro_instruction(FMICRO_OP_CONTRIBUTE, FMICRO_SCALE_ZERO, mix_slot);
}

static inline uint16_t fmicro_modulate(int scale, int phase_slot) {
    return fmicro_instruction(FMICRO_OP_MODULATE, scale, phase_slot);
}

static inline uint16_t fmicro_approach(int scale, int tracked_slot) {
    return fmicro_instruction(FMICRO_OP_APPROACH, scale, tracked_slot);
}

// Low for 2^(scale - 1) of the cycle.
static inline uint16_t fmicro_pulse(int scale) {
    return fmicro_instruction(FMICRO_OP_PULSE, scale, 0);
}

static inline uint16_t fmicro_integrate(int scale) {
    return fmicro_instruction(FMICRO_OP_INTEGRATE, scale, 0);
}
