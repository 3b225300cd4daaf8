// A feedback delay network: four all-passes smear the input, and sixteen lines then feed each other
// through a Hadamard matrix. The matrix loses nothing, so one low-pass in each line sets the decay
// exactly. The lines' lengths drift a little, which keeps any one frequency from ringing.
#include "effects/effect.h"

#include "base/vector.h"
#include "preset/tables/common.h"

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

static inline float diffuse(EffectUnit *unit, const size_t lengths[DIFFUSER_COUNT], float sample) {
    for (size_t stage = 0; stage < DIFFUSER_COUNT; stage++) {
        DelayLine *line = &unit->lines[LINE_COUNT + stage];
        const float delayed = delay_line_read(line, lengths[stage]);
        const float fed = sample + DIFFUSION * delayed;
        delay_line_write(line, fed);
        sample = delayed - DIFFUSION * fed;
    }
    return sample;
}

// An all-pass reads between samples, as anything else would lose treble and shorten the decay. It
// is best from half a sample to one and a half.
static inline void read_lines(const DelayLine *lines, Reverb *restrict reverb) {
    int ages[LINE_COUNT];
    float newer[LINE_COUNT];
    float older[LINE_COUNT];
    for (size_t line = 0; line < LINE_COUNT; line++) {
        ages[line] = (int)(reverb->delays[line] - 0.5F);
    }
    for (size_t line = 0; line < LINE_COUNT; line++) {
        newer[line] = delay_line_read(&lines[line], (size_t)ages[line]);
        older[line] = delay_line_read(&lines[line], (size_t)ages[line] + 1);
    }
    for (size_t line = 0; line < LINE_COUNT; line++) {
        const float rest = reverb->delays[line] - (float)ages[line];
        reverb->interpolated[line] =
            older[line] + (1 - rest) / (1 + rest) * (newer[line] - reverb->interpolated[line]);
        const float decayed = reverb->gains[line] * reverb->interpolated[line];
        reverb->damped[line] += reverb->lowpass_shares[line] * (decayed - reverb->damped[line]);
        reverb->gains[line] += reverb->gain_slopes[line];
        reverb->delays[line] += reverb->slopes[line];
    }
}

// Four rounds of sums and differences, which make the signals four times as large.
static inline void hadamard(const float *input, float *output) {
    float halfway[LINE_COUNT];
    for (size_t round = 0; round < 2; round++, input = output) {
        for (size_t i = 0; i < LINE_COUNT / 2; i++) {
            halfway[2 * i] = input[i] + input[i + LINE_COUNT / 2];
            halfway[2 * i + 1] = input[i] - input[i + LINE_COUNT / 2];
        }
        for (size_t i = 0; i < LINE_COUNT / 2; i++) {
            output[2 * i] = halfway[i] + halfway[i + LINE_COUNT / 2];
            output[2 * i + 1] = halfway[i] - halfway[i + LINE_COUNT / 2];
        }
    }
}

VECTORISED static void run_network(EffectUnit *unit, const float *send, size_t stride,
                                   float *frames, size_t frame_count) {
    Reverb *reverb = unit->state;
    size_t lengths[DIFFUSER_COUNT];
    for (size_t stage = 0; stage < DIFFUSER_COUNT; stage++) {
        lengths[stage] = (size_t)(lengths_ms[LINE_COUNT + stage] / 1000 * unit->rate_hz);
    }
    for (size_t frame = 0; frame < frame_count; frame++) {
        const float input =
            diffuse(unit, lengths, reverb->input_gain * send[stride * frame] + EFFECT_TINY);
        reverb->input_gain += reverb->input_slope;
        read_lines(unit->lines, reverb);
        float mixed[LINE_COUNT];
        hadamard(reverb->damped, mixed);
        float left = 0;
        float right = 0;
        for (size_t line = 0; line < LINE_COUNT; line++) {
            left += side_signs[0][line] * reverb->damped[line];
            right += side_signs[1][line] * reverb->damped[line];
            delay_line_write(&unit->lines[line], mixed[line] / 4 + input_signs[line] * input);
        }
        frames[2 * frame] = left;
        frames[2 * frame + 1] = right;
    }
}

const EffectKind reverb_effect = {
    sizeof(Reverb), LINE_COUNT + DIFFUSER_COUNT, longest_s, start, update, run_network};
