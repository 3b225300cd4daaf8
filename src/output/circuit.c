#include "output/circuit.h"

#include <math.h>

const Circuit circuit_line = {.trimmer_ohms = 33, .load_ohms = 15e3};
const Circuit circuit_headphones = {.trimmer_ohms = 180, .load_ohms = 17};

static const double PIN_OHMS = 37 + 120; // the pad's own resistance, and the board's
static const double FIRST_FARADS = 147e-9;
static const double LINK_OHMS = 33;
static const double SECOND_FARADS = 100e-9;
static const double COUPLING_FARADS = 47e-6;
static const double BLEED_OHMS = 470;

// A quarter of the smallest step of 24-bit sound.
static const double INAUDIBLE = 3e-8;

// The pin voltage that puts one volt across the coupling capacitor, worked back from the output.
// As a function of s it is the denominator of the response.
static double complex pin_volts(const Circuit *circuit, double complex s) {
    const double output_ohms = 1 / (1 / BLEED_OHMS + 1 / circuit->load_ohms);
    const double complex output_amps = s * COUPLING_FARADS;
    const double complex second_volts = 1 + output_amps * output_ohms;
    const double complex link_amps =
        output_amps + second_volts * (s * SECOND_FARADS + 1 / circuit->trimmer_ohms);
    const double complex first_volts = second_volts + link_amps * LINK_OHMS;
    return first_volts + (link_amps + first_volts * s * FIRST_FARADS) * PIN_OHMS;
}

// In radians a second. The other poles are a thousand times further out, so the denominator is
// nearly straight here and Newton's method needs only a few steps.
static double slow_pole(const Circuit *circuit) {
    double s = 0;
    for (int step = 0; step < 8; step++) {
        const double value = creal(pin_volts(circuit, s));
        s -= value / (creal(pin_volts(circuit, s + 1)) - value);
    }
    return -s;
}

double complex circuit_low_pass(const Circuit *circuit, double frequency_hz) {
    const double complex s = 2 * M_PI * frequency_hz * (double complex)I;
    return (1 + s / slow_pole(circuit)) * pin_volts(circuit, 0) / pin_volts(circuit, s);
}

// The bilinear transform, whose warping is negligible for a pole this low.
Coupling coupling_make(const Circuit *circuit, double rate_hz) {
    const double half_step = slow_pole(circuit) / (2 * rate_hz);
    return (Coupling){.feedback = (1 - half_step) / (1 + half_step)};
}

// Both sides go in one loop, as each alone would wait for its own last result.
void coupling_run(Coupling *coupling, float *frames, size_t frame_count) {
    Coupling state = *coupling;
    const double gain = (1 + state.feedback) / 2;
    for (float *frame = frames; frame < frames + 2 * frame_count; frame += 2) {
        for (size_t side = 0; side < 2; side++) {
            const double change = frame[side] - state.last_inputs[side];
            const double output = gain * change + state.feedback * state.last_outputs[side];
            state.last_inputs[side] = frame[side];
            state.last_outputs[side] = fabs(output) < INAUDIBLE && change == 0 ? 0 : output;
            frame[side] = (float)state.last_outputs[side];
        }
    }
    *coupling = state;
}
