// A copy's phase is its FREQ times the chip's countdown, so a new FREQ makes it jump. But a voice
// has its chip to itself, and can move TIME to make up for that. A move of under half a cycle is
// enough for the first copy, and the second is off by only 1 / FREQ of that move.
#include "voice/drivers/orion/tone.h"

#include "base/numbers.h"
#include "chip/orion/registers.h"
#include "preset/tables/orion.h"
#include "voice/driver.h"

enum {
    HIGHEST_OCTAVE = ORION_OCT_FAULTY - 1,
    CYCLE_BITS = 18, // at FREQ 1 in octave 0, a cycle takes 2^18 samples
    // TIME moves by whole samples. One of these neighbouring cycles will fit it more closely.
    SPARE_CYCLES = 4,
};

// Phases are unsigned, so that they wrap as they should.
#define CYCLE 0x1p32

// A slide may take FREQ a third of an octave out of its range before the octave changes.
#define OCTAVE_MARGIN 1.26F

// The copies are one step of FREQ apart, so its range sets the detuning.
static const float lowest_freqs[] = {
    [ORION_DETUNE_NARROW] = 400, [ORION_DETUNE_DEMO] = 256, [ORION_DETUNE_WIDE] = 160};

static float step_hz(int octave) {
    return ldexpf(ORION_RATE_HZ, octave - CYCLE_BITS);
}

// The second channel needs its octaves too.
static int highest_shared_octave(const float *values) {
    return HIGHEST_OCTAVE - (int)values[ORION_SECOND_OCTAVES];
}

float orion_highest_shared_hz(const float *values) {
    return ORION_FREQ_MAX * step_hz(highest_shared_octave(values));
}

float orion_highest_hz(const float *values) {
    return fades_high_layers(values) ? ORION_FREQ_MAX * step_hz(HIGHEST_OCTAVE)
                                     : orion_highest_shared_hz(values);
}

OrionPitch orion_pitch_for(const float *values, float frequency_hz, OrionPitch present) {
    const float range_hz = lowest_freqs[(size_t)values[ORION_DETUNE]] * step_hz(0);
    const float place = ldexpf(frequency_hz / range_hz, -present.octave);
    const bool is_shared =
        !fades_high_layers(values) || frequency_hz <= orion_highest_shared_hz(values);
    const int highest = is_shared ? highest_shared_octave(values) : HIGHEST_OCTAVE;
    const bool stays = present.freq != 0 && present.octave <= highest &&
                       place * OCTAVE_MARGIN > 1 && place < 2 * OCTAVE_MARGIN &&
                       (is_shared || frequency_hz <= ORION_FREQ_MAX * step_hz(present.octave));
    const int octave =
        stays ? present.octave : clamp_int(ilogbf(frequency_hz / range_hz), 0, highest);
    // The pair is centred on FREQ and a half.
    return (OrionPitch){clamp_int((int)(frequency_hz / step_hz(octave)), 1, ORION_FREQ_MAX),
                        octave};
}

// How far the second copy is ahead of the first.
static uint32_t beat_at(uint32_t countdown, int octave) {
    return countdown << (32 - CYCLE_BITS + octave);
}

static uint32_t phase_at(uint32_t countdown, OrionPitch pitch) {
    return (uint32_t)pitch.freq * beat_at(countdown, pitch.octave);
}

// The short way round.
static double phase_difference(uint32_t a, uint32_t b) {
    return (int32_t)(a - b);
}

uint32_t orion_starting_time(OrionPitch pitch) {
    return (uint32_t)(CYCLE / 4 / phase_at(1, pitch));
}

uint32_t orion_matching_time(uint32_t time, OrionPitch from, OrionPitch to) {
    const uint32_t countdown = ORION_TIME_MAX - time;
    const uint32_t beat = beat_at(countdown, from.octave);
    const uint32_t phase = phase_at(countdown, from);

    // The nearest count with the same beat, which in the same octave is the present one.
    const double beat_step = beat_at(1, to.octave);
    const uint32_t near =
        countdown +
        (uint32_t)lrint(phase_difference(beat, beat_at(countdown, to.octave)) / beat_step);

    const double jump = phase_difference(phase, phase_at(near, to));
    uint32_t best = near;
    double least_error = INFINITY;
    for (int cycles = -SPARE_CYCLES; cycles <= SPARE_CYCLES; cycles++) {
        const uint32_t trial = near + (uint32_t)lrint((jump + cycles * CYCLE) / phase_at(1, to));
        const double first = phase_difference(phase_at(trial, to), phase);
        const double second = first + phase_difference(beat_at(trial, to.octave), beat);
        const double error = first * first + second * second;
        if (error < least_error) {
            least_error = error;
            best = trial;
        }
    }
    return (ORION_TIME_MAX - best) & ORION_TIME_MAX;
}
