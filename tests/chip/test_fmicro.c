// What the vectors cannot show of FMicrosynth: its fast path on any program, and its rest.
#include "support/test.h"

#include "base/numbers.h"
#include "chip/fmicro/fmicro.h"
#include "support/chip_check.h"

static void write_slot(Fmicro *chip, uint32_t slot, uint16_t word, int data) {
    fmicro_chip.write(chip, FMICRO_ADDRESS_CODE + slot, word);
    fmicro_chip.write(chip, FMICRO_ADDRESS_DATA + slot, (uint16_t)data);
}

// Slot 0, the gates and reset get more than their share: they decide which words a pass executes.
static void write_anything(void *chip, uint32_t *seed) {
    for (uint32_t count = random_next(seed) % 4; count > 0; count--) {
        uint32_t choice = random_next(seed) % 16;
        uint32_t slot = random_next(seed) % 8 == 0 ? 0 : random_next(seed) % FMICRO_SLOT_COUNT;
        uint32_t value = random_next(seed);
        if (choice == 0) {
            fmicro_chip.write(chip, FMICRO_ADDRESS_RESET, value % 4 == 0);
        } else if (choice == 1) {
            fmicro_chip.write(chip, FMICRO_ADDRESS_CODE + slot, value & 0x0fff);
        } else {
            uint32_t memory = choice % 2 ? FMICRO_ADDRESS_CODE : FMICRO_ADDRESS_DATA;
            fmicro_chip.write(chip, memory + slot, value);
        }
    }
}

// Programs of a few words often stand still, or nearly.
static void write_short_programs(void *chip, uint32_t *seed) {
    if (random_next(seed) % 8 == 0) {
        fmicro_chip.reset(chip);
    }
    write_anything(chip, seed);
}

// A few words on a few cells make every shape of schedule: rows, recursions and knots, in any
// order.
static void write_small_tangles(void *chip, uint32_t *seed) {
    enum { SLOT_COUNT = 10 };
    for (uint32_t slot = 0; slot < SLOT_COUNT; slot++) {
        const uint32_t word = (random_next(seed) & 0xff00) | random_next(seed) % (2 * SLOT_COUNT);
        const bool is_used = random_next(seed) % 4 != 0 && word >> 12 != FMICRO_OP_GATE;
        const int extreme = random_next(seed) % 2 ? INT16_MIN : INT16_MAX;
        write_slot(chip, slot, is_used ? (uint16_t)word : FMICRO_NOP,
                   random_next(seed) % 4 ? (int16_t)random_next(seed) : extreme);
    }
}

static void fast_path_matches_on_small_tangles(void **state) {
    (void)state;
    check_chip_against_reference(&fmicro_chip, write_small_tangles, 10000, 200);
}

static void fast_path_matches_on_random_programs(void **state) {
    (void)state;
    check_chip_against_reference(&fmicro_chip, write_anything, 20000, 60);
}

static void skip_matches_around_rest(void **state) {
    (void)state;
    assert_true(check_chip_against_reference(&fmicro_chip, write_short_programs, 8000, 60) > 1000);
}

static int16_t wave_at(uint16_t wave, int phase) {
    Fmicro chip;
    fmicro_chip.reset(&chip);
    write_slot(&chip, 0, FMICRO_LOAD, phase);
    write_slot(&chip, 1, wave, 0);
    write_slot(&chip, 2, FMICRO_OUTPUT_ACCUMULATOR_RIGHT, 0);
    return run_chip(&fmicro_chip, &chip, 1);
}

static void waves_have_their_documented_values(void **state) {
    (void)state;
    const int phases[] = {-32768, -16384, -1, 0, 1, 8192, 16384, 32767};
    const int triangle[] = {0, -32768, -2, 0, 2, 16384, 32767, 2};
    const int parabola[] = {0, 32767, 4, 0, -4, -24576, -32768, -4};
    const int sine[] = {0, -32768, -3, 0, 3, 23347, 32767, 3};
    for (size_t i = 0; i < COUNT_OF(phases); i++) {
        assert_int_equal(wave_at(FMICRO_TRIANGLE, phases[i]), triangle[i]);
        assert_int_equal(wave_at(FMICRO_PARABOLIC_SINE, phases[i]), parabola[i]);
        assert_int_equal(wave_at(FMICRO_SINE, phases[i]), sine[i]);
        assert_int_equal(wave_at(FMICRO_SQUARE, phases[i]), phases[i] < 0 ? -32768 : 32767);
    }
}

static void word_builders_give_the_documented_words(void **state) {
    (void)state;
    assert_int_equal(fmicro_phase_update(-8, 5), 0x1505);
    assert_int_equal(fmicro_contribute(61), 0x203d);
    assert_int_equal(fmicro_modulate(FMICRO_SCALE_MINUS_FOUR, 3), 0x3f03);
    assert_int_equal(fmicro_approach(FMICRO_SCALE_MIN, 4), 0x4104);
    assert_int_equal(fmicro_pulse(0), FMICRO_SQUARE);
    assert_int_equal(fmicro_integrate(FMICRO_SCALE_MAX), 0xfe00);
    assert_int_equal(fmicro_with_scale(0x1505, FMICRO_SCALE_ZERO), 0x1005);
}

// The recipe in fmicro.h.
static void a_silent_voice_rests_once_held(void **state) {
    (void)state;
    enum { PHASE = 2, VOLUME = 3, MIX = 4 };
    Fmicro chip;
    fmicro_chip.reset(&chip);
    assert_true(fmicro_chip.is_at_rest(&chip));
    write_slot(&chip, 1, fmicro_phase_update(-5, PHASE), 19224);
    write_slot(&chip, PHASE, FMICRO_SQUARE, 0);
    write_slot(&chip, VOLUME, fmicro_contribute(MIX), 1000);
    write_slot(&chip, MIX, FMICRO_OUTPUT_RIGHT, 0);
    write_slot(&chip, 5, FMICRO_LOOP_UPDATE, 0);
    assert_int_equal(run_chip(&fmicro_chip, &chip, 10), 1000);

    fmicro_chip.write(&chip, FMICRO_ADDRESS_RESET, 1);
    assert_false(fmicro_chip.is_at_rest(&chip)); // the latch still holds 1000

    fmicro_chip.write(&chip, FMICRO_ADDRESS_RESET, 0);
    fmicro_chip.write(&chip, FMICRO_ADDRESS_DATA + VOLUME, 0);
    assert_int_equal(run_chip(&fmicro_chip, &chip, 10), 0);
    assert_false(fmicro_chip.is_at_rest(&chip)); // the phase still runs

    fmicro_chip.write(&chip, FMICRO_ADDRESS_RESET, 1);
    assert_true(fmicro_chip.is_at_rest(&chip));
}

static void fields_cover_the_registers(void **state) {
    (void)state;
    check_chip_fields(&fmicro_chip);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fast_path_matches_on_random_programs),
        cmocka_unit_test(fast_path_matches_on_small_tangles),
        cmocka_unit_test(skip_matches_around_rest),
        cmocka_unit_test(waves_have_their_documented_values),
        cmocka_unit_test(word_builders_give_the_documented_words),
        cmocka_unit_test(a_silent_voice_rests_once_held),
        cmocka_unit_test(fields_cover_the_registers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
