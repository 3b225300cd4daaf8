// Steps 2 and 3 for a block: from a channel's phases to what its sub-channels add to the mix.
#pragma once

#include "chip/pwl/fast/phases.h"

enum { SUB_CHANNEL_COUNT = 2 };

typedef struct {
    _Alignas(Lanes) uint16_t of[SUB_CHANNEL_COUNT][BLOCK_ROOM];
} Shares;

// The first term of a common saturation leaves its wave where its share would be, for the second.
typedef enum { ROLE_ALONE, ROLE_FIRST_TERM, ROLE_SECOND_TERM } Role;

static inline Role role_of(const PwlChip *chip, unsigned index, unsigned sub) {
    unsigned term = pwl_cfg_unpack(chip->cfg).stereo_en ? index : 2 * index + sub;
    if (!pwl_mode_unpack(chip->channels[0].mode).common_sat || term > 1) {
        return ROLE_ALONE;
    }
    return term == 0 ? ROLE_FIRST_TERM : ROLE_SECOND_TERM;
}

// Position. It is kept in the top 12 bits of a lane, where it wraps by itself and its sign tells
// the half of the cycle.

// The counter is too wide for a lane, so the offset is a base plus what its low bits carry into it.
typedef struct {
    Lanes counter_low;
    int shift;
    Lanes carry_mask;
    Lanes base;
    Lanes goes_down; // p + ~D is p - D - 1
    Lanes scale;
} Detune;

ALWAYS_INLINE Detune detune_of(const PwlChip *chip, unsigned index, unsigned sub,
                               unsigned counter) {
    PwlMode mode = pwl_mode_unpack(chip->channels[index].mode);
    unsigned multipliers = pwl_multipliers(chip, index);
    unsigned exponent = mode.detune_exp + (sub == 0 && mode.detune_5th);
    unsigned shift = 13 - exponent;
    bool is_off = exponent == 0 || (sub == 0 && multipliers != 0);
    unsigned borrowed_bit = exponent == 8;
    unsigned mask = is_off ? 0 : ~borrowed_bit;
    unsigned base = (counter >> shift) & mask;
    bool trades = pwl_cfg_unpack(chip->cfg).stereo_pos_en && mode.freq_mults <= 4;
    Lanes counter_low = lanes_of(counter & ~(mask << shift)) + lane_numbers();
    return (Detune){
        .counter_low = counter_low,
        .shift = (int)shift,
        .carry_mask = lanes_of(mask),
        .base = lanes_of(base + (is_off ? 0 : borrowed_bit & pwl_bit(counter, 21))),
        .goes_down = -((counter_low & lanes_of(trades)) ^ lanes_of(sub == 0)),
        .scale = lanes_of(sub == 0 ? 16 : 16U << pwl_bits(multipliers, 2, 1)),
    };
}

// Each call moves on by a vector of samples.
ALWAYS_INLINE Lanes detune_next(Detune *detune, Lanes phase) {
    Lanes offset = detune->base + ((detune->counter_low >> detune->shift) & detune->carry_mask);
    detune->counter_low += LANE_COUNT;
    return (phase + (offset ^ detune->goes_down)) * detune->scale;
}

// Shape

typedef struct {
    Lanes reach; // from here on the wave is saturated; limiting to it keeps the product in 16 bits
    Lanes gain;
    Lanes knee;
} Slope;

typedef struct {
    Lanes pwm_shift;
    Slope rising;
    Slope falling;
    Lanes orion_mask;
    Lanes orion_offset;
} Shape;

ALWAYS_INLINE Slope slope_of(unsigned value) {
    unsigned doublings = pwl_bits(value, 7, 4) < 10 ? pwl_bits(value, 7, 4) : 10;
    return (Slope){lanes_of(1024U >> doublings), lanes_of(1U << doublings),
                   lanes_of(32 * pwl_bits(value, 3, 0))};
}

