// A counter read backwards spreads its values evenly over any stretch of time, so chips dither
// with one.
#pragma once

#include <stdint.h>

// Bit 0 becomes bit 14, and bit 15 is dropped.
static inline uint16_t chip_reverse_15_bits(uint16_t bits) {
    bits = (uint16_t)((bits & 0x5555) << 1 | (bits >> 1 & 0x5555));
    bits = (uint16_t)((bits & 0x3333) << 2 | (bits >> 2 & 0x3333));
    bits = (uint16_t)((bits & 0x0f0f) << 4 | (bits >> 4 & 0x0f0f));
    bits = (uint16_t)(bits << 8 | bits >> 8);
    return bits >> 1;
}
