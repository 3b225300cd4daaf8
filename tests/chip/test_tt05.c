// What the vectors cannot show of the tt05 chip: its fast path on any input, and its rest.
#include "support/test.h"

#include "base/numbers.h"
#include "chip/tt05/tt05.h"
#include "support/chip_check.h"

static void write_word(Tt05 *chip, Tt05Word word, uint32_t value) {
    tt05_chip.write(chip, tt05_word_address(word), value & 255);
    tt05_chip.write(chip, tt05_word_address(word) + 1U, value >> 8);
}

// The recipe in tt05.h.
static void park(Tt05 *chip) {
    for (Tt05Word word = 0; word < TT05_WORD_COUNT; word++) {
        tt05_chip.write(chip, tt05_sweep_address(word), TT05_SWEEP_OFF);
    }
    write_word(chip, TT05_PERIOD_1, TT05_PERIOD_STOPPED);
    write_word(chip, TT05_PERIOD_2, TT05_PERIOD_STOPPED);
    write_word(chip, TT05_CUTOFF, TT05_CONTROL_IDLE);
    write_word(chip, TT05_DAMPING, TT05_CONTROL_IDLE);
    write_word(chip, TT05_VOLUME, TT05_CONTROL_MAX);
}

static Tt05 parked_chip(void) {
    Tt05 chip;
    tt05_chip.reset(&chip);
    park(&chip);
    run_chip(&tt05_chip, &chip, TT05_PARKING_SAMPLES);
    return chip;
}

// Small words, being high, bright or loud, make more happen in a block than evenly spread ones.
static void write_anything(void *chip, uint32_t *seed) {
    for (uint32_t count = random_next(seed) % 4; count > 0; count--) {
        uint32_t value = random_next(seed);
        if (random_next(seed) % 2 == 0) {
            tt05_chip.write(chip, random_next(seed) % (TT05_ADDRESS_CFG + 1), value);
        } else {
            Tt05Word word = random_next(seed) % TT05_WORD_COUNT;
            write_word(chip, word, value % (word < TT05_CUTOFF ? 3000 : 300));
        }
    }
}

// Stays near rest, with controls that have mantissas, and now and then breaks out of it.
static void write_around_rest(void *chip, uint32_t *seed) {
    uint32_t choice = random_next(seed) % 16;
    uint32_t value = random_next(seed);
    if (choice < 3) {
        park(chip);
    } else if (choice == 3) {
        write_word(chip, TT05_CUTOFF + random_next(seed) % 2, value % 128);
    } else if (choice == 4) {
        write_word(chip, TT05_VOLUME, TT05_CONTROL_MAX - value % 80);
    } else if (choice == 5) {
        write_anything(chip, seed);
    }
}

static void fast_path_matches_on_random_writes(void **state) {
    (void)state;
    check_chip_against_reference(&tt05_chip, write_anything, 12000, 2000);
}

// Chips that sit a round out fall behind the others, and so get a dither of their own.
static void a_group_matches_its_chips_one_by_one(void **state) {
    (void)state;
    enum { MOST_SAMPLES = 1200 };
    static int16_t levels[CHIP_GROUP_SIZE + 1][2][MOST_SAMPLES + CHIP_RENDER_SLACK];
    Tt05 chips[CHIP_GROUP_SIZE];
    ChipGroupMember members[CHIP_GROUP_SIZE];
    for (size_t i = 0; i < CHIP_GROUP_SIZE; i++) {
        tt05_chip.reset(&chips[i]);
        members[i] = (ChipGroupMember){&chips[i], levels[i][0], levels[i][1]};
    }
    uint32_t seed = 11;
    for (int round = 0; round < 1500; round++) {
        const ChipGroup group = {members, 1 + random_next(&seed) % CHIP_GROUP_SIZE};
        const size_t count = random_next(&seed) % (round % 4 == 0 ? 4 : MOST_SAMPLES);
        Tt05 twins[CHIP_GROUP_SIZE];
        for (size_t i = 0; i < group.count; i++) {
            write_anything(&chips[i], &seed);
            twins[i] = chips[i];
        }
        tt05_chip.render_group(group, count);
        for (size_t i = 0; i < group.count; i++) {
            int16_t(*plain)[MOST_SAMPLES + CHIP_RENDER_SLACK] = levels[CHIP_GROUP_SIZE];
            tt05_chip.render_reference(&twins[i], plain[0], plain[1], count);
            assert_memory_equal(levels[i][0], plain[0], count * sizeof(int16_t));
            assert_memory_equal(levels[i][1], plain[1], count * sizeof(int16_t));
            assert_memory_equal(&chips[i], &twins[i], sizeof chips[i]);
        }
    }
}

