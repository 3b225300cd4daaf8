// Measures that stand in for a listener. All of them need a tape at 48 kHz.
#pragma once

#include "support/measure.h"

enum { HEARING_RATE_HZ = 48000, INTONATION_FRAMES = 16384 };
enum { PORTRAIT_SLICES = 40, PORTRAIT_SLICE_FRAMES = 2048, PORTRAIT_HOP_FRAMES = 1440 };
enum { PORTRAIT_BANDS = 104 };

// The mean square of the loudest 200 ms, K-weighted and summed over both sides as in ITU-R BS.1770.
double hear_power(Span span);
double power_to_lufs(double power);

// The mean power of the two sides, which unlike span_rms does not let them cancel.
double hear_stereo_db(Span span);

typedef enum { FILTER_LOW_PASS, FILTER_HIGH_PASS } FilterKind;

// Changes the tape, by a Butterworth filter of an even order.
void hear_through(Span span, FilterKind kind, double corner_hz, int order);

typedef struct {
    double share; // of all power, at the harmonics of the pitch and the two octaves below it
    double cents; // of the strongest partial at any octave of the pitch; of a cluster, its centre
} Intonation;

// Of the span's first INTONATION_FRAMES.
Intonation hear_intonation(Span span, double pitch_hz);

// The time that a sound takes from barely there to half its height, and from a quarter of its
// height to barely there. A click is a start or an end that takes no time.
double hear_rise_ms(Span span);
double hear_fall_ms(Span span);

// A spectrogram in semitone bands, of the middle and of the difference between the sides. It is
// compressed as loudness is and sums to 1, so that level does not count.
typedef struct {
    float cells[PORTRAIT_SLICES][2][PORTRAIT_BANDS];
} Portrait;

void hear_portrait(Portrait *portrait, Span span);
// The share that two do not have in common: 0 for the same sound, 1 for no overlap at all.
double portrait_distance(const Portrait *a, const Portrait *b);
// Its centre of gravity, in semitones. It rises with brightness.
double portrait_height(const Portrait *portrait);
