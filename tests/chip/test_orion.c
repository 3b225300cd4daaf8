// What the vectors cannot show of the orion voices: when they rest, and skipping through it.
#include "support/test.h"

#include "base/numbers.h"
#include "chip/orion/orion.h"
#include "support/chip_check.h"

// Puts every envelope at or near its end, and leaves the voices on.
static void fade_everything(Orion *chip, uint32_t *seed) {
    for (int channel = 0; channel < ORION_CHANNEL_COUNT; channel++) {
        uint32_t age = UINT16_MAX - random_next(seed) % 70;
        orion_chip.write(chip, orion_channel_address(channel, ORION_AGE), age);
    }
    orion_chip.write(chip, ORION_ADDRESS_DRUM_AGE, ORION_DRUM_AGE_MAX - random_next(seed) % 40);
    orion_chip.write(chip, ORION_ADDRESS_HAT_AGE, ORION_HAT_AGE_MAX - random_next(seed) % 10);
    orion_chip.write(chip, ORION_ADDRESS_HAT, random_next(seed) % ORION_HAT_STEADY);
    orion_chip.write(chip, ORION_ADDRESS_PRE, ORION_PRE_OFF);
}

static void write_around_rest(void *chip, uint32_t *seed) {
    if (random_next(seed) % 4 == 0) {
        fade_everything(chip, seed);
    }
    for (uint32_t count = random_next(seed) % 3; count > 0; count--) {
        uint32_t address = random_next(seed) % (ORION_ADDRESS_TIME_HI + 1);
        orion_chip.write(chip, address, random_next(seed));
    }
}

static void skip_matches_around_rest(void **state) {
    (void)state;
    assert_true(check_chip_against_reference(&orion_chip, write_around_rest, 6000, 200) > 1000);
}

// Channels alone and at a held age, which the fast path takes, often just before TIME wraps.
static void write_steady_melody(void *chip, uint32_t *seed) {
    for (int channel = 0; channel < ORION_CHANNEL_COUNT; channel++) {
        for (OrionChannelRegister offset = ORION_CTRL; offset < ORION_RATE; offset++) {
            orion_chip.write(chip, orion_channel_address(channel, offset), random_next(seed));
        }
    }
    orion_chip.write(chip, ORION_ADDRESS_TIME_HI, random_next(seed) | 0x7e);
    orion_chip.write(chip, ORION_ADDRESS_TIME_LO, random_next(seed) % 2 ? 0xffe0 : *seed >> 8);
}

static void the_fast_path_matches_on_steady_melodies(void **state) {
    (void)state;
    check_chip_against_reference(&orion_chip, write_steady_melody, 2000, 200);
}

static void assert_rests_after(Orion *chip, size_t count) {
    run_chip(&orion_chip, chip, count - 1);
    assert_false(orion_chip.is_at_rest(chip));
    run_chip(&orion_chip, chip, 1);
    assert_true(orion_chip.is_at_rest(chip));
    assert_int_equal(run_chip(&orion_chip, chip, 1), ORION_SILENCE_CLOCKS);
}

static void voices_come_to_rest_as_they_fade(void **state) {
    (void)state;
    Orion chip;
    orion_chip.reset(&chip);
    assert_true(orion_chip.is_at_rest(&chip));

    orion_chip.write(&chip, ORION_ADDRESS_DRUM, 1);
    assert_rests_after(&chip, 32736);

    orion_chip.write(&chip, ORION_ADDRESS_HAT, ORION_HAT_SHORT);
    orion_chip.write(&chip, ORION_ADDRESS_HAT_AGE, 0);
    assert_rests_after(&chip, ORION_HAT_SHORT_SAMPLES);

    orion_chip.write(&chip, ORION_ADDRESS_HAT, ORION_HAT_LONG);
    orion_chip.write(&chip, ORION_ADDRESS_HAT_AGE, 0);
    assert_rests_after(&chip, 8184);

    orion_chip.write(&chip, orion_channel_address(3, ORION_FREQ), 457);
    orion_chip.write(&chip, orion_channel_address(3, ORION_RATE), 1);
    orion_chip.write(&chip, orion_channel_address(3, ORION_CTRL), ORION_CTRL_ON);
    assert_rests_after(&chip, 130944);
}

static void voices_without_an_envelope_never_rest(void **state) {
    (void)state;
    const uint32_t writes[][2] = {
        {ORION_ADDRESS_HAT, ORION_HAT_STEADY},
        {ORION_ADDRESS_PRE, ORION_PRE_PLAIN},
        {orion_channel_address(0, ORION_CTRL), ORION_CTRL_ON},
    };
    for (size_t i = 0; i < COUNT_OF(writes); i++) {
        Orion chip;
        orion_chip.reset(&chip);
        orion_chip.write(&chip, writes[i][0], writes[i][1]);
        run_chip(&orion_chip, &chip, ORION_AGE_MAX + 1);
        assert_false(orion_chip.is_at_rest(&chip));
    }
}

static void the_longest_skip_wraps_time_and_stops_ages(void **state) {
    (void)state;
    Orion chip;
    orion_chip.reset(&chip);
    orion_chip.write(&chip, orion_channel_address(0, ORION_RATE), ORION_RATE_MAX);
    (orion_chip.skip)(&chip, UINT64_MAX);
    assert_int_equal(chip.time, ORION_TIME_MAX);
    assert_int_equal(chip.channels[0].age, ORION_AGE_MAX);
    assert_int_equal(chip.channels[1].age, 0);
    assert_int_equal(chip.drum_age, ORION_DRUM_AGE_MAX);
}

static void fields_cover_the_registers(void **state) {
    (void)state;
    check_chip_fields(&orion_chip);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(skip_matches_around_rest),
        cmocka_unit_test(the_fast_path_matches_on_steady_melodies),
        cmocka_unit_test(voices_come_to_rest_as_they_fade),
        cmocka_unit_test(voices_without_an_envelope_never_rest),
        cmocka_unit_test(the_longest_skip_wraps_time_and_stops_ages),
        cmocka_unit_test(fields_cover_the_registers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
