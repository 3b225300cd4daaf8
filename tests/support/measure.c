#include "support/measure.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

Span tape_extend(Tape *tape, size_t frame_count) {
    const Span span = {.tape = tape, .first = tape->frame_count, .count = frame_count};
    tape->frame_count += frame_count;
    if (tape->frame_count > tape->capacity) {
        tape->capacity = 2 * tape->frame_count;
        float *frames = realloc(tape->frames, 2 * tape->capacity * sizeof *frames);
        if (frames == NULL) {
            abort();
        }
        tape->frames = frames;
    }
    return span;
}

Span span_part(Span span, double from_s, double to_s) {
    span.first += (size_t)lround(from_s * span.tape->rate_hz);
    span.count = (size_t)lround((to_s - from_s) * span.tape->rate_hz);
    if (span.first > span.tape->frame_count || span.first + span.count > span.tape->frame_count) {
        abort();
    }
    return span;
}

Span span_last(Span span, double seconds) {
    const double length_s = (double)span.count / span.tape->rate_hz;
    return span_part(span, length_s - seconds, length_s);
}

Span span_side(Span span, Side side) {
    span.side = side;
    return span;
}

double span_sample(Span span, size_t index) {
    const float *frame = span.tape->frames + 2 * (span.first + index);
    return span.side == SIDE_BOTH ? (frame[0] + frame[1]) / 2.0 : frame[span.side - SIDE_LEFT];
}

double span_peak(Span span) {
    double peak = 0;
    for (size_t i = 0; i < span.count; i++) {
        const double magnitude = fabs(span_sample(span, i));
        peak = magnitude > peak || isnan(magnitude) ? magnitude : peak;
    }
    return peak;
}

double span_rms(Span span) {
    double sum = 0;
    for (size_t i = 0; i < span.count; i++) {
        sum += span_sample(span, i) * span_sample(span, i);
    }
    return sqrt(sum / (double)span.count);
}

bool span_is_silent(Span span) {
    return span_peak(span_side(span, SIDE_LEFT)) == 0 &&
           span_peak(span_side(span, SIDE_RIGHT)) == 0;
}

bool spans_are_equal(Span a, Span b) {
    bool is_equal = a.count == b.count;
    for (size_t i = 0; is_equal && i < 2 * a.count; i++) {
        is_equal = a.tape->frames[2 * a.first + i] == b.tape->frames[2 * b.first + i];
    }
    return is_equal;
}

static double complex phasor_of(Span span, double frequency_hz) {
    const double complex turn = cexp(-2 * M_PI * I * frequency_hz / span.tape->rate_hz);
    const double complex window_turn = cexp(2 * M_PI * I / (double)span.count);
    double complex phasor = cpow(turn, (double)span.first);
    double complex window = 1;
    double complex sum = 0;
    for (size_t i = 0; i < span.count; i++, phasor *= turn, window *= window_turn) {
        sum += span_sample(span, i) * (1 - creal(window)) * phasor;
    }
    return 2 * sum / (double)span.count;
}

double span_tone(Span span, double frequency_hz) {
    return cabs(phasor_of(span, frequency_hz));
}

static double difference_at(Span span, size_t lag, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        const double difference = span_sample(span, i) - span_sample(span, i + lag);
        sum += difference * difference;
    }
    return sum;
}

// The first lag at which the wave nearly repeats, as in the YIN method; 0 if there is none.
static double rough_period(Span span) {
    const size_t longest = (size_t)fmin(span.tape->rate_hz / 20.0, (double)span.count / 2);
    double total = 0;
    double before = 0;
    double at = 0;
    for (size_t lag = 1; lag < longest; lag++) {
        const double after = difference_at(span, lag, (size_t)fmin((double)longest, 1024));
        if (lag > 3 && at < 0.12 * total / (double)lag && after >= at) {
            return (double)lag - 1 + (before - after) / (2 * (before - 2 * at + after));
        }
        total += after;
        before = at;
        at = after;
    }
    return 0;
}

// Then the phase that the fundamental gains from one window to a later one, over longer and longer
// distances, makes it exact.
double span_pitch_hz(Span span) {
    const double period = rough_period(span);
    if (period == 0) {
        return 0;
    }
    double frequency_hz = span.tape->rate_hz / period;
    for (size_t distance = (size_t)period; distance <= span.count / 2; distance *= 4) {
        Span early = span;
        early.count -= distance;
        Span late = early;
        late.first += distance;
        const double gained = carg(phasor_of(late, frequency_hz) / phasor_of(early, frequency_hz));
        frequency_hz += gained / (2 * M_PI) * span.tape->rate_hz / (double)distance;
    }
    return frequency_hz;
}

double span_brightness_hz(Span span) {
    const double slope = sqrt(difference_at(span, 1, span.count - 1) / (double)(span.count - 1));
    return slope / span_rms(span) * span.tape->rate_hz / (2 * M_PI);
}

double span_onset_s(Span span, double threshold) {
    for (size_t i = 0; i < span.count; i++) {
        if (fabs(span_sample(span, i)) > threshold) {
            return (double)i / span.tape->rate_hz;
        }
    }
    return -1;
}

double span_end_s(Span span, double threshold) {
    for (size_t i = span.count; i-- > 0;) {
        if (fabs(span_sample(span, i)) > threshold) {
            return (double)i / span.tape->rate_hz;
        }
    }
    return -1;
}

double span_roughness(Span span) {
    double largest = 0;
    for (size_t i = 2; i < span.count; i++) {
        largest = fmax(largest, fabs(span_sample(span, i) - 2 * span_sample(span, i - 1) +
                                     span_sample(span, i - 2)));
    }
    return largest;
}

double key_hz(double key) {
    return 440 * exp2((key - 69) / 12);
}

double cents_between(double frequency_hz, double reference_hz) {
    return 1200 * log2(frequency_hz / reference_hz);
}

double decibels_between(double level, double reference) {
    return 20 * log10(level / reference);
}
