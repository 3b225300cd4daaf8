// Measuring recorded sound: level, pitch, brightness, onsets and clicks.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    float *frames; // left and right in turn
    size_t frame_count;
    size_t capacity;
    uint32_t rate_hz;
} Tape;

typedef enum { SIDE_BOTH, SIDE_LEFT, SIDE_RIGHT } Side;

// A stretch of a tape, which stays good as the tape grows. Both sides are measured as their mean.
typedef struct {
    const Tape *tape;
    size_t first;
    size_t count;
    Side side;
} Span;

// Makes room for more frames, and returns where they go.
Span tape_extend(Tape *tape, size_t frame_count);

// Times count from the span's start, and may reach outside it.
Span span_part(Span span, double from_s, double to_s);
Span span_last(Span span, double seconds);
Span span_side(Span span, Side side);
double span_sample(Span span, size_t index);

double span_peak(Span span);
double span_rms(Span span);
// Whether every sample of both sides is exactly 0.
bool span_is_silent(Span span);
bool spans_are_equal(Span a, Span b);

// The amplitude of one frequency, through a Hann window.
double span_tone(Span span, double frequency_hz);
// The fundamental of a steady sound, from 20 Hz up.
double span_pitch_hz(Span span);
// The frequency of a sine with the same ratio of slope to level. It rises with brightness.
double span_brightness_hz(Span span);

// When the sound first exceeds a level, and when it last does; -1 if it never does.
double span_onset_s(Span span, double threshold);
double span_end_s(Span span, double threshold);
// The largest second difference. A smooth wave has a small one, and a click its full height.
double span_roughness(Span span);

double key_hz(double key);
double cents_between(double frequency_hz, double reference_hz);
double decibels_between(double level, double reference);
