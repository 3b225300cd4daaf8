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
    bool moves; // within the block
} Detune;

ALWAYS_INLINE Detune detune_of(const PwlChip *chip, unsigned index, unsigned sub, size_t count) {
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
    unsigned first_low = chip->counter & ~(mask << shift);
    Lanes counter_low = lanes_of(first_low) + lane_numbers();
    Lanes goes_down = -((counter_low & lanes_of(trades)) ^ lanes_of(sub == 0));
    return (Detune){
        .counter_low = counter_low ^ goes_down,
        .stride = (lanes_of(LANE_COUNT) ^ goes_down) - goes_down,
        .shift = (int)shift - UNIT_BITS,
        .carry_mask = lanes_of(UNIT * mask),
        .base =
            lanes_select(goes_down, lanes_of(~(base + mask)), lanes_of(base)) * UNIT + HALF_UNIT,
        .moves = (((first_low + count - 1) >> shift) & mask) != 0,
    };
}

// The offsets, with HALF_UNIT, of the next vector of samples.
ALWAYS_INLINE Lanes detune_next(Detune *detune) {
    Lanes carry = lanes_shift_down(detune->counter_low, detune->shift) & detune->carry_mask;
    if (detune->moves) {
        detune->counter_low += detune->stride;
    }
    return detune->base + carry;
}

// Shape. `at` is already masked.

typedef struct {
    Lanes reach;
    Lanes gain;
    Lanes knee;
} Edge;

ALWAYS_INLINE Edge edge_at(const Slope *slope, size_t at) {
    return (Edge){row_load(&slope->reach, at), row_load(&slope->gain, at),
                  row_load(&slope->knee, at)};
}

ALWAYS_INLINE Edge edge_for(Lanes position, Edge rising, Edge falling) {
    Lanes falls = lanes_shift_down(position, 15);
    return (Edge){lanes_select(falls, falling.reach, rising.reach),
                  lanes_select(falls, falling.gain, rising.gain),
                  lanes_select(falls, falling.knee, rising.knee)};
}

// Both halves of the wave are odd functions of the triangle, so only its size is worked on.
ALWAYS_INLINE Lanes sloped_wave(Edge edge, Lanes pwm_shift, Lanes position, Lanes limit) {
    Lanes triangle = lanes_abs(position) + pwm_shift;
    Lanes steep = lanes_min(lanes_abs(triangle), edge.reach) * edge.gain;
    return lanes_times_sign(lanes_min(steep + lanes_min(steep, edge.knee), limit), triangle);
}

ALWAYS_INLINE Lanes orion_tripled(Lanes sum) {
    return lanes_shift_down(sum * (3 << 5), 5 - UNIT_BITS);
}

