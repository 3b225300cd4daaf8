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

void pwl_render_with(PwlBlockRender *render_block, PwlChip *chip, int16_t *left, int16_t *right,
                     size_t count) {
    for (size_t at = 0, length; at < count; at += length) {
        length = block_length(chip, count - at);
        if (length > 0) {
            render_block(chip, left + at, right + at, (unsigned)length);
        } else {
            length = 1;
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

void pwl_render(void *state, int16_t *left, int16_t *right, size_t count) {
    pwl_render_with(pwl_find_block_render(WIDEST_INSTRUCTIONS), state, left, right, count);
}
