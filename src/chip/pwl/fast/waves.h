// Steps 2 and 3 for a block: from a channel's phases to what its sub-channels add to the mix.
#pragma once

#include "chip/pwl/fast/controls.h"
#include "chip/pwl/fast/phases.h"

enum { SUB_CHANNEL_COUNT = 2 };

// Position

// The counter is too wide for a lane, so the offset is a base plus what its low bits carry into it.
// Lanes that go down hold the low bits inverted, since p + ~D is p - D - 1.
typedef struct {
    Lanes counter_low;
    Lanes stride;
    int shift;
    Lanes carry_mask;
    Lanes base;
} Detune;

ALWAYS_INLINE Detune detune_of(const PwlChip *chip, unsigned index, unsigned sub) {
    PwlMode mode = pwl_mode_unpack(chip->channels[index].mode);
    unsigned exponent = mode.detune_exp + (sub == 0 && mode.detune_5th);
    unsigned shift = 13 - exponent;
    unsigned mask = 0; // the bits of the shifted counter that count
    unsigned base = 0;
    if (exponent != 0 && (sub == 1 || pwl_multipliers(chip, index) == 0)) {
        mask = exponent == 8 ? ~1U : ~0U;
        base = ((chip->counter >> shift) & mask) | (pwl_bits(chip->counter, 21, 21) & ~mask);
    }
    bool trades = pwl_cfg_unpack(chip->cfg).stereo_pos_en && mode.freq_mults <= 4;
    Lanes counter_low = lanes_of(chip->counter & ~(mask << shift)) + lane_numbers();
    Lanes goes_down = -((counter_low & lanes_of(trades)) ^ lanes_of(sub == 0));
    return (Detune){
        .counter_low = counter_low ^ goes_down,
        .stride = (lanes_of(LANE_COUNT) ^ goes_down) - goes_down,
        .shift = (int)shift - UNIT_BITS,
        .carry_mask = lanes_of(UNIT * mask),
        .base =
            lanes_select(goes_down, lanes_of(~(base + mask)), lanes_of(base)) * UNIT + HALF_UNIT,
    };
}

// The offsets, with HALF_UNIT, of the next vector of samples.
ALWAYS_INLINE Lanes detune_next(Detune *detune) {
    Lanes carry = lanes_shift_down(detune->counter_low, detune->shift) & detune->carry_mask;
    detune->counter_low += detune->stride;
    return detune->base + carry;
}

// Shape. `at` is already masked.

// Both halves of the wave are odd functions of the triangle, so only its size is worked on.
ALWAYS_INLINE Lanes sloped_wave(const Controls *controls, size_t at, Lanes position, Lanes limit) {
    const Slope *rising = &controls->rising;
    const Slope *falling = &controls->falling;
    Lanes falls = lanes_shift_down(position, 15);
    Lanes reach = lanes_select(falls, row_load(&falling->reach, at), row_load(&rising->reach, at));
    Lanes gain = lanes_select(falls, row_load(&falling->gain, at), row_load(&rising->gain, at));
    Lanes knee = lanes_select(falls, row_load(&falling->knee, at), row_load(&rising->knee, at));
    Lanes triangle = lanes_abs(position) + row_load(&controls->pwm_shift, at);
    Lanes steep = lanes_min(lanes_abs(triangle), reach) * gain;
    return lanes_times_sign(lanes_min(steep + lanes_min(steep, knee), limit), triangle);
}

