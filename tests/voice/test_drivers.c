// What every driver must survive: any values of its parameters, under a flood of notes, at any
// rate.
#include "base/numbers.h"
#include "support/take.h"
#include "support/test.h"

// The ends of a range come up as often as all that lies between.
static void scramble(Sound *sound, uint32_t *seed) {
    Error error;
    do {
        for (size_t number = COMMON_PARAMETER_COUNT; number < parameter_count(sound->chip);
             number++) {
            const float position = clamp_float(0.5F + random_bipolar(seed), 0, 1);
            sound->values[number] =
                parameter_from_position(parameter_at(sound->chip, number), position);
        }
    } while (!sound_check(sound, NULL, &error));
    sound->values[TONE_BRIGHTNESS] = 8 * random_bipolar(seed);
    sound->values[PITCH_TRANSPOSE] = 60 * random_bipolar(seed);
    sound->values[PITCH_ENVELOPE_DEPTH] = 96 * random_bipolar(seed);
    sound->values[LEVEL_ENVELOPE + ENVELOPE_ATTACK] = (float)(random_next(seed) % 3);
    sound->values[LEVEL_ENVELOPE + ENVELOPE_RELEASE] = (float)(random_next(seed) % 3);
}

static void flood(Take *take, uint32_t *seed) {
    for (int burst = 0; burst < 30; burst++) {
        for (uint32_t count = random_next(seed) % 12; count > 0; count--) {
            take_note(take, (int)(random_next(seed) % 128), (int)(random_next(seed) % 128));
        }
        const double frames = 1 + random_next(seed) % (take->tape.rate_hz / 500);
        assert_between(span_peak(take_run(take, frames / take->tape.rate_hz)), 0, 1);
    }
}

static void any_sound_survives_a_flood_and_lets_its_chips_sleep(void **state) {
    (void)state;
    const uint32_t rates_hz[] = {8000, 11025, 44100, 192000};
    uint32_t seed = 1;
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        for (size_t trial = 0; trial < 6 * COUNT_OF(rates_hz); trial++) {
            Take *take = take_open((TakeSettings){.rate_hz = rates_hz[trial % COUNT_OF(rates_hz)],
                                                  .voice_count = 1 + trial % 3});
            take->preset = preset_create(kind);
            scramble(&take->preset->sound, &seed);
            engine_select_preset(take->engine, ENGINE_ALL_CHANNELS, take->preset);
            flood(take, &seed);
            take_play(take, "b0 7b 00", 0.1);
            assert_int_equal(take_status(take).chip_count, 0);
            take_close(take);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_sound_survives_a_flood_and_lets_its_chips_sleep),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
