#include "panel/model/analysis.h"

#include "base/numbers.h"

#include <complex.h>

static float mono(const float *frames, size_t frame) {
    return (frames[2 * frame] + frames[2 * frame + 1]) / 2;
}

// The running sum of a wave is lowest where its fundamental rises through zero, and unlike the
// zero crossings themselves, that is one place in a cycle however bright the wave is.
void analysis_steady_stretch(const float *frames, size_t frame_count, float *points,
                             size_t point_count) {
    const float keep = 1 - 2 / (float)point_count; // leaks, so that an offset cannot pile up
    const size_t last_start = frame_count - point_count;
    size_t start = last_start;
    float sum = 0;
    float lowest = 0;
    for (size_t frame = 0; frame <= last_start; frame++) {
        sum = sum * keep + mono(frames, frame);
        if (frame + point_count >= last_start && sum < lowest && mono(frames, frame + 1) >= 0) {
            lowest = sum;
            start = frame;
        }
    }
    for (size_t point = 0; point < point_count; point++) {
        points[point] = mono(frames, start + point);
    }
}

// In place, from bit-reversed order.
static void transform(float complex *bins) {
    for (size_t half = 1; half < SPECTRUM_FRAMES; half *= 2) {
        const double complex turn = cexp(-I * M_PI / (double)half);
        double complex twiddle = 1;
        for (size_t offset = 0; offset < half; offset++) {
            for (size_t even = offset; even < SPECTRUM_FRAMES; even += 2 * half) {
                const float complex odd = (float complex)twiddle * bins[even + half];
                bins[even + half] = bins[even] - odd;
                bins[even] += odd;
            }
            twiddle *= turn;
        }
    }
}

static void find_magnitudes(const float *frames, float *magnitudes) {
    float complex bins[SPECTRUM_FRAMES];
    size_t reversed = 0;
    for (size_t frame = 0; frame < SPECTRUM_FRAMES; frame++) {
        const float hann = 1 - cosf(2 * (float)M_PI * (float)frame / SPECTRUM_FRAMES);
        bins[reversed] = mono(frames, frame) * hann * 2 / SPECTRUM_FRAMES;
        // Counts up from the top bit down.
        size_t bit = SPECTRUM_FRAMES / 2;
        for (; (reversed & bit) != 0; bit /= 2) {
            reversed ^= bit;
        }
        reversed |= bit;
    }
    transform(bins);
    for (size_t bin = 0; bin <= SPECTRUM_FRAMES / 2; bin++) {
        magnitudes[bin] = cabsf(bins[bin]);
    }
}

float analysis_spectrum_position(float frequency_hz) {
    return logf(frequency_hz / SPECTRUM_LOWEST_HZ) / logf(SPECTRUM_HIGHEST_HZ / SPECTRUM_LOWEST_HZ);
}

void analysis_spectrum(const float *frames, uint32_t rate_hz, float *levels_db, size_t band_count) {
    float magnitudes[SPECTRUM_FRAMES / 2 + 1];
    find_magnitudes(frames, magnitudes);
    const float ratio = powf(SPECTRUM_HIGHEST_HZ / SPECTRUM_LOWEST_HZ, 1 / (float)(band_count - 1));
    float centre = SPECTRUM_LOWEST_HZ * SPECTRUM_FRAMES / (float)rate_hz;
    for (size_t band = 0; band < band_count; band++) {
        // A band narrower than a bin lies between two, and a wider one takes its highest.
        const size_t below = (size_t)centre;
        float peak = 0;
        if (below < SPECTRUM_FRAMES / 2) {
            peak = magnitudes[below] +
                   (magnitudes[below + 1] - magnitudes[below]) * (centre - (float)below);
        }
        const size_t end = min_size((size_t)(centre * sqrtf(ratio)), SPECTRUM_FRAMES / 2);
        for (size_t bin = (size_t)(centre / sqrtf(ratio)) + 1; bin <= end; bin++) {
            peak = fmaxf(peak, magnitudes[bin]);
        }
        levels_db[band] = fmaxf(20 * log10f(peak), SPECTRUM_FLOOR_DB);
        centre *= ratio;
    }
}
