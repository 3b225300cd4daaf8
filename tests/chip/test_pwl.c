// The PWL chip's register file, and the promises of chip/chip.h.
#include "support/test.h"

#include "base/numbers.h"
#include "chip/pwl/pwl.h"
#include "support/chip_check.h"

static uint32_t read_register(const PwlChip *chip, uint32_t address) {
    uint32_t value = 0;
    assert_true(pwl_read(chip, address, &value));
    return value;
}

static void reads_give_back_each_registers_own_width(void **state) {
    (void)state;
    static const struct {
        PwlRegister which;
        unsigned bit_count;
    } readable[] = {{PWL_F_PERIOD, 13}, {PWL_PHASE, 12},  {PWL_AMP, 6},
                    {PWL_SLOPE_R, 8},   {PWL_SLOPE_F, 8}, {PWL_PWM_OFFSET, 8}};
    for (unsigned channel = 0; channel < PWL_CHANNEL_COUNT; channel++) {
        for (size_t i = 0; i < COUNT_OF(readable); i++) {
            PwlChip chip = {0};
            uint16_t address = pwl_address(channel, readable[i].which);
            assert_int_equal(read_register(&chip, address), 0);
            pwl_write(&chip, address, UINT32_MAX);
            assert_int_equal(read_register(&chip, address), (1U << readable[i].bit_count) - 1);
        }
    }
}

static void check_unreadable(uint32_t address) {
    PwlChip chip = {0};
    uint32_t value = 1;
    pwl_write(&chip, address, 3);
    assert_false(pwl_read(&chip, address, &value));
    assert_int_equal(value, 0);
}

static void write_only_registers_and_gaps_cannot_be_read(void **state) {
    (void)state;
    for (unsigned channel = 0; channel < PWL_CHANNEL_COUNT; channel++) {
        check_unreadable(pwl_address(channel, PWL_MODE));
        check_unreadable(pwl_address(channel, PWL_SWEEP_PA));
        check_unreadable(pwl_address(channel, PWL_SWEEP_WS));
    }
    static const uint32_t others[] = {PWL_CFG, 0x05, 0x33, 0x3f, 0x40, 0x103, UINT32_MAX};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        check_unreadable(others[i]);
    }
}

static void channels_drop_the_mode_bits_they_lack(void **state) {
    (void)state;
    static const uint32_t kept[PWL_CHANNEL_COUNT] = {0xfff, 0x1ff, 0x9ff, 0x7ff};
    for (unsigned channel = 0; channel < PWL_CHANNEL_COUNT; channel++) {
        PwlChip chip = {0};
        pwl_write(&chip, pwl_address(channel, PWL_MODE), UINT32_MAX);
        assert_int_equal(pwl_peek(&chip, pwl_address(channel, PWL_MODE)), kept[channel]);
    }
}

static void the_counter_carries_between_its_halves_and_wraps(void **state) {
    (void)state;
    PwlChip chip = {0};
    run_chip(&pwl_chip, &chip, 0x2005);
    assert_int_equal(read_register(&chip, PWL_COUNTER_LOW), 0x005);
    assert_int_equal(read_register(&chip, PWL_COUNTER_HIGH), 0x002);

    pwl_write(&chip, PWL_COUNTER_HIGH, 0xffff);
    assert_int_equal(read_register(&chip, PWL_COUNTER_LOW), 0x005);
    pwl_write(&chip, PWL_COUNTER_LOW, 0xfffe);
    assert_int_equal(read_register(&chip, PWL_COUNTER_HIGH), 0xfff);
    run_chip(&pwl_chip, &chip, 3);
    assert_int_equal(read_register(&chip, PWL_COUNTER_LOW), 1);
    assert_int_equal(read_register(&chip, PWL_COUNTER_HIGH), 0);
}

static void reads_follow_the_oscillator_and_the_sweeps(void **state) {
    (void)state;
    PwlChip chip = {0};
    PwlSweepPa attack = {.amp_rate = PWL_SWEEP_FASTEST, .amp_target = 2};
    pwl_write(&chip, pwl_address(1, PWL_F_PERIOD), pwl_period_pack((PwlPeriod){.exponent = 3}));
    pwl_write(&chip, pwl_address(1, PWL_SWEEP_PA), pwl_sweep_pa_pack(attack));
    run_chip(&pwl_chip, &chip, 10 * 32);
    assert_int_equal(read_register(&chip, pwl_address(1, PWL_PHASE)), 2 * 10 * 32);
    assert_int_equal(read_register(&chip, pwl_address(1, PWL_AMP)), 10);
    run_chip(&pwl_chip, &chip, 1000);
    assert_int_equal(read_register(&chip, pwl_address(1, PWL_AMP)), 2 * PWL_AMP_PER_TARGET);
}

// The two highest octaves round the mantissa up to what they can play.
static void a_cycle_lasts_as_long_as_the_manual_says(void **state) {
    (void)state;
    for (unsigned f_period = 0; f_period <= PWL_F_PERIOD_MAX; f_period += 37) {
        PwlPeriod period = pwl_period_unpack(f_period);
        size_t length = (((1024 + period.mantissa) << period.exponent) + 3) / 4;
        PwlChip chip = {0};
        pwl_write(&chip, pwl_address(3, PWL_F_PERIOD), f_period);
        run_chip(&pwl_chip, &chip, length - 1);
        assert_true(read_register(&chip, pwl_address(3, PWL_PHASE)) > 4000);
        run_chip(&pwl_chip, &chip, 1);
        assert_int_equal(read_register(&chip, pwl_address(3, PWL_PHASE)), 0);
    }
}

static void fields_name_the_bits_that_are_there(void **state) {
    (void)state;
    check_chip_fields(&pwl_chip);
}

// Any write at all, and now and then a clean start, so that the chip is sometimes at rest.
static void disturb(void *chip, uint32_t *seed) {
    if (random_next(seed) % 16 == 0) {
        pwl_chip.reset(chip);
    }
    for (unsigned i = 0; i < 4; i++) {
        uint32_t address = random_next(seed) % 0x40;
        pwl_chip.write(chip, address, random_next(seed));
    }
}

static void the_model_keeps_its_promises(void **state) {
    (void)state;
    assert_true(check_chip_against_reference(&pwl_chip, disturb, 1000, 500) > 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_give_back_each_registers_own_width),
        cmocka_unit_test(write_only_registers_and_gaps_cannot_be_read),
        cmocka_unit_test(channels_drop_the_mode_bits_they_lack),
        cmocka_unit_test(the_counter_carries_between_its_halves_and_wraps),
        cmocka_unit_test(reads_follow_the_oscillator_and_the_sweeps),
        cmocka_unit_test(a_cycle_lasts_as_long_as_the_manual_says),
        cmocka_unit_test(fields_name_the_bits_that_are_there),
        cmocka_unit_test(the_model_keeps_its_promises),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
