// Chorus, delay and reverb by themselves: what each makes of an impulse, of noise and of a sine.
#include "base/numbers.h"
#include "effects/effects.h"
#include "preset/tables/common.h"
#include "support/measure.h"
#include "support/test.h"

#include <stdlib.h>

typedef enum { SIGNAL_NONE, SIGNAL_IMPULSE, SIGNAL_NOISE, SIGNAL_SINE } Signal;

#define SINE_HZ 220.0

// One effect, with a tape of its return.
typedef struct {
    Effect effect;
    Effects effects;
    float values[COMMON_PARAMETER_COUNT];
    float beats_per_s;
    uint32_t owner;
    uint32_t seed;
    Tape tape;
} Rig;

static Rig open_rig(Effect effect, uint32_t rate_hz) {
    Rig rig = {.effect = effect, .beats_per_s = 2, .seed = 1, .tape.rate_hz = rate_hz};
    for (size_t number = 0; number < COMMON_PARAMETER_COUNT; number++) {
        rig.values[number] = common_parameters[number].initial;
    }
    assert_true(effects_open(&rig.effects, rate_hz));
    return rig;
}

static void close_rig(Rig *rig) {
    effects_close(&rig->effects);
    free(rig->tape.frames);
}

static float next_sample(Rig *rig, Signal signal, Span span, size_t index) {
    switch (signal) {
    case SIGNAL_IMPULSE:
        return index == 0 ? 1 : 0;
    case SIGNAL_NOISE:
        rig->seed = rig->seed * 1664525 + 1013904223;
        return (float)rig->seed / 0x1p31F - 1;
    case SIGNAL_SINE:
        return (float)sin(2 * M_PI * SINE_HZ * (double)(span.first + index) / rig->tape.rate_hz);
    default:
        return 0;
    }
}

static Span feed(Rig *rig, Signal signal, double seconds) {
    enum { MOST_TICK_FRAMES = 384 };
    static const Effect effect_of_channel[SEND_COUNT] = {EFFECT_CHORUS, EFFECT_CHORUS, EFFECT_DELAY,
                                                         EFFECT_REVERB};
    const size_t tick_frames = rig->tape.rate_hz / 1000;
    const Span span = tape_extend(&rig->tape, tick_frames * (size_t)lround(seconds * 1000));
    const EffectControl control = {rig->values, rig->beats_per_s, rig->owner};
    const EffectControl controls[EFFECT_COUNT] = {control, control, control};
    for (size_t done = 0; done < span.count; done += tick_frames) {
        float sends[MOST_TICK_FRAMES][SEND_COUNT];
        float *frames = rig->tape.frames + 2 * (span.first + done);
        for (size_t frame = 0; frame < tick_frames; frame++) {
            const float sample = next_sample(rig, signal, span, done + frame);
            for (size_t channel = 0; channel < SEND_COUNT; channel++) {
                sends[frame][channel] = effect_of_channel[channel] == rig->effect ? sample : 0;
            }
            frames[2 * frame] = frames[2 * frame + 1] = 0;
        }
        effects_begin_tick(&rig->effects, controls, tick_frames);
        effects_run(&rig->effects, controls, sends[0], frames, tick_frames);
    }
    return span;
}

// The mean power of many frequencies of both sides, since any one of them comes and goes.
static double band_db(Span span, double low_hz, double high_hz) {
    enum { PROBE_COUNT = 160 };
    double power = 0;
    for (int probe = 0; probe < PROBE_COUNT; probe++) {
        const double frequency_hz = low_hz + (high_hz - low_hz) * probe / PROBE_COUNT;
        power +=
            pow(span_tone(span_side(span, probe % 2 ? SIDE_LEFT : SIDE_RIGHT), frequency_hz), 2);
    }
    return 10 * log10(power / PROBE_COUNT);
}

// From the fall between two stretches of the tail, which lie some 30 dB apart.
static double decay_time_s(Span tail, double expected_s, double low_hz, double high_hz) {
    const double early_db =
        band_db(span_part(tail, 0.2 * expected_s, 0.4 * expected_s), low_hz, high_hz);
    const double late_db =
        band_db(span_part(tail, 0.7 * expected_s, 0.9 * expected_s), low_hz, high_hz);
    return 0.5 * expected_s * 60 / (early_db - late_db);
}

