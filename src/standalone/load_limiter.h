// Measures the load, and gives up voices before the audio would have to drop out.
#pragma once

#include <stddef.h>

#define LOAD_LIMITER_LEAST_VOICES 4

typedef struct {
    size_t most_voices;
    size_t voice_limit;
    float load; // processor time over audio time, in the last whole window
    double window_seconds;
    double window_busy_seconds;
    double calm_seconds;
} LoadLimiter;

LoadLimiter load_limiter_start(size_t most_voices);

// Accounts for a block of `seconds` that took `busy_seconds`, and sets the voice limit.
void load_limiter_account(LoadLimiter *limiter, double seconds, double busy_seconds,
                          size_t voice_count);
