// The RC circuit of the Tiny Tapeout audio board:
//
//     pin -- 157 ohm --+-- 33 ohm --+-------+-- 47 uF --+-------+-- out
//                    147 nF      100 nF  trimmer     470 ohm   load     (these five go to ground)
//
// Its response splits exactly into a high-pass with one slow pole, which runs as a recursive
// filter, and a low-pass with two fast poles, which is folded into the decimator's taps.
#pragma once

#include <complex.h>
#include <stddef.h>

typedef struct {
    double trimmer_ohms;
    double load_ohms;
} Circuit;

extern const Circuit circuit_line;
extern const Circuit circuit_headphones;

// What the audio board's output is plugged into.
typedef enum { CIRCUIT_LINE, CIRCUIT_HEADPHONES } CircuitKind;

static inline const Circuit *circuit_of(CircuitKind kind) {
    return kind == CIRCUIT_HEADPHONES ? &circuit_headphones : &circuit_line;
}

// The low-pass part, scaled to 1 at 0 Hz.
double complex circuit_low_pass(const Circuit *circuit, double frequency_hz);

// The high-pass part, for left and right.
typedef struct {
    double feedback;
    double last_inputs[2];
    double last_outputs[2];
} Coupling;

Coupling coupling_make(const Circuit *circuit, double rate_hz);
// Filters frames in place. Once the input is still, the output ends at exactly 0.
void coupling_run(Coupling *coupling, float *frames, size_t frame_count);