ALWAYS_INLINE Shape shape_of(const PwlChannel *channel) {
    return (Shape){
        .pwm_shift = lanes_of(4U * channel->pwm_offset - 1024),
        .rising = slope_of(channel->slope_r),
        .falling = slope_of(channel->slope_f),
        .orion_mask = lanes_of(8U * channel->slope_f),
        .orion_offset = lanes_of(32U * channel->slope_r),
    };
}

// Not yet saturated, since the ceiling usually does that too.
ALWAYS_INLINE Lanes sloped_wave(const Shape *shape, Lanes position) {
    Lanes is_falling = lanes_shift_down(position, 15);
    Lanes triangle = ((position ^ is_falling) >> 4) + shape->pwm_shift;
    Lanes reach = lanes_select(is_falling, shape->falling.reach, shape->rising.reach);
    Lanes gain = lanes_select(is_falling, shape->falling.gain, shape->rising.gain);
    Lanes knee = lanes_select(is_falling, shape->falling.knee, shape->rising.knee);
    Lanes steep = lanes_min(lanes_times_sign(triangle, triangle), reach) * gain;
    return lanes_times_sign(steep + lanes_min(steep, knee), triangle);
}

ALWAYS_INLINE Lanes orion_wave(const Shape *shape, Lanes position) {
    Lanes shifted = (position >> 4) + (shape->pwm_shift ^ lanes_shift_down(position, 15));
    // The manual's table of bits, sorted by how far each moves.
    Lanes shuffled = (shifted & 0x300) | ((shifted >> 1) & 0x420) | ((shifted >> 4) & 0xd8);
    Lanes sum = ((shuffled & shape->orion_mask) + shape->orion_offset) * 3;
    return lanes_shift_down(sum << 5, 5);
}

// Volume

static inline unsigned ceiling_halves(const PwlChip *chip, unsigned index, unsigned sub) {
    static const uint8_t by_position[SUB_CHANNEL_COUNT][8] = {
        {2, 2, 2, 1, 0, 2, 2, 1},
        {0, 1, 2, 2, 2, 1, 2, 2},
    };
    unsigned position = pwl_mode_unpack(chip->channels[index].mode).freq_mults;
    return pwl_cfg_unpack(chip->cfg).stereo_pos_en ? by_position[sub][position] : 2;
}

typedef struct {
    Lanes kept_bits; // fewer in 4-bit mode
    Lanes ceiling;
    Lanes floor;
    Lanes peak; // the ceiling, or what 4-bit mode leaves of a saturated wave if that is less
} Volume;

ALWAYS_INLINE Volume volume_of(const PwlChip *chip, unsigned index, unsigned sub) {
    const PwlChannel *channel = &chip->channels[index];
    unsigned kept_bits = pwl_mode_unpack(channel->mode).osc_sync == PWL_SYNC_FOUR_BIT ? ~127U : ~0U;
    Lanes ceiling = lanes_of(8 * channel->amp * ceiling_halves(chip, index, sub));
    return (Volume){lanes_of(kept_bits), ceiling, -ceiling,
                    lanes_min(ceiling, lanes_of(1023 & kept_bits))};
}

ALWAYS_INLINE Lanes saturated(Lanes wave) {
    return lanes_max(lanes_min(wave, lanes_of(1023)), -lanes_of(1024));
}

// A halved ceiling can lie between two steps. A wave below it is rounded toward 0, not down.
ALWAYS_INLINE Lanes share_alone(const Volume *volume, Lanes wave, bool is_halved) {
    wave &= volume->kept_bits;
    Lanes share = lanes_shift_down(lanes_max(lanes_min(wave, volume->peak), volume->floor), 4);
    return is_halved ? share + (lanes_below(wave, volume->floor) & (volume->ceiling >> 3) & 1)
                     : share;
}

ALWAYS_INLINE Lanes share_of_both(const Volume *volume, Lanes first, Lanes second) {
    Lanes sum = first + (saturated(second) & volume->kept_bits);
    return lanes_shift_down(lanes_max(lanes_min(sum, volume->ceiling), volume->floor), 3);
}

// Sub-channels

