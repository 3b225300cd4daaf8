// A feedback delay network: four all-passes smear the input, and sixteen lines then feed each other
// through a Hadamard matrix. The matrix loses nothing, so one low-pass in each line sets the decay
// exactly. The lines' lengths drift a little, which keeps any one frequency from ringing.
#include "effects/effect.h"

#include "base/vector.h"
#include "preset/tables/common.h"

#include <string.h>

enum { LINE_COUNT = 16, DIFFUSER_COUNT = 4 };
_Static_assert(LINE_COUNT + DIFFUSER_COUNT <= EFFECT_MAX_LINES, "has its lines");

// The network's lines, then the all-passes'. No two are in a simple ratio.
static const float lengths_ms[LINE_COUNT + DIFFUSER_COUNT] = {
    23.9F, 67.3F, 41.9F, 97.1F, 53.3F, 28.7F, 83.9F, 45.7F, 90.7F, 37.1F,
    61.9F, 31.3F, 48.7F, 73.1F, 34.3F, 79.3F, 2.3F,  4.1F,  6.7F,  10.9F};

static const float input_signs[LINE_COUNT] = {1, 1, 1, -1, 1, 1, 1, -1, 1, 1, 1, -1, -1, -1, -1, 1};
// The sides agree on half of the lines, and so have nothing in common. The halves alternate in
// order of length, since in a short decay the short lines are the loudest.
static const float side_signs[2][LINE_COUNT] = {
    {1, 1, -1, 1, 1, -1, 1, 1, 1, -1, -1, -1, 1, 1, 1, -1},
    {1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, -1, 1, -1}};

#define DRIFT_S 0.0004F
#define SLOWEST_DRIFT_HZ 0.31F
#define DRIFT_STEP_HZ 0.037F
#define DIFFUSION 0.62F
// A full send at the usual decay comes back about as loud as it went.
#define INPUT_GAIN 0.18F
#define USUAL_DECAY_MS 2000.0F
#define QUIET_S 0.15F

typedef struct {
    float decay_octaves; // of the milliseconds
    uint32_t owner;
    float owners_decay_s;
    float spill_s;      // for so long the decay may not get shorter
    float tone_octaves; // of the hertz
    float input_gain, input_target, input_slope;
    float phases[LINE_COUNT];
    float delays[LINE_COUNT]; // in frames
    float slopes[LINE_COUNT];
    float gains[LINE_COUNT], gain_targets[LINE_COUNT], gain_slopes[LINE_COUNT];
    float lowpass_shares[LINE_COUNT];
    float interpolated[LINE_COUNT];
    float damped[LINE_COUNT];
} Reverb;

static double longest_s(size_t line) {
    return lengths_ms[line] / 1000 + 2 * DRIFT_S;
}

// Each line loses its share of 60 dB in a pass, and about as much again at the tone's frequency.
static void set_losses(EffectUnit *unit) {
    Reverb *reverb = unit->state;
    const float decay_ms = exp2f(reverb->decay_octaves);
    const float tone_radians = 2 * (float)M_PI * exp2f(reverb->tone_octaves) / unit->rate_hz;
    for (size_t line = 0; line < LINE_COUNT; line++) {
        const float gain = powf(1000, -lengths_ms[line] / decay_ms);
        const float curvature = (1 / (gain * gain) - 1) / (tone_radians * tone_radians);
        reverb->lowpass_shares[line] = 2 / (1 + sqrtf(1 + 4 * curvature));
        reverb->gain_targets[line] = gain;
    }
    // A long decay gathers more sound. Most of that is taken back.
    reverb->input_target = INPUT_GAIN * powf(USUAL_DECAY_MS / decay_ms, 0.35F);
}

static float delay_frames(const EffectUnit *unit, size_t line) {
    const Reverb *reverb = unit->state;
    const float drift_s = DRIFT_S * sinf(2 * (float)M_PI * reverb->phases[line]);
    return (lengths_ms[line] / 1000 + drift_s) * unit->rate_hz;
}