static void the_reverb_decays_as_set_at_every_rate(void **state) {
    (void)state;
    const uint32_t rates_hz[] = {8000, 44100, 48000, 96000, 384000};
    const double times_s[] = {0.6, 1.8, 5};
    for (size_t i = 0; i < COUNT_OF(rates_hz) * COUNT_OF(times_s); i++) {
        const double time_s = times_s[i % COUNT_OF(times_s)];
        Rig rig = open_rig(EFFECT_REVERB, rates_hz[i / COUNT_OF(times_s)]);
        rig.values[REVERB_DECAY] = (float)(1000 * time_s);
        rig.values[REVERB_TONE] = 20000;
        feed(&rig, SIGNAL_NOISE, 0.2);
        const Span tail = feed(&rig, SIGNAL_NONE, time_s);
        assert_near(decay_time_s(tail, time_s, 100, 900) / time_s, 1, 0.1);
        close_rig(&rig);
    }
}

static void the_reverb_is_half_as_long_at_its_tone(void **state) {
    (void)state;
    Rig rig = open_rig(EFFECT_REVERB, 48000);
    rig.values[REVERB_DECAY] = 4000;
    rig.values[REVERB_TONE] = 3000;
    feed(&rig, SIGNAL_NOISE, 0.2);
    assert_near(decay_time_s(feed(&rig, SIGNAL_NONE, 2), 2, 2800, 3200), 2, 0.25);
    close_rig(&rig);
}

// Abel and Huang's echo density: 1 for noise, and near 0 for single echoes.
static double echo_density(Span span) {
    const double deviation = span_rms(span);
    size_t outside_count = 0;
    for (size_t i = 0; i < span.count; i++) {
        outside_count += fabs(span_sample(span, i)) > deviation;
    }
    return (double)outside_count / (double)span.count / erfc(M_SQRT1_2);
}

static void the_reverbs_tail_is_dense(void **state) {
    (void)state;
    Rig rig = open_rig(EFFECT_REVERB, 48000);
    const Span response = span_side(feed(&rig, SIGNAL_IMPULSE, 1), SIDE_LEFT);
    for (int slice = 3; slice < 30; slice++) {
        assert_between(echo_density(span_part(response, 0.03 * slice, 0.03 * (slice + 1))), 0.85,
                       1.15);
    }
    close_rig(&rig);
}

// Of so many frequencies in true noise, the strongest stands some 9 dB over their mean.
static void no_frequency_rings_in_the_reverb(void **state) {
    (void)state;
    enum { PROBE_COUNT = 1900 };
    Rig rig = open_rig(EFFECT_REVERB, 16000);
    rig.values[REVERB_DECAY] = 6000;
    rig.values[REVERB_TONE] = 20000;
    const Span late = span_last(feed(&rig, SIGNAL_IMPULSE, 4), 1);
    double sum = 0;
    double most = 0;
    for (int probe = 0; probe < PROBE_COUNT; probe++) {
        const double power = pow(span_tone(late, 100 + probe), 2);
        sum += power;
        most = fmax(most, power);
    }
    assert_between(10 * log10(most * PROBE_COUNT / sum), 0, 12);
    close_rig(&rig);
}

static double correlation(Span span) {
    const Span left = span_side(span, SIDE_LEFT);
    const Span right = span_side(span, SIDE_RIGHT);
    double sum = 0;
    for (size_t i = 0; i < span.count; i++) {
        sum += span_sample(left, i) * span_sample(right, i);
    }
    return sum / (double)span.count / span_rms(left) / span_rms(right);
}

// Sides with nothing in common lose 3 dB in mono, and opposed ones everything.
static void the_sides_differ_and_survive_mono(void **state) {
    (void)state;
    for (Effect effect = 0; effect < EFFECT_COUNT; effect++) {
        Rig rig = open_rig(effect, 48000);
        rig.values[DELAY_SPREAD] = 100;
        const Span span = span_last(feed(&rig, SIGNAL_NOISE, 3), 2);
        assert_near(correlation(span), 0, 0.15);
        const double side_rms =
            hypot(span_rms(span_side(span, SIDE_LEFT)), span_rms(span_side(span, SIDE_RIGHT))) *
            M_SQRT1_2;
        assert_near(decibels_between(span_rms(span), side_rms), -3, 0.7);
        close_rig(&rig);
    }
}

static void echoes_come_on_time_and_take_turns(void **state) {
    (void)state;
    const uint32_t rates_hz[] = {8000, 48000, 192000};
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        Rig rig = open_rig(EFFECT_DELAY, rates_hz[i]);
        rig.values[DELAY_TIME] = 250;
        rig.values[DELAY_SPREAD] = 100;
        rig.values[DELAY_FEEDBACK] = 50;
        feed(&rig, SIGNAL_SINE, 0.1);
        const Span span = span_part(feed(&rig, SIGNAL_NONE, 0.9), -0.1, 0.9);
        const Span left = span_side(span, SIDE_LEFT);
        const Span right = span_side(span, SIDE_RIGHT);
        assert_near(span_onset_s(left, 0.01), 0.25, 0.0005);
        assert_near(span_onset_s(right, 0.01), 0.5, 0.0005);
        assert_near(span_peak(left), 1, 0.02);
        assert_near(span_peak(right), 0.5, 0.02);
        assert_near(span_peak(span_part(left, 0.7, 0.9)), 0.25, 0.02);
        close_rig(&rig);
    }
}

