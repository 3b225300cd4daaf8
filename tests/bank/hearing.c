#include "bank/hearing.h"

#include "base/numbers.h"

#include <complex.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    double b0, b1, b2, a1, a2;
    double first, second;
} Biquad;

static double filter(Biquad *biquad, double input) {
    const double output = biquad->b0 * input + biquad->first;
    biquad->first = biquad->b1 * input - biquad->a1 * output + biquad->second;
    biquad->second = biquad->b2 * input - biquad->a2 * output;
    return output;
}

double hear_power(Span span) {
    enum { BLOCK_FRAMES = HEARING_RATE_HZ / 100, WINDOW_BLOCKS = 20 };
    const Biquad shelf = {1.53512486, -2.69169619, 1.19839281, -1.69065929, 0.73248077, 0, 0};
    const Biquad high_pass = {1, -2, 1, -1.99004745, 0.99007225, 0, 0};
    Biquad stages[2][2] = {{shelf, high_pass}, {shelf, high_pass}};
    const float *frames = span.tape->frames + 2 * span.first;
    double blocks[WINDOW_BLOCKS] = {0};
    double window = 0;
    double loudest = 0;
    for (size_t block = 0; block < span.count / BLOCK_FRAMES; block++) {
        double sum = 0;
        for (size_t i = 0; i < 2 * BLOCK_FRAMES; i++, frames++) {
            const double weighted = filter(&stages[i % 2][1], filter(&stages[i % 2][0], *frames));
            sum += weighted * weighted;
        }
        window += sum - blocks[block % WINDOW_BLOCKS];
        blocks[block % WINDOW_BLOCKS] = sum;
        loudest = fmax(loudest, window);
    }
    return loudest / (WINDOW_BLOCKS * BLOCK_FRAMES);
}

double power_to_lufs(double power) {
    return 10 * log10(power) - 0.691;
}

double hear_stereo_db(Span span) {
    const double sum =
        hypot(span_rms(span_side(span, SIDE_LEFT)), span_rms(span_side(span, SIDE_RIGHT)));
    return decibels_between(sum + 1e-10, M_SQRT2);
}

void hear_through(Span span, FilterKind kind, double corner_hz, int order) {
    const double warped = tan(M_PI * corner_hz / HEARING_RATE_HZ);
    const double square = warped * warped;
    for (int pair = 0; pair < order / 2; pair++) {
        const double damping = 2 * warped * sin(M_PI * (2 * pair + 1) / (2 * order));
        const double scale = 1 / (1 + damping + square);
        const double gain = kind == FILTER_LOW_PASS ? square * scale : scale;
        Biquad sides[2] = {{gain, kind == FILTER_LOW_PASS ? 2 * gain : -2 * gain, gain,
                            2 * (square - 1) * scale, (1 - damping + square) * scale, 0, 0}};
        sides[1] = sides[0];
        float *samples = span.tape->frames + 2 * span.first;
        for (size_t i = 0; i < 2 * span.count; i++) {
            // The constant keeps the filter from becoming denormal, and slow, in silence.
            samples[i] = (float)filter(&sides[i % 2], samples[i] + 1e-15);
        }
    }
}

// exp(-2 pi i index / INTONATION_FRAMES)
static float complex root_of_unity(size_t index) {
    static float complex roots[INTONATION_FRAMES];
    if (roots[0] == 0) {
        for (size_t i = 0; i < INTONATION_FRAMES; i++) {
            roots[i] = (float complex)cexp(-2 * M_PI * I * (double)i / INTONATION_FRAMES);
        }
    }
    return roots[index];
}

// In place, from points in bit-reversed order.
static void butterflies(float complex *points, size_t count) {
    for (size_t half = 1; half < count; half *= 2) {
        for (size_t offset = 0; offset < half; offset++) {
            const float complex root = root_of_unity(offset * (INTONATION_FRAMES / 2 / half));
            for (size_t i = offset; i < count; i += 2 * half) {
                const float complex turned = root * points[i + half];
                points[i + half] = points[i] - turned;
                points[i] += turned;
            }
        }
    }
}