static void start(EffectUnit *unit, const EffectControl *control) {
    Reverb *reverb = unit->state;
    reverb->decay_octaves = log2f(control->values[REVERB_DECAY]);
    reverb->tone_octaves = log2f(control->values[REVERB_TONE]);
    reverb->owner = control->owner;
    set_losses(unit);
    reverb->input_gain = reverb->input_target;
    for (size_t line = 0; line < LINE_COUNT; line++) {
        reverb->gains[line] = reverb->gain_targets[line];
        reverb->phases[line] = fmodf(0.382F * (float)line, 1);
        reverb->delays[line] = delay_frames(unit, line);
    }
}

// When another sound takes over, the last one's tail first gets the time to fall by 40 dB.
static float wanted_decay(Reverb *reverb, const EffectControl *control, float tick_s) {
    const float octaves = log2f(control->values[REVERB_DECAY]);
    reverb->spill_s -= tick_s;
    if (control->owner != reverb->owner) {
        reverb->owner = control->owner;
        reverb->spill_s = fmaxf(reverb->spill_s, reverb->owners_decay_s * 40 / 60);
    }
    reverb->owners_decay_s = control->values[REVERB_DECAY] / 1000;
    return reverb->spill_s > 0 ? fmaxf(octaves, reverb->decay_octaves) : octaves;
}

static float update(EffectUnit *unit, const EffectControl *control, size_t tick_frames) {
    Reverb *reverb = unit->state;
    const float tick_s = (float)tick_frames / unit->rate_hz;
    const float decay = effect_follow(reverb->decay_octaves, wanted_decay(reverb, control, tick_s));
    const float tone = effect_follow(reverb->tone_octaves, log2f(control->values[REVERB_TONE]));
    if (decay != reverb->decay_octaves || tone != reverb->tone_octaves) {
        reverb->decay_octaves = decay;
        reverb->tone_octaves = tone;
        set_losses(unit);
    }
    reverb->input_slope = (reverb->input_target - reverb->input_gain) / (float)tick_frames;
    for (size_t line = 0; line < LINE_COUNT; line++) {
        reverb->gain_slopes[line] =
            (reverb->gain_targets[line] - reverb->gains[line]) / (float)tick_frames;
        float *phase = &reverb->phases[line];
        *phase += (SLOWEST_DRIFT_HZ + DRIFT_STEP_HZ * (float)line) * tick_s;
        *phase -= *phase >= 1 ? 1 : 0;
        reverb->slopes[line] =
            (delay_frames(unit, line) - reverb->delays[line]) / (float)tick_frames;
    }
    return QUIET_S;
}

// Every line is longer than a tick, so nothing that a run writes comes round within it. Each stage
// therefore takes the whole run at once.
typedef float Run[EFFECT_MAX_RUN_FRAMES + 8];

static inline void diffuse(EffectUnit *unit, float *samples, size_t count) {
    for (size_t line = LINE_COUNT; line < LINE_COUNT + DIFFUSER_COUNT; line++) {
        Run held;
        delay_line_read_run(&unit->lines[line], (size_t)(lengths_ms[line] / 1000 * unit->rate_hz),
                            held, count);
        for (size_t i = 0; i < count; i++) {
            const float fed = samples[i] + DIFFUSION * held[i];
            samples[i] = held[i] - DIFFUSION * fed;
            held[i] = fed;
        }
        delay_line_write_run(&unit->lines[line], held, count);
    }
}

// An all-pass reads between samples, as anything else would lose treble and shorten the decay. It
// is best from half a sample to one and a half.
static inline int age_of(float delay_frames) {
    return (int)(delay_frames - 0.5F);
}

// For how many frames, up to `limit`, all lines are read at the ages that they have now.
static inline size_t steady_frames(const Reverb *reverb, size_t limit) {
    float delays[LINE_COUNT];
    memcpy(delays, reverb->delays, sizeof delays);
    size_t count = 0;
    for (int changes = 0; changes == 0 && count < limit; count++) {
#pragma GCC unroll 1 // or there would be no loop left to make vector code of
        for (size_t line = 0; line < LINE_COUNT; line++) {
            delays[line] += reverb->slopes[line];
            changes |= age_of(delays[line]) ^ age_of(reverb->delays[line]);
        }
    }
    return count;
}

