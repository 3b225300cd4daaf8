#include "standalone/block_clock.h"

#include "base/numbers.h"
#include "base/thread.h"

// Each block makes up this fraction of a lag, which follows a sound card whose clock is slow.
enum { LAG_DIVISOR = 64 };

void block_clock_advance(BlockClock *clock, const BlockShape *block, int64_t now_ns) {
    const int64_t length_ns = frames_to_ns(block->frame_count, block->rate_hz);
    const int64_t lag_ns = now_ns - (clock->end_ns + length_ns);
    const bool starts_afresh = lag_ns < 0 || lag_ns > block->slack_ns;
    clock->end_ns = starts_afresh ? now_ns : now_ns - (lag_ns - lag_ns / LAG_DIVISOR);
    clock->start_ns = clock->end_ns - length_ns;
}

size_t block_clock_place(const BlockClock *clock, const BlockShape *block, int64_t time_ns) {
    if (time_ns <= clock->start_ns) {
        return 0;
    }
    const int64_t frame = (time_ns - clock->start_ns) * block->rate_hz / NS_PER_SECOND;
    return min_size((size_t)frame, block->frame_count - 1);
}
