// Time passing for channels and chips that nobody hears.
#include "chip/pwl/fast/fast.h"

#include "chip/pwl/fast/oscillator.h"
#include "chip/pwl/fast/sweep.h"

static void pass_steady_oscillator(PwlChip *chip, unsigned index, unsigned counter,
                                   uint64_t count) {
    Oscillator oscillator = oscillator_of(&chip->channels[index]);
    uint64_t steps = oscillator_steps(oscillator, counter, count);
    unsigned phase = chip->channels[index].phase;
    if (oscillator.is_noise) {
        for (uint64_t i = 0; i < steps; i++) {
            phase = noise_after(oscillator, phase, noise_high_of(chip, index));
        }
    } else {
        phase = pwl_tone_after(oscillator, phase, steps);
    }
    oscillator_finish(chip, index, oscillator, counter + (unsigned)count - 1, phase);
}

// A period sweep comes to its end within 8191 steps, which bounds the loop.
void pwl_pass_oscillator(PwlChip *chip, unsigned index, uint64_t count) {
    Sweep sweep = sweep_of_period(chip, index);
    for (uint64_t at = 0, length; at < count; at += length) {
        unsigned counter = chip->counter + (unsigned)at;
        length = sweep_steady_samples(sweep, counter, count - at);
        pass_steady_oscillator(chip, index, counter, length);
        sweep.value = chip->channels[index].f_period = sweep_after(sweep, counter, length);
    }
}

bool pwl_is_at_rest(const void *state) {
    const PwlChip *chip = state;
    for (unsigned index = 0; index < PWL_CHANNEL_COUNT; index++) {
        const PwlChannel *channel = &chip->channels[index];
        if (!sweep_leaves_silent(chip, index) || pwl_is_noise(channel) ||
            pwl_mode_syncs(pwl_mode_unpack(channel->mode))) {
            return false;
        }
    }
    return true;
}

// A silent chip's total is a multiple of 16, so the remainders stay as they are.
void pwl_skip(void *state, uint64_t count) {
    PwlChip *chip = state;
    for (unsigned index = 0; index < PWL_CHANNEL_COUNT; index++) {
        pwl_pass_oscillator(chip, index, count);
        sweep_wave_registers(chip, index, count);
    }
    chip->counter = (uint32_t)((chip->counter + count) & PWL_COUNTER_MAX);
}