// These filters are recursive, so here the lines go side by side and the frames one by one.
static inline void read_lines(const DelayLine *lines, Reverb *restrict reverb, Run *restrict runs,
                              size_t count) {
    float ages[LINE_COUNT];
    float frames[EFFECT_MAX_RUN_FRAMES + 1][LINE_COUNT];
    for (size_t line = 0; line < LINE_COUNT; line++) {
        ages[line] = (float)age_of(reverb->delays[line]);
        delay_line_read_run(&lines[line], (size_t)ages[line] + 1, runs[line], count + 1);
    }
    for (size_t i = 0; i <= count; i++) {
        for (size_t line = 0; line < LINE_COUNT; line++) {
            frames[i][line] = runs[line][i];
        }
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t line = 0; line < LINE_COUNT; line++) {
            const float rest = reverb->delays[line] - ages[line];
            const float change = frames[i + 1][line] - reverb->interpolated[line];
            reverb->interpolated[line] = frames[i][line] + (1 - rest) / (1 + rest) * change;
            const float decayed = reverb->gains[line] * reverb->interpolated[line];
            reverb->damped[line] += reverb->lowpass_shares[line] * (decayed - reverb->damped[line]);
            reverb->gains[line] += reverb->gain_slopes[line];
            reverb->delays[line] += reverb->slopes[line];
            frames[i][line] = reverb->damped[line];
        }
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t line = 0; line < LINE_COUNT; line++) {
            runs[line][i] = frames[i][line];
        }
    }
}

// Four rounds of sums and differences, which make the signals four times as large.
static inline void hadamard(float *signals) {
#pragma GCC unroll 4
    for (size_t round = 0; round < 4; round++) {
        const size_t distance = LINE_COUNT / 2 >> round;
#pragma GCC unroll 16
        for (size_t line = 0; line < LINE_COUNT; line++) {
            if ((line & distance) == 0) {
                const float difference = signals[line] - signals[line + distance];
                signals[line] += signals[line + distance];
                signals[line + distance] = difference;
            }
        }
    }
}

// Sums the lines to the two sides, and replaces them with what they are fed.
static inline void mix_lines(Run *restrict runs, const float *restrict input,
                             float *restrict frames, size_t count) {
    for (size_t i = 0; i < count; i++) {
        float left = 0;
        float right = 0;
        float mixed[LINE_COUNT];
#pragma GCC unroll 16
        for (size_t line = 0; line < LINE_COUNT; line++) {
            mixed[line] = runs[line][i];
            left += side_signs[0][line] * mixed[line];
            right += side_signs[1][line] * mixed[line];
        }
        frames[2 * i] = left;
        frames[2 * i + 1] = right;
        hadamard(mixed);
#pragma GCC unroll 16
        for (size_t line = 0; line < LINE_COUNT; line++) {
            runs[line][i] = mixed[line] / 4 + input_signs[line] * input[i];
        }
    }
}

VECTORISED static void run_network(EffectUnit *unit, const float *send, size_t stride,
                                   float *frames, size_t frame_count) {
    Reverb *reverb = unit->state;
    Run input;
    for (size_t i = 0; i < frame_count; i++) {
        input[i] = reverb->input_gain * send[stride * i] + EFFECT_TINY;
        reverb->input_gain += reverb->input_slope;
    }
    diffuse(unit, input, frame_count);
    for (size_t done = 0, count; done < frame_count; done += count) {
        Run runs[LINE_COUNT];
        count = steady_frames(reverb, frame_count - done);
        read_lines(unit->lines, reverb, runs, count);
        mix_lines(runs, input + done, frames + 2 * done, count);
        for (size_t line = 0; line < LINE_COUNT; line++) {
            delay_line_write_run(&unit->lines[line], runs[line], count);
        }
    }
}

const EffectKind reverb_effect = {
    sizeof(Reverb), LINE_COUNT + DIFFUSER_COUNT, longest_s, start, update, run_network};
