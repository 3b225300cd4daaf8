// Which stretch of time each block of audio stands for.
//
// A block plays what arrived during the buffer's length before it was asked for, each message at
// its own place, which makes the delay constant. Callbacks come late or in bursts, never early, so
// the clock runs steadily along the earliest of them.
#pragma once

#include "backend/stream.h"

// Starts as all zeros.
typedef struct {
    int64_t start_ns;
    int64_t end_ns;
} BlockClock;

void block_clock_advance(BlockClock *clock, const BlockShape *block, int64_t now_ns);

// The frame for a message that arrived before `end_ns`; 0 if it is overdue.
size_t block_clock_place(const BlockClock *clock, const BlockShape *block, int64_t time_ns);
