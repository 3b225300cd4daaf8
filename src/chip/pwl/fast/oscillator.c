#include "chip/pwl/fast/oscillator.h"

const uint16_t pwl_group_visits[2][GROUP_PAIRS + 1][2 * GROUP_PLACES] = {
    // The linear oscillator's pairs turn slow in bit-reversed order: 0, 4, 2, 6, 1, 5, 3, 7.
    {
        {0, 2, 4, 6, 8, 10, 12, 14},
        {0, 1, 2, 4, 6, 8, 10, 12, 14},
        {0, 1, 2, 4, 6, 8, 9, 10, 12, 14},
        {0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 14},
        {0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14},
        {0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 13, 14},
        {0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14},
        {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14},
        {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
    },
    // The PWL oscillator's turn slow from first to last.
    {
        {0, 2, 4, 6, 8, 10, 12, 14},
        {0, 1, 2, 4, 6, 8, 10, 12, 14},
        {0, 1, 2, 3, 4, 6, 8, 10, 12, 14},
        {0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 14},
        {0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14},
        {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14},
        {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14},
        {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14},
        {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
    },
};

const uint16_t pwl_group_visit_bits[2][GROUP_PAIRS + 1] = {
    {0x5555, 0x5557, 0x5757, 0x5777, 0x7777, 0x777f, 0x7f7f, 0x7fff, 0xffff},
    {0x5555, 0x5557, 0x555f, 0x557f, 0x55ff, 0x57ff, 0x5fff, 0x7fff, 0xffff},
};

#define REVERSED_4(n) (n), (n) + 128, (n) + 64, (n) + 192
#define REVERSED_16(n)                                                                             \
    REVERSED_4(n), REVERSED_4((n) + 32), REVERSED_4((n) + 16), REVERSED_4((n) + 48)
#define REVERSED_64(n)                                                                             \
    REVERSED_16(n), REVERSED_16((n) + 8), REVERSED_16((n) + 4), REVERSED_16((n) + 12)

const uint8_t pwl_reversed_bytes[256] = {REVERSED_64(0), REVERSED_64(2), REVERSED_64(1),
                                         REVERSED_64(3)};

// The size of the widest span that can start at a group's first phase.
static unsigned widest_span_bits(Oscillator tone, unsigned start) {
    return (unsigned)__builtin_ctz(start | PHASE_COUNT / 2) - tone.step_exp - 1;
}

static unsigned span_steps(Oscillator tone, unsigned start, unsigned bits) {
    return (1U << bits) + tone_slow_pairs(tone, start, bits);
}

static unsigned cycle_steps(Oscillator tone) {
    return (PHASE_COUNT / 2 + tone.slow_limit + (1U << tone.step_exp) - 1) >> tone.step_exp;
}

// Crosses ever wider spans until one holds the goal, then halves that one down to a group.
unsigned pwl_tone_after(Oscillator tone, unsigned phase, uint64_t steps) {
    if (steps == 0) {
        return phase;
    }
    if (tone.slow_limit == 0) {
        return tone_after_double_steps(tone, phase, steps);
    }
    TonePlace place = tone_place_of(tone, phase);
    place.visit += (unsigned)(steps < cycle_steps(tone) ? steps : steps % cycle_steps(tone));

    unsigned bits = widest_span_bits(tone, place.start);
    for (unsigned span; place.visit >= (span = span_steps(tone, place.start, bits));) {
        place.visit -= span;
        place.start = (place.start + tone_span_width(tone, bits)) % PHASE_COUNT;
        bits = widest_span_bits(tone, place.start);
    }
    while (bits-- > GROUP_BITS) {
        unsigned span = span_steps(tone, place.start, bits);
        unsigned is_beyond = -(unsigned)(place.visit >= span);
        place.visit -= span & is_beyond;
        place.start += tone_span_width(tone, bits) & is_beyond;
    }
    unsigned slow_pairs = tone_slow_pairs(tone, place.start, GROUP_BITS);
    unsigned visited = pwl_group_visits[tone.is_pwl][slow_pairs][place.visit];
    return place.start + (visited << tone.step_exp) + tone_fixed_bits(tone, phase);
}

unsigned pwl_tone_steps_to_wrap(Oscillator tone, unsigned phase) {
    TonePlace place = tone_place_of(tone, phase);
    unsigned steps = 0;
    while (place.start < PHASE_COUNT) {
        unsigned bits = widest_span_bits(tone, place.start);
        steps += span_steps(tone, place.start, bits);
        place.start += tone_span_width(tone, bits);
    }
    return steps - place.visit;
}