static void skip_matches_around_rest(void **state) {
    (void)state;
    assert_true(check_chip_against_reference(&tt05_chip, write_around_rest, 6000, 2000) > 1000);
}

// Volume acts the same all through its last octave, so the chip rests with any mantissa there.
static void skip_is_exact_from_every_accumulator(void **state) {
    (void)state;
    const Tt05 parked = parked_chip();
    const size_t counts[] = {1, 32, 33, 64, 1001};
    for (uint32_t volume = TT05_CONTROL_FLOOR; volume <= TT05_CONTROL_MAX; volume++) {
        for (uint8_t accumulator = 0; accumulator <= 125; accumulator++) {
            for (size_t i = 0; i < COUNT_OF(counts); i++) {
                Tt05 skipped = parked;
                write_word(&skipped, TT05_VOLUME, volume);
                skipped.controls[TT05_VOLUME - TT05_CUTOFF].accumulator = accumulator;
                assert_true(tt05_chip.is_at_rest(&skipped));
                Tt05 rendered = skipped;
                (tt05_chip.skip)(&skipped, counts[i]);
                run_chip(&tt05_chip, &rendered, counts[i]);
                assert_memory_equal(&skipped, &rendered, sizeof skipped);
            }
        }
    }
}

static void skip_of_days_adds_up(void **state) {
    (void)state;
    const uint64_t day = 86400ULL * TT05_RATE_HZ;
    Tt05 at_once = parked_chip();
    Tt05 by_days = at_once;
    (tt05_chip.skip)(&at_once, 7 * day);
    for (int i = 0; i < 7; i++) {
        (tt05_chip.skip)(&by_days, day);
    }
    assert_memory_equal(&at_once, &by_days, sizeof at_once);
}

static void parking_always_comes_to_rest(void **state) {
    (void)state;
    Tt05 chip;
    tt05_chip.reset(&chip);
    uint32_t seed = 5;
    for (int round = 0; round < 4000; round++) {
        write_anything(&chip, &seed);
        run_chip(&tt05_chip, &chip, random_next(&seed) % 1000);
        Tt05 parked = chip;
        park(&parked);
        assert_in_range(run_chip(&tt05_chip, &parked, TT05_PARKING_SAMPLES), 127, 128);
        assert_true(tt05_chip.is_at_rest(&parked));
    }
}

static void the_rail_after_reset_is_not_rest(void **state) {
    (void)state;
    Tt05 chip;
    tt05_chip.reset(&chip);
    assert_false(tt05_chip.is_at_rest(&chip));
    assert_int_equal(run_chip(&tt05_chip, &chip, 300000), 0);
    assert_false(tt05_chip.is_at_rest(&chip));
}

static void register_helpers_give_the_documented_bytes(void **state) {
    (void)state;
    assert_int_equal(tt05_sweep(true, 3, 0), 0x98);
    assert_int_equal(tt05_sweep(false, 5, 4), 0x2c);
    assert_int_equal(
        tt05_cfg(TT05_WAVE_SAW, TT05_ROUTE_SECOND_ORDER, TT05_WAVE_SQUARE, TT05_ROUTE_FIRST_ORDER),
        0x47);
}

static void fields_cover_the_registers(void **state) {
    (void)state;
    check_chip_fields(&tt05_chip);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fast_path_matches_on_random_writes),
        cmocka_unit_test(a_group_matches_its_chips_one_by_one),
        cmocka_unit_test(skip_matches_around_rest),
        cmocka_unit_test(skip_is_exact_from_every_accumulator),
        cmocka_unit_test(skip_of_days_adds_up),
        cmocka_unit_test(parking_always_comes_to_rest),
        cmocka_unit_test(the_rail_after_reset_is_not_rest),
        cmocka_unit_test(register_helpers_give_the_documented_bytes),
        cmocka_unit_test(fields_cover_the_registers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