ALWAYS_INLINE Lanes orion_wave(const Controls *controls, size_t at, Lanes position) {
    Lanes pwm_shift = row_load(&controls->pwm_shift, at) + HALF_UNIT;
    Lanes shifted = position - HALF_UNIT + (pwm_shift ^ lanes_shift_down(position, 15));
    // The manual's table of bits, sorted by how far each moves.
    Lanes shuffled = ((shifted >> UNIT_BITS) & 0x300) | ((shifted >> (UNIT_BITS + 1)) & 0x420) |
                     ((shifted >> (UNIT_BITS + 4)) & 0xd8);
    Lanes sum =
        (shuffled & row_load(&controls->orion_filter, at)) + row_load(&controls->orion_offset, at);
    return lanes_shift_down(sum * (3 << 5), 5 - UNIT_BITS);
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

ALWAYS_INLINE Lanes clipped(Lanes wave, Lanes ceiling, int shift) {
    return lanes_shift_down(lanes_max(lanes_min(wave, ceiling), -ceiling), UNIT_BITS + shift);
}

// A halved ceiling can lie between two steps. A wave beyond it is rounded toward 0, not down.
ALWAYS_INLINE Lanes rounding_beyond(Lanes wave, Lanes ceiling) {
    return lanes_below(wave, -ceiling) & (ceiling >> (UNIT_BITS + 3)) & 1;
}

// Sub-channels

// The part that a sub-channel has in a common saturation.
typedef enum { TERM_NONE, TERM_FIRST, TERM_SECOND } Term;

static inline Term term_of(const PwlChip *chip, unsigned index, unsigned sub) {
    unsigned place = pwl_cfg_unpack(chip->cfg).stereo_en ? index : SUB_CHANNEL_COUNT * index + sub;
    if (!pwl_mode_unpack(chip->channels[0].mode).common_sat || place > 1) {
        return TERM_NONE;
    }
    return place == 0 ? TERM_FIRST : TERM_SECOND;
}

// What a sub-channel does beyond a detuned, sloped wave under its channel's ceiling.
typedef struct {
    uint16_t pending_factor; // 0 if it detunes
    uint16_t octaves;
    bool is_orion;
    bool is_four_bit;
    bool is_halved;
    Term term;
} Extras;

static inline Extras extras_of(const PwlChip *chip, unsigned index, unsigned sub) {
    PwlMode mode = pwl_mode_unpack(chip->channels[index].mode);
    bool uses_pending = sub == 0 && pwl_uses_pending(chip, index);
    return (Extras){
        .pending_factor = (uint16_t)(uses_pending ? 2U << mode.detune_5th : 0),
        .octaves = (uint16_t)(sub == 1 ? pwl_bits(pwl_multipliers(chip, index), 2, 1) : 0),
        .is_orion = mode.waveform == PWL_WAVE_ORION,
        .is_four_bit = mode.osc_sync == PWL_SYNC_FOUR_BIT,
        .is_halved = ceiling_halves(chip, index, sub) == 1,
        .term = term_of(chip, index, sub),
    };
}

// One side of the mix, or all of it in mono.
typedef struct {
    Row totals;
    Row first_terms; // a common saturation's first wave, until the second takes it
} Side;

ALWAYS_INLINE Lanes position_of(const Phases *phases, size_t at, Extras extras, Detune *detune) {
    Lanes phase = row_load(&phases->now, at);
    if (extras.pending_factor != 0) {
        return phase + row_load(&phases->pending, at) * extras.pending_factor + HALF_UNIT;
    }
    Lanes position = phase + detune_next(detune);
    return extras.octaves == 0 ? position : ((position - HALF_UNIT) << extras.octaves) + HALF_UNIT;
}

// A first term goes to the side's row for it, and adds nothing.
ALWAYS_INLINE Lanes share_of(const Controls *controls, size_t at, Extras extras, Lanes position,
                             Side *side) {
    size_t shape_at = at & controls->shape_mask;
    Lanes ceiling = row_load(&controls->ceiling, at & controls->ceiling_mask);
    if (!extras.is_orion && !extras.is_four_bit && !extras.is_halved && extras.term == TERM_NONE) {
        return lanes_shift_down(sloped_wave(controls, shape_at, position, ceiling), UNIT_BITS + 4);
    }
    Lanes wave = extras.is_orion
                     ? orion_wave(controls, shape_at, position)
                     : lanes_min(sloped_wave(controls, shape_at, position, lanes_of(UNIT * 1024)),
                                 lanes_of(UNIT * 1023));
    if (extras.term == TERM_FIRST) {
        lanes_store(side->first_terms.at + at, wave & -lanes_of(UNIT << 4));
        return lanes_of(0);
    }
    wave = extras.is_four_bit ? wave & -lanes_of(UNIT << 7) : wave;
    ceiling = extras.is_halved ? ceiling >> 1 : ceiling;
    if (extras.term == TERM_SECOND) {
        return clipped(row_load(&side->first_terms, at) + wave, ceiling, 3);
    }
    Lanes share = clipped(wave, ceiling, 4);
    return extras.is_halved ? share + rounding_beyond(wave, ceiling) : share;
}

ALWAYS_INLINE void draw_with(const Phases *phases, const Controls *restrict controls, Extras extras,
                             Detune detune, size_t count, Side *restrict side) {
    for (size_t at = 0; at < count; at += LANE_COUNT) {
        Lanes position = position_of(phases, at, extras, &detune);
        Lanes share = share_of(controls, at, extras, position, side);
        lanes_store(side->totals.at + at, row_load(&side->totals, at) + share);
    }
}

static inline void draw_sub_channel(const PwlChip *chip, unsigned index, unsigned sub,
                                    const Phases *phases, const Controls *restrict controls,
                                    size_t count, Side *restrict side) {
    Extras extras = extras_of(chip, index, sub);
    if (ceiling_halves(chip, index, sub) == 0 && extras.term != TERM_FIRST) {
        return;
    }
    Detune detune = detune_of(chip, index, sub);
    // The usual case gets a loop of its own, with no tests in it.
    if (extras.pending_factor == 0 && extras.octaves == 0 && !extras.is_orion &&
        !extras.is_four_bit && !extras.is_halved && extras.term == TERM_NONE) {
        draw_with(phases, controls, (Extras){0}, detune, count, side);
    } else {
        draw_with(phases, controls, extras, detune, count, side);
    }
}
