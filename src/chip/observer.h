// Watches every chip of an engine, for logging and for tests.
#pragma once

#include "base/chip_list.h"

#include <stddef.h>
#include <stdint.h>

// Both are called from inside the engine, in order of time for each chip, and either may be NULL.
// Chips are numbered from 0 within their kind.
typedef struct {
    void (*on_write)(void *context, ChipKind kind, size_t chip, uint64_t sample, uint32_t address,
                     uint32_t value);
    // Not called for the stretches in which a chip sleeps.
    void (*on_levels)(void *context, ChipKind kind, size_t chip, uint64_t first_sample,
                      const int16_t *left, const int16_t *right, size_t count);
    void *context;
} ChipObserver;
