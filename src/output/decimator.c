#include "output/decimator.h"

#include "base/vector.h"

#include <assert.h>
#include <math.h>
#include <string.h>

// The guard is a Kaiser-windowed sinc, 18 output frames long. It is flat up to 20 kHz and 100 dB
// down from 42.5 kHz, where aliases would begin to land below 20 kHz.
#define GUARD_FRAMES 18
#define KAISER_BETA 10.06
// The circuit's fast poles ring on for less than this after the guard's window has faded.
#define TAIL_FRAMES 2

// The filter keeps this many sums for each side, so that their additions can overlap.
enum { TAP_MULTIPLE = 32 };

static double bessel_i0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; k < 40; k++) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

// Fills `length` + 1 taps, in no particular scale.
static void design_guard(double *guard, size_t length, size_t factor) {
    for (size_t n = 0; n <= length; n++) {
        const double place = 2 * (double)n / (double)length - 1;
        const double angle = M_PI * place * (double)length / (2 * (double)factor);
        const double sinc = angle == 0 ? 1 : sin(angle) / angle;
        guard[n] = sinc * bessel_i0(KAISER_BETA * sqrt(1 - place * place));
    }
}

// Multiplies the two responses on a grid of frequencies and transforms back. The guard passes
// nothing above the output rate, so the grid ends there.
static void design_taps(Decimator *decimator, double rate_hz, const Circuit *circuit) {
    const size_t guard_length = GUARD_FRAMES * decimator->factor;
    const size_t grid_size = 2 * decimator->tap_count;
    double guard[DECIMATOR_MAX_TAPS];
    double impulse[DECIMATOR_MAX_TAPS] = {0};
    design_guard(guard, guard_length, decimator->factor);

    for (size_t bin = 0; bin <= grid_size / decimator->factor; bin++) {
        const double cycles = (double)bin / (double)grid_size;
        const double complex turn = cexp(2 * M_PI * cycles * (double complex)I);
        double complex response = 0;
        for (size_t n = guard_length + 1; n-- > 0;) {
            response = response * conj(turn) + guard[n];
        }
        response *= circuit_low_pass(circuit, cycles * rate_hz) * (bin == 0 ? 1 : 2);
        for (size_t n = 0; n < decimator->tap_count; n++, response *= turn) {
            impulse[n] += creal(response);
        }
    }
    double sum = 0;
    for (size_t n = 0; n < decimator->tap_count; n++) {
        sum += impulse[n];
    }
    for (size_t n = 0; n < decimator->tap_count; n++) {
        decimator->taps[decimator->tap_count - 1 - n] = (float)(impulse[n] / sum);
    }
}

void decimator_init(Decimator *decimator, uint32_t input_rate_hz, size_t factor,
                    const Circuit *circuit) {
    assert(factor >= 1 && factor <= DECIMATOR_MAX_FACTOR);
    memset(decimator, 0, sizeof *decimator);
    decimator->factor = factor;
    if (factor > 1) {
        const size_t length = (GUARD_FRAMES + TAIL_FRAMES) * factor;
        decimator->tap_count = (length + TAP_MULTIPLE - 1) / TAP_MULTIPLE * TAP_MULTIPLE;
        // A frame is computed as soon as its last sample is in, which wins back nearly a frame.
        decimator->delay_s = ((GUARD_FRAMES / 2.0 - 1) * (double)factor + 1) / input_rate_hz;
        design_taps(decimator, input_rate_hz, circuit);
    }
}

void decimator_clear(Decimator *decimator) {
    memset(decimator->samples, 0, sizeof decimator->samples);
}

// The order of the additions is spelled out, so that every instruction set gives the same result.
static inline float add_up(float sums[TAP_MULTIPLE]) {
#pragma GCC unroll 5
    for (size_t half = TAP_MULTIPLE / 2; half > 0; half /= 2) {
        for (size_t i = 0; i < half; i++) {
            sums[i] += sums[half + i];
        }
    }
    return sums[0];
}

VECTORISED static void filter(const float *taps, size_t tap_count, const float *left,
                              const float *right, float *frame) {
    float left_sums[TAP_MULTIPLE] = {0};
    float right_sums[TAP_MULTIPLE] = {0};
    for (size_t n = 0; n < tap_count; n += TAP_MULTIPLE) {
        for (size_t i = 0; i < TAP_MULTIPLE; i++) {
            left_sums[i] += taps[n + i] * left[n + i];
            right_sums[i] += taps[n + i] * right[n + i];
        }
    }
    frame[0] = add_up(left_sums);
    frame[1] = add_up(right_sums);
}

void decimator_run(Decimator *decimator, float *frames, size_t frame_count) {
    const float *left = decimator->samples[0];
    const float *right = decimator->samples[1];
    for (size_t i = 0; i < frame_count; i++) {
        if (decimator->factor == 1) {
            frames[2 * i] = left[i];
            frames[2 * i + 1] = right[i];
        } else {
            const size_t start = (i + 1) * decimator->factor;
            filter(decimator->taps, decimator->tap_count, left + start, right + start,
                   frames + 2 * i);
        }
    }
    const size_t used = frame_count * decimator->factor;
    for (size_t side = 0; side < 2; side++) {
        float *samples = decimator->samples[side];
        memmove(samples, samples + used, decimator->tap_count * sizeof *samples);
        memset(decimator_input(decimator, side), 0, used * sizeof *samples);
    }
}