ALWAYS_INLINE Lanes orion_wave(const Controls *controls, size_t at, Lanes position) {
    Lanes pwm_shift = row_load(&controls->pwm_shift, at) + HALF_UNIT;
    Lanes shifted = position - HALF_UNIT + (pwm_shift ^ lanes_shift_down(position, 15));
    // The manual's table of bits, sorted by how far each moves.
    Lanes shuffled = ((shifted >> UNIT_BITS) & 0x300) | ((shifted >> (UNIT_BITS + 1)) & 0x420) |
                     ((shifted >> (UNIT_BITS + 4)) & 0xd8);
    return orion_tripled((shuffled & row_load(&controls->orion_filter, at)) +
                         row_load(&controls->orion_offset, at));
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

// With constants for the rest, the compiler leaves their tests out of a loop.
ALWAYS_INLINE Extras only_pitch_and_term(Extras extras, Term term) {
    return (Extras){
        .pending_factor = extras.pending_factor, .octaves = extras.octaves, .term = term};
}

ALWAYS_INLINE bool has_plain_wave(Extras extras) {
    return !extras.is_orion && !extras.is_four_bit && !extras.is_halved;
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
    uint16_t factor = (uint16_t)(1U << extras.octaves);
    return extras.octaves == 0 ? position
                               : position * factor - (uint16_t)(HALF_UNIT * (factor - 1));
}

// A first term goes to the side's row for it, and adds nothing.
ALWAYS_INLINE Lanes share_of(Lanes wave, Lanes ceiling, Extras extras, size_t at, Side *side) {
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

ALWAYS_INLINE Lanes sloped_share(Edge edge, Lanes pwm_shift, Lanes position, Lanes ceiling,
                                 Extras extras, size_t at, Side *side) {
    if (has_plain_wave(extras) && extras.term == TERM_NONE) {
        return lanes_shift_down(sloped_wave(edge, pwm_shift, position, ceiling), UNIT_BITS + 4);
    }
    Lanes wave = sloped_wave(edge, pwm_shift, position, lanes_of(UNIT * 1024));
    return share_of(lanes_min(wave, lanes_of(UNIT * 1023)), ceiling, extras, at, side);
}

ALWAYS_INLINE void add_share(Side *side, size_t at, Lanes share) {
    lanes_store(side->totals.at + at, row_load(&side->totals, at) + share);
}

ALWAYS_INLINE void draw_any(const Phases *phases, const Controls *restrict controls, Extras extras,
                            Detune detune, size_t count, Side *restrict side) {
    for (size_t at = 0; at < count; at += LANE_COUNT) {
        size_t shape_at = at & controls->shape_mask;
        Lanes position = position_of(phases, at, extras, &detune);
        Lanes ceiling = row_load(&controls->ceiling, at & controls->ceiling_mask);
        if (extras.is_orion) {
            Lanes wave = orion_wave(controls, shape_at, position);
            add_share(side, at, share_of(wave, ceiling, extras, at, side));
        } else {
            Edge edge = edge_for(position, edge_at(&controls->rising, shape_at),
                                 edge_at(&controls->falling, shape_at));
            Lanes pwm_shift = row_load(&controls->pwm_shift, shape_at);
            add_share(side, at, sloped_share(edge, pwm_shift, position, ceiling, extras, at, side));
        }
    }
}

// For a sloped wave whose controls stand still, so that they stay in registers.
ALWAYS_INLINE void draw_steady(const Phases *phases, const Controls *controls, Extras extras,
                               Detune detune, bool is_symmetric, size_t count, Side *side) {
    Edge rising = edge_at(&controls->rising, 0);
    Edge falling = edge_at(&controls->falling, 0);
    Lanes pwm_shift = row_load(&controls->pwm_shift, 0);
    Lanes ceiling = row_load(&controls->ceiling, 0);
    UNROLLED
    for (size_t at = 0; at < count; at += LANE_COUNT) {
        Lanes position = position_of(phases, at, extras, &detune);
        Edge edge = is_symmetric ? rising : edge_for(position, rising, falling);
        add_share(side, at, sloped_share(edge, pwm_shift, position, ceiling, extras, at, side));
    }
}

// The branches are alike on purpose. The compiler makes a loop of each, without what it rules out.
// NOLINTBEGIN(bugprone-branch-clone)
ALWAYS_INLINE void draw_steady_cases(const Phases *phases, const Controls *controls, Extras extras,
                                     Detune detune, bool is_symmetric, size_t count, Side *side) {
    if (extras.pending_factor != 0) {
        draw_steady(phases, controls, extras, detune, is_symmetric, count, side);
    } else if (detune.moves) {
        draw_steady(phases, controls, extras, detune, is_symmetric, count, side);
    } else if (extras.octaves != 0) {
        draw_steady(phases, controls, extras, detune, is_symmetric, count, side);
    } else {
        draw_steady(phases, controls, extras, detune, is_symmetric, count, side);
    }
}
// NOLINTEND(bugprone-branch-clone)

static inline void draw_sub_channel(const PwlChip *chip, unsigned index, unsigned sub,
                                    const Phases *phases, const Controls *restrict controls,
                                    size_t count, Side *restrict side) {
    Extras extras = extras_of(chip, index, sub);
    if (ceiling_halves(chip, index, sub) == 0 && extras.term != TERM_FIRST) {
        return;
    }
    Detune detune = detune_of(chip, index, sub, count);
    Extras plain = only_pitch_and_term(extras, TERM_NONE);
    bool is_steady = controls->shape_mask == 0 && controls->ceiling_mask == 0;
    bool is_symmetric = chip->channels[index].slope_r == chip->channels[index].slope_f;
    // The usual cases get loops of their own, with fewer tests in them.
    if (!has_plain_wave(extras) || (!is_steady && extras.term != TERM_NONE)) {
        draw_any(phases, controls, extras, detune, count, side);
    } else if (!is_steady) {
        draw_any(phases, controls, plain, detune, count, side);
    } else if (extras.term == TERM_FIRST) {
        draw_steady(phases, controls, only_pitch_and_term(extras, TERM_FIRST), detune, is_symmetric,
                    count, side);
    } else if (extras.term == TERM_SECOND) {
        draw_steady(phases, controls, only_pitch_and_term(extras, TERM_SECOND), detune,
                    is_symmetric, count, side);
    } else if (is_symmetric) {
        draw_steady_cases(phases, controls, plain, detune, true, count, side);
    } else {
        draw_steady_cases(phases, controls, plain, detune, false, count, side);
    }
}
