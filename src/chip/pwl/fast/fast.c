// Cuts time into blocks in which the channels do not act on each other.
#include "chip/pwl/fast/fast.h"

#include "base/numbers.h"
#include "chip/pwl/fast/oscillator.h"
#include "chip/pwl/fast/sweep.h"

// The widest detuning borrows bit 21 of the counter, which a block takes to be constant.
enum { DETUNE_ERA = 1 << 21 };

static size_t before_period_moves(const PwlChip *chip, unsigned index, size_t limit) {
    return (size_t)sweep_steady_samples(sweep_of_period(chip, index), chip->counter, limit);
}

// How many of the next `limit` samples are sure to pass before a channel that has sync syncs.
static size_t before_sync(const PwlChip *chip, unsigned slave, size_t limit) {
    // The flag passes through noise, so the master is the nearest tone, perhaps the slave itself.
    unsigned distance = 1;
    while (distance <= PWL_CHANNEL_COUNT &&
           pwl_is_noise(&chip->channels[(slave - distance) % PWL_CHANNEL_COUNT])) {
        distance++;
    }
    bool is_a_sample_late = distance > slave;
    if (is_a_sample_late && chip->wrapped) {
        return 0;
    }
    if (distance > PWL_CHANNEL_COUNT) {
        return limit;
    }
    unsigned master = (slave - distance) % PWL_CHANNEL_COUNT;
    Oscillator tone = oscillator_of(&chip->channels[master]);
    unsigned steps = pwl_tone_steps_to_wrap(tone, chip->channels[master].phase);
    unsigned before_wrap = oscillator_wait(tone, chip->counter) + ((steps - 1) << tone.wait_bits);
    return min_size(before_wrap + is_a_sample_late, before_period_moves(chip, master, limit));
}

// How many of the next `limit` samples can be one block. If none, the plain model takes a sample.
static size_t block_length(const PwlChip *chip, size_t limit) {
    limit = min_size(min_size(limit, PWL_BLOCK_MAX), DETUNE_ERA - chip->counter % DETUNE_ERA);
    bool shares_noise = pwl_shares_noise(chip);
    for (unsigned index = 0; index < PWL_CHANNEL_COUNT; index += 3) {
        if (pwl_mode_syncs(pwl_mode_unpack(chip->channels[index].mode))) {
            limit = before_sync(chip, index, limit);
        }
        if (shares_noise) {
            // Such a pending phase would change with every step of the other channel.
            limit = pwl_uses_pending(chip, index) ? 0 : before_period_moves(chip, index, limit);
        }
    }
    return limit;
}

static bool is_shape_register(unsigned address) {
    unsigned which = address % PWL_CHANNEL_STRIDE;
    return address < PWL_CHANNEL_COUNT * PWL_CHANNEL_STRIDE &&
           (which == PWL_SLOPE_R || which == PWL_SLOPE_F || which == PWL_PWM_OFFSET);
}

size_t pwl_count_passing_writes(const void *state, WriteList list) {
    const PwlChip *chip = state;
    size_t count = 0;
    for (; count < min_size(list.count, PWL_MOST_PASSING_WRITES); count++) {
        unsigned address = list.writes[count].address;
        if (!is_shape_register(address) ||
            chip->channels[address / PWL_CHANNEL_STRIDE].sweep_ws != 0) {
            break;
        }
    }
    return count;
}

// Sorts the writes that land in the next `length` samples by register.
static void sort_writes(WriteList list, size_t length, PwlShapeWrites *sorted) {
    for (size_t i = 0; i < PWL_CHANNEL_COUNT * PWL_SHAPE_COUNT; i++) {
        sorted[i].count = 0;
    }
    for (size_t i = 0; i < list.count && list.writes[i].sample < list.now + length; i++) {
        const TimedWrite *write = &list.writes[i];
        unsigned channel = write->address / PWL_CHANNEL_STRIDE;
        unsigned shape = (write->address % PWL_CHANNEL_STRIDE - PWL_SLOPE_R) / 2U;
        PwlShapeWrites *own = &sorted[PWL_SHAPE_COUNT * channel + shape];
        own->writes[own->count].at = (uint16_t)(write->sample - list.now);
        own->writes[own->count++].value = write->value & PWL_SLOPE_MAX;
    }
}

// Stores the same writes, and moves the list past those samples.
static void store_writes(PwlChip *chip, WriteList *list, size_t length) {
    list->now += length;
    for (; list->count > 0 && list->writes->sample < list->now; list->count--, list->writes++) {
        pwl_write(chip, list->writes->address, list->writes->value);
    }
}

void pwl_render_with(PwlBlockRender *render_block, PwlChip *chip, WriteList list, int16_t *left,
                     int16_t *right, size_t count) {
    PwlShapeWrites sorted[PWL_CHANNEL_COUNT * PWL_SHAPE_COUNT];
    for (size_t at = 0, length; at < count; at += length) {
        length = block_length(chip, count - at);
        if (length > 0) {
            sort_writes(list, length, sorted);
            render_block(chip, sorted, left + at, right + at, (unsigned)length);
            store_writes(chip, &list, length);
        } else {
            length = 1;
            store_writes(chip, &list, length);
            pwl_render_reference(chip, left + at, right + at, length);
        }
    }
}

PwlBlockRender *pwl_find_block_render(int widest) {
#ifdef __x86_64__
    if (widest >= INSTRUCTIONS_AVX2 && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("bmi2")) {
        bool has_avx512 = __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
        return widest >= INSTRUCTIONS_AVX512 && has_avx512 ? pwl_render_block_avx512
                                                           : pwl_render_block_avx2;
    }
#endif
    (void)widest;
    return pwl_render_block_baseline;
}

void pwl_render_with_writes(void *state, WriteList list, int16_t *left, int16_t *right,
                            size_t count) {
    pwl_render_with(pwl_find_block_render(WIDEST_INSTRUCTIONS), state, list, left, right, count);
}

void pwl_render(void *state, int16_t *left, int16_t *right, size_t count) {
    pwl_render_with_writes(state, (WriteList){0}, left, right, count);
}
