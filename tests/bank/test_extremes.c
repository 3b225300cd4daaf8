// The factory presets at the top of the keyboard, and the cymbals' length and body.
#include "bank/survey.h"
#include "base/numbers.h"
#include "support/test.h"

// The share of the power between two multiples of the key's frequency, by a comb of probes.
static double power_between(Span span, int key, double low_ratio, double high_ratio) {
    const double spacing_hz = HEARING_RATE_HZ / (double)span.count;
    const int count = (int)((high_ratio - low_ratio) * key_hz(key) / spacing_hz);
    double power = 0;
    for (int probe = 0; probe < count; probe++) {
        // A Hann window spreads each partial over one and a half probes.
        power += pow(span_tone(span, low_ratio * key_hz(key) + probe * spacing_hz), 2) / 2 / 1.5;
    }
    return power / pow(span_rms(span), 2);
}

static Take *play(const char *preset, int key, double seconds) {
    Take *take = survey_open_take(preset);
    take_note(take, key, ORDINARY_VELOCITY);
    take_run(take, seconds);
    return take;
}

static void no_layer_folds_down_on_the_top_keys(void **state) {
    (void)state;
    const char *const presets[] = {"glockenspiel", "tubular-bell", "orion-halo", "orion-bell"};
    for (size_t i = 0; i < COUNT_OF(presets); i++) {
        for (int key = 88; key <= 100; key += 2) {
            Take *take = play(presets[i], key, 0.07);
            const Span span = span_last(take_whole(take), 0.05);
            assert_between(
                power_between(span, key, 0.45, 0.55) + power_between(span, key, 1.3, 1.6), 0, 0.01);
            assert_between(power_between(span, key, 0.9, 1.1), 0.3, 1.1);
            take_close(take);
        }
    }
}

static void a_sample_has_few_aliases_on_high_keys(void **state) {
    (void)state;
    for (int key = 72; key <= 96; key += 3) {
        Take *take = play("wave-table", key, 0.3);
        const Span span = span_last(take_whole(take), 0.05);
        double share = 0;
        for (int harmonic = 0; (harmonic + 1) * key_hz(key) < 12000; harmonic++) {
            share += power_between(span, key, harmonic + 0.35, harmonic + 0.65) / 0.3;
        }
        assert_between(10 * log10(share), -200, -30);
        take_close(take);
    }
}

static void cymbals_ring_and_have_a_body(void **state) {
    (void)state;
    const int keys[] = {49, 51, 52, 57, 59};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        Take *take = play("kit-standard", keys[i], 1.6);
        const Span start = span_part(take_whole(take), 0, 0.1);
        const double start_db = hear_stereo_db(start);
        assert_between(hear_stereo_db(span_last(take_whole(take), 0.1)) - start_db, -42, -15);
        hear_through(take_whole(take), FILTER_LOW_PASS, 1500, 4);
        assert_between(hear_stereo_db(start) - start_db, -18, -3);
        take_close(take);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_layer_folds_down_on_the_top_keys),
        cmocka_unit_test(a_sample_has_few_aliases_on_high_keys),
        cmocka_unit_test(cymbals_ring_and_have_a_body),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
