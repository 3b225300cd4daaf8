// Two copies on each side, whose delays a sine moves a quarter of a cycle apart. All four delays
// differ, so the sides do not cancel in mono.
#include "effects/effect.h"

#include "preset/tables/common.h"

enum { TAP_COUNT = 4 }; // left and right in turn

static const float middle_delays_s[TAP_COUNT] = {0.0113F, 0.0137F, 0.0191F, 0.0167F};
static const float phases[TAP_COUNT] = {0, 0.5F, 0.25F, 0.75F};

#define LONGEST_S 0.026F
#define FULL_SWING_S 0.005F
// A fast chorus with the whole swing would be a vibrato of semitones.
#define SWING_HALVED_HZ 1.5F
#define TAP_GAIN 0.5F

typedef struct {
    float rate_hz;
    float swing_s;
    float phase;
    float delays[TAP_COUNT]; // in frames
    float slopes[TAP_COUNT];
} Chorus;

static double longest_s(size_t line) {
    (void)line;
    return LONGEST_S;
}

static float swing_s(const float *values) {
    return FULL_SWING_S * values[CHORUS_DEPTH] / 100 / (1 + values[CHORUS_RATE] / SWING_HALVED_HZ);
}

static float delay_frames(const EffectUnit *unit, size_t tap) {
    const Chorus *chorus = unit->state;
    const float wave = sinf(2 * (float)M_PI * (chorus->phase + phases[tap]));
    return (middle_delays_s[tap] + chorus->swing_s * wave) * unit->rate_hz;
}

static void start(EffectUnit *unit, const EffectControl *control) {
    Chorus *chorus = unit->state;
    chorus->rate_hz = control->values[CHORUS_RATE];
    chorus->swing_s = swing_s(control->values);
    for (size_t tap = 0; tap < TAP_COUNT; tap++) {
        chorus->delays[tap] = delay_frames(unit, tap);
    }
}

static float update(EffectUnit *unit, const EffectControl *control, size_t tick_frames) {
    Chorus *chorus = unit->state;
    chorus->rate_hz = effect_follow(chorus->rate_hz, control->values[CHORUS_RATE]);
    chorus->swing_s = effect_follow(1000 * chorus->swing_s, 1000 * swing_s(control->values)) / 1000;
    chorus->phase = fmodf(chorus->phase + chorus->rate_hz * (float)tick_frames / unit->rate_hz, 1);
    for (size_t tap = 0; tap < TAP_COUNT; tap++) {
        chorus->slopes[tap] = (delay_frames(unit, tap) - chorus->delays[tap]) / (float)tick_frames;
    }
    return LONGEST_S;
}

// By a cubic. A straight line would dull the treble by turns as the delay moves.
static float read_between(const DelayLine *line, float age) {
    const size_t whole = (size_t)age;
    const float share = age - (float)whole;
    const float newest = delay_line_read(line, whole - 1);
    const float newer = delay_line_read(line, whole);
    const float older = delay_line_read(line, whole + 1);
    const float oldest = delay_line_read(line, whole + 2);
    const float cube = (oldest - newest) / 2 + 1.5F * (newer - older);
    const float square = newest - 2.5F * newer + 2 * older - oldest / 2;
    return newer + share * ((older - newest) / 2 + share * (square + share * cube));
}

static void run(EffectUnit *unit, const float *send, size_t stride, float *frames,
                size_t frame_count) {
    Chorus *chorus = unit->state;
    for (size_t frame = 0; frame < frame_count; frame++, send += stride) {
        for (size_t side = 0; side < 2; side++) {
            float sum = 0;
            for (size_t tap = side; tap < TAP_COUNT; tap += 2) {
                sum += read_between(&unit->lines[side], chorus->delays[tap]);
                chorus->delays[tap] += chorus->slopes[tap];
            }
            frames[2 * frame + side] = TAP_GAIN * sum;
            delay_line_write(&unit->lines[side], send[side] + EFFECT_TINY);
        }
    }
}

const EffectKind chorus_effect = {sizeof(Chorus), 2, longest_s, start, update, run};