static float norm(float complex value) {
    return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

// Fills count / 2 bins of each, through a Hann window. One complex transform carries both.
static void power_spectra(const float *frames, size_t count, float *middle, float *sides) {
    static float complex points[INTONATION_FRAMES];
    for (size_t i = 0, reversed = 0; i < count; i++) {
        const float window = 1 - crealf(root_of_unity(i * (INTONATION_FRAMES / count)));
        const float left = window * frames[2 * i];
        const float right = window * frames[2 * i + 1];
        points[reversed] = (left + right) + (left - right) * I;
        size_t bit = count / 2;
        for (; reversed & bit; bit /= 2) {
            reversed ^= bit;
        }
        reversed |= bit;
    }
    butterflies(points, count);
    for (size_t bin = 0; bin < count / 2; bin++) {
        const float complex mirrored = conjf(points[(count - bin) % count]);
        middle[bin] = norm(points[bin] + mirrored);
        sides[bin] = norm(points[bin] - mirrored);
    }
}

typedef struct {
    double power;
    double centre_bin;
} Cluster;

// What lies within a quarter tone, or within the window's own blur if that is wider.
static Cluster cluster_at(const float *powers, double bin) {
    const double reach = fmax(0.03 * bin, 3);
    const size_t last = min_size((size_t)lround(bin + reach), INTONATION_FRAMES / 2 - 1);
    double power = 0;
    double moment = 0;
    for (size_t i = (size_t)lround(fmax(bin - reach, 1)); i <= last; i++) {
        power += powers[i];
        moment += powers[i] * (double)i;
    }
    return (Cluster){power, moment / power};
}

Intonation hear_intonation(Span span, double pitch_hz) {
    enum { BIN_COUNT = INTONATION_FRAMES / 2, HARMONIC_COUNT = 12, LOWEST_BIN = 7 };
    static float powers[BIN_COUNT];
    static float sides[BIN_COUNT];
    power_spectra(span.tape->frames + 2 * span.first, INTONATION_FRAMES, powers, sides);
    double total = 0;
    for (size_t bin = LOWEST_BIN; bin < BIN_COUNT; bin++) {
        powers[bin] += sides[bin];
        total += powers[bin];
    }
    Intonation intonation = {0};
    double strongest = 0;
    for (int harmonic = -1; harmonic <= HARMONIC_COUNT; harmonic++) {
        const double multiple = harmonic > 0 ? harmonic : exp2(harmonic - 1);
        const double bin = multiple * pitch_hz * INTONATION_FRAMES / HEARING_RATE_HZ;
        const Cluster cluster = bin < LOWEST_BIN + 3 ? (Cluster){0} : cluster_at(powers, bin);
        const bool is_octave = harmonic <= 0 || (harmonic & (harmonic - 1)) == 0;
        intonation.share += cluster.power / total;
        if (is_octave && cluster.power > strongest) {
            strongest = cluster.power;
            intonation.cents = cents_between(cluster.centre_bin, bin);
        }
    }
    return intonation;
}

// How far the sound moves in half a millisecond, which the slow drift of an offset does not.
static float swing_at(Span span, size_t index) {
    const size_t lag = HEARING_RATE_HZ / 2000;
    const float *now = span.tape->frames + 2 * (span.first + index);
    const float *before = now - 2 * min_size(lag, index);
    return fabsf(now[0] - before[0]) + fabsf(now[1] - before[1]);
}

// From one end of the span inward.
static double flank_ms(Span span, bool is_from_end, float high_share) {
    const float barely_share = 0.04F;
    float height = 0;
    for (size_t i = 0; i < span.count; i++) {
        const float swing = swing_at(span, i);
        height = swing > height ? swing : height;
    }
    size_t frames = 0;
    for (size_t i = 0; i < span.count; i++) {
        const float swing = swing_at(span, is_from_end ? span.count - 1 - i : i);
        if (swing >= high_share * height) {
            break;
        }
        frames += frames > 0 || swing > barely_share * height;
    }
    return 1000.0 * (double)frames / HEARING_RATE_HZ;
}

double hear_rise_ms(Span span) {
    return flank_ms(span, false, 0.5F);
}

double hear_fall_ms(Span span) {
    return flank_ms(span, true, 0.25F);
}

// Each bin is shared between its two nearest bands, so that a small change of pitch shows.
static void gather_bands(float *bands, const float *powers) {
    enum { LOWEST_BIN = 2 };
    static float places[PORTRAIT_SLICE_FRAMES / 2];
    for (size_t bin = LOWEST_BIN; bin < COUNT_OF(places); bin++) {
        if (places[bin] == 0) {
            places[bin] = 12 * log2f((float)bin / LOWEST_BIN);
        }
        const size_t band = (size_t)places[bin];
        if (band + 1 < PORTRAIT_BANDS) {
            const float upper_share = places[bin] - (float)band;
            bands[band] += (1 - upper_share) * powers[bin];
            bands[band + 1] += upper_share * powers[bin];
        }
    }
}

enum { CELL_COUNT = sizeof(Portrait) / sizeof(float) };

void hear_portrait(Portrait *portrait, Span span) {
    // What is 55 dB below the strongest band is taken to be masked.
    const float masked_share = 0.042F;
    if (span.count < (PORTRAIT_SLICES - 1) * PORTRAIT_HOP_FRAMES + PORTRAIT_SLICE_FRAMES) {
        abort();
    }
    memset(portrait, 0, sizeof *portrait);
    for (size_t slice = 0; slice < PORTRAIT_SLICES; slice++) {
        float powers[2][PORTRAIT_SLICE_FRAMES / 2];
        power_spectra(span.tape->frames + 2 * (span.first + slice * PORTRAIT_HOP_FRAMES),
                      PORTRAIT_SLICE_FRAMES, powers[0], powers[1]);
        gather_bands(portrait->cells[slice][0], powers[0]);
        gather_bands(portrait->cells[slice][1], powers[1]);
    }
    float *cells = (float *)portrait;
    float strongest = 0;
    for (size_t i = 0; i < CELL_COUNT; i++) {
        cells[i] = sqrtf(sqrtf(cells[i]));
        strongest = fmaxf(strongest, cells[i]);
    }
    float sum = 0;
    for (size_t i = 0; i < CELL_COUNT; i++) {
        cells[i] = fmaxf(cells[i] - masked_share * strongest, 0);
        sum += cells[i];
    }
    for (size_t i = 0; sum > 0 && i < CELL_COUNT; i++) {
        cells[i] /= sum;
    }
}

double portrait_distance(const Portrait *a, const Portrait *b) {
    double sum = 0;
    for (size_t i = 0; i < CELL_COUNT; i++) {
        sum += fabsf(((const float *)a)[i] - ((const float *)b)[i]);
    }
    return sum / 2;
}

double portrait_height(const Portrait *portrait) {
    double height = 0;
    for (size_t i = 0; i < CELL_COUNT; i++) {
        height += ((const float *)portrait)[i] * (double)(i % PORTRAIT_BANDS);
    }
    return height;
}