// What a sub-channel does beyond a detuned, sloped wave under a ceiling of its own.
typedef struct {
    bool uses_pending;
    bool is_orion;
    bool is_halved;
    Role role;
} Extras;

typedef struct {
    const PwlChip *chip;
    unsigned index;
    unsigned sub;
    Extras extras;
    const Phases *phases;
    const uint16_t *first_terms;
    uint16_t *shares;
} SubChannel;

ALWAYS_INLINE void draw_with(const SubChannel *source, Extras extras, size_t at, size_t count) {
    const SubChannel sub = *source;
    const PwlChannel *channel = &sub.chip->channels[sub.index];
    Detune detune = detune_of(sub.chip, sub.index, sub.sub, sub.chip->counter + (unsigned)at);
    Lanes pending_scale = lanes_of(pwl_mode_unpack(channel->mode).detune_5th ? 4 : 2);
    Shape shape = shape_of(channel);
    Volume volume = volume_of(sub.chip, sub.index, sub.sub);

    for (size_t i = at; i < at + count; i += LANE_COUNT) {
        Lanes phase = lanes_load(sub.phases->now + i);
        Lanes position = extras.uses_pending
                             ? (phase + pending_scale * lanes_load(sub.phases->pending + i)) << 4
                             : detune_next(&detune, phase);
        Lanes wave = extras.is_orion ? orion_wave(&shape, position) : sloped_wave(&shape, position);
        if (extras.role == ROLE_ALONE) {
            lanes_store(sub.shares + i, share_alone(&volume, wave, extras.is_halved));
        } else if (extras.role == ROLE_FIRST_TERM) {
            lanes_store(sub.shares + i, saturated(wave) & lanes_of(~15U));
        } else {
            lanes_store(sub.shares + i,
                        share_of_both(&volume, lanes_load(sub.first_terms + i), wave));
        }
    }
}

// Samples `at` to `at + count` of the block, in which the channel's shape and amp stand still.
// The usual case gets a loop of its own, with no tests in it.
static inline void draw_sub_channel(const SubChannel *sub, unsigned at, unsigned count) {
    Extras extras = sub->extras;
    if (extras.uses_pending || extras.is_orion || extras.is_halved || extras.role != ROLE_ALONE) {
        draw_with(sub, extras, at, count);
    } else {
        draw_with(sub, (Extras){0}, at, count);
    }
}

// Fills shares[index] for the whole block, and runs the sweeps that shape the wave.
static inline void draw_channel(PwlChip *chip, unsigned index, const Phases *phases, unsigned count,
                                Shares shares[PWL_CHANNEL_COUNT]) {
    PwlChannel *channel = &chip->channels[index];
    bool is_orion = pwl_mode_unpack(channel->mode).waveform == PWL_WAVE_ORION;
    SubChannel subs[SUB_CHANNEL_COUNT];
    for (unsigned sub = 0; sub < SUB_CHANNEL_COUNT; sub++) {
        Extras extras = {sub == 0 && pwl_uses_pending(chip, index), is_orion,
                         ceiling_halves(chip, index, sub) == 1, role_of(chip, index, sub)};
        const uint16_t *first_terms = shares[0].of[index == 0 ? 0 : sub];
        subs[sub] =
            (SubChannel){chip, index, sub, extras, phases, first_terms, shares[index].of[sub]};
    }

    Sweep sweeps[SHAPE_SWEEP_MAX];
    unsigned sweep_count = sweeps_of_shape(channel, index, sweeps);
    for (unsigned at = 0, length; at < count; at += length) {
        length = count - at;
        for (unsigned i = 0; i < sweep_count; i++) {
            length = (unsigned)sweep_steady_samples(sweeps[i], chip->counter + at, length);
        }
        draw_sub_channel(&subs[0], at, length);
        draw_sub_channel(&subs[1], at, length);
        for (unsigned i = 0; i < sweep_count; i++) {
            sweep_pass(sweeps[i], chip->counter + at, length);
        }
    }
}
