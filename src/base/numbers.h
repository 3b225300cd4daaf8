// Small arithmetic that every layer needs.
#pragma once

#include <math.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline size_t min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

// For where time counts: fminf and fmaxf are calls, as they must look out for a NaN.
static inline float min_float(float a, float b) {
    return a < b ? a : b;
}

static inline float max_float(float a, float b) {
    return a > b ? a : b;
}

static inline int clamp_int(int value, int low, int high) {
    if (value < low) {
        return low;
    }
    return value > high ? high : value;
}

// A NaN becomes `low`.
static inline float clamp_float(float value, float low, float high) {
    if (value > high) {
        return high;
    }
    return value > low ? value : low;
}

static inline float decibels_to_gain(float decibels) {
    return exp2f(decibels / 6.0206F);
}

// A xorshift generator: the same numbers on every machine. The state must not be 0.
static inline uint32_t random_next(uint32_t *state) {
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    return *state;
}

// Evenly spread from -1 up to 1.
static inline float random_bipolar(uint32_t *state) {
    return (float)(random_next(state) >> 8) / (float)(1 << 23) - 1.0F;
}
