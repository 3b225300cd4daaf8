// The rates and buffer sizes that the program works with.
#pragma once

#include "base/error.h"

#include <stdint.h>

#define MIN_RATE_HZ 8000
#define MAX_RATE_HZ 384000
#define DEFAULT_RATE_HZ 48000
#define MIN_BUFFER_FRAMES 16
#define MAX_BUFFER_FRAMES 8192

static inline bool check_output_rate(uint32_t rate_hz, Error *error) {
    return (rate_hz >= MIN_RATE_HZ && rate_hz <= MAX_RATE_HZ) ||
           error_set(error, "cannot play at %u Hz; use a rate from %d to %d Hz", rate_hz,
                     MIN_RATE_HZ, MAX_RATE_HZ);
}
