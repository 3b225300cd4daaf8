// The tt05 chip's sixteen byte registers, for the model and for drivers.
//
//   0..3    periods 1 and 2, low byte first   ---eeeem mmmmmmmm   e exponent, m mantissa
//   4..9    cutoff, damping and volume        ---hhhhe eeemmmmm   h hidden
//   10..14  the sweeps of those five words             deeeemmm   d downward
//   15      cfg                                        Rr--WWww   r route 1, R route 2, w W waves
#pragma once

#include <stdbool.h>
#include <stdint.h>

// The five 13-bit words, in the order of their addresses and of their sweeps.
typedef enum {
    TT05_PERIOD_1,
    TT05_PERIOD_2,
    TT05_CUTOFF,
    TT05_DAMPING,
    TT05_VOLUME,
    TT05_WORD_COUNT,
} Tt05Word;

typedef enum { TT05_WAVE_PULSE, TT05_WAVE_SQUARE, TT05_WAVE_NOISE, TT05_WAVE_SAW } Tt05Wave;

// Where an oscillator enters the filter.
typedef enum { TT05_ROUTE_FIRST_ORDER, TT05_ROUTE_SECOND_ORDER } Tt05Route;

enum {
    TT05_RATE_HZ = 1562500,
    TT05_OSCILLATOR_COUNT = 2,

    TT05_ADDRESS_SWEEPS = 10,
    TT05_ADDRESS_CFG = 15,

    TT05_WORD_MAX = 8191,
    TT05_EXPONENT_STOPPED = 15, // stops oscillators and sweeps, but not controls
    TT05_PERIOD_PER_OCTAVE = 512,
    TT05_PERIOD_STOPPED = TT05_WORD_MAX,
    TT05_CONTROL_PER_OCTAVE = 32,
    TT05_CONTROL_FLOOR = 480, // lowest cutoff, damping or volume: larger values act the same
    TT05_CONTROL_MAX = 511,   // the bits above are hidden: they matter only to sweeps
    TT05_CONTROL_IDLE = 64,   // cutoff and damping of the quiet idle
    TT05_SWEEP_OFF = 255,
};

// The low byte; the high byte follows it.
static inline uint8_t tt05_word_address(Tt05Word word) {
    return (uint8_t)(2 * word);
}

static inline uint8_t tt05_sweep_address(Tt05Word word) {
    return (uint8_t)(TT05_ADDRESS_SWEEPS + word);
}

static inline int tt05_period_exponent(uint16_t period) {
    return period >> 9;
}

static inline int tt05_period_mantissa(uint16_t period) {
    return period & 511;
}

static inline int tt05_control_exponent(uint16_t control) {
    return (control >> 5) & 15;
}

static inline int tt05_control_mantissa(uint16_t control) {
    return control & 31;
}

// Steps once in (8 + mantissa) << (exponent + 2) samples. Downward is higher, brighter or louder.
static inline uint8_t tt05_sweep(bool downward, int exponent, int mantissa) {
    return (uint8_t)(downward << 7 | exponent << 3 | mantissa);
}

static inline bool tt05_sweep_is_downward(uint8_t sweep) {
    return sweep >> 7;
}

static inline int tt05_sweep_exponent(uint8_t sweep) {
    return (sweep >> 3) & 15;
}

static inline int tt05_sweep_mantissa(uint8_t sweep) {
    return sweep & 7;
}

static inline uint8_t tt05_cfg(Tt05Wave wave_1, Tt05Route route_1, Tt05Wave wave_2,
                               Tt05Route route_2) {
    return (uint8_t)(wave_1 | wave_2 << 2 | route_1 << 6 | route_2 << 7);
}

// `oscillator` is 0 or 1.
static inline Tt05Wave tt05_cfg_wave(uint8_t cfg, int oscillator) {
    return (Tt05Wave)((cfg >> (2 * oscillator)) & 3);
}

static inline Tt05Route tt05_cfg_route(uint8_t cfg, int oscillator) {
    return (Tt05Route)((cfg >> (6 + oscillator)) & 1);
}