static void the_chorus_drifts_as_deep_as_it_is_set(void **state) {
    (void)state;
    double purities[2];
    for (int is_deep = 0; is_deep < 2; is_deep++) {
        Rig rig = open_rig(EFFECT_CHORUS, 48000);
        rig.values[CHORUS_RATE] = 2;
        rig.values[CHORUS_DEPTH] = is_deep ? 100 : 0;
        const Span span = span_side(span_last(feed(&rig, SIGNAL_SINE, 4.1), 4), SIDE_LEFT);
        purities[is_deep] = span_tone(span, SINE_HZ) * M_SQRT1_2 / span_rms(span);
        close_rig(&rig);
    }
    assert_near(purities[0], 1, 0.01);
    assert_between(purities[1], 0, 0.7);
}

// A step of a hundredth of the sine's height would be twelve times as rough as the sine.
static void no_setting_clicks_when_it_jumps(void **state) {
    (void)state;
    const double sine_roughness = pow(2 * M_PI * SINE_HZ / 48000, 2);
    for (size_t number = CHORUS_RATE; number <= REVERB_TONE; number++) {
        Rig rig = open_rig(number < DELAY_TIME     ? EFFECT_CHORUS
                           : number < REVERB_DECAY ? EFFECT_DELAY
                                                   : EFFECT_REVERB,
                           48000);
        rig.values[REVERB_DECAY] = 500;
        rig.values[DELAY_TIME] = 101;
        rig.values[DELAY_FEEDBACK] = 20;
        const Span before = feed(&rig, SIGNAL_SINE, 4);
        for (int jump = 0; jump < 4; jump++) {
            const Parameter *parameter = &common_parameters[number];
            rig.values[number] = jump % 2 ? parameter->minimum : parameter->maximum;
            feed(&rig, SIGNAL_SINE, 0.301);
        }
        const Span span = span_side(span_part(before, 4, 5.2), SIDE_LEFT);
        assert_between(span_roughness(span) / span_peak(span), 0, 3 * sine_roughness);
        close_rig(&rig);
    }
}

static void each_ends_in_exact_silence_and_sleeps(void **state) {
    (void)state;
    for (Effect effect = 0; effect < EFFECT_COUNT; effect++) {
        Rig rig = open_rig(effect, 48000);
        assert_true(span_is_silent(feed(&rig, SIGNAL_NONE, 0.1)) &&
                    effects_are_silent(&rig.effects));
        feed(&rig, SIGNAL_NOISE, 0.1);
        assert_false(effects_are_silent(&rig.effects));
        const Span tail = feed(&rig, SIGNAL_NONE, 6);
        assert_true(effects_are_silent(&rig.effects) && span_is_silent(span_last(tail, 1)));
        // It did not stop while it could be heard.
        assert_between(span_end_s(tail, 0) - span_end_s(tail, 2e-5), 0.02, 6);
        close_rig(&rig);
    }
}

static void the_longest_tails_stay_bounded(void **state) {
    (void)state;
    for (Effect effect = EFFECT_DELAY; effect <= EFFECT_REVERB; effect++) {
        Rig rig = open_rig(effect, 8000);
        for (size_t number = DELAY_FEEDBACK; number <= REVERB_TONE; number++) {
            rig.values[number] = common_parameters[number].maximum;
        }
        const double fed_rms = span_rms(span_last(feed(&rig, SIGNAL_NOISE, 60), 10));
        assert_between(fed_rms, 0.1, 3);
        assert_between(span_rms(span_last(feed(&rig, SIGNAL_NONE, 30), 2)), 0, fed_rms / 30);
        close_rig(&rig);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reverb_decays_as_set_at_every_rate),
        cmocka_unit_test(the_reverb_is_half_as_long_at_its_tone),
        cmocka_unit_test(the_reverbs_tail_is_dense),
        cmocka_unit_test(no_frequency_rings_in_the_reverb),
        cmocka_unit_test(the_sides_differ_and_survive_mono),
        cmocka_unit_test(echoes_come_on_time_and_take_turns),
        cmocka_unit_test(the_chorus_drifts_as_deep_as_it_is_set),
        cmocka_unit_test(no_setting_clicks_when_it_jumps),
        cmocka_unit_test(each_ends_in_exact_silence_and_sleeps),
        cmocka_unit_test(the_longest_tails_stay_bounded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
