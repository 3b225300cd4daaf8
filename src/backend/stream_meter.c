#include "backend/stream_meter.h"

#include "base/thread.h"

#include <math.h>

enum { MEASURE_MS = 1000, LEAST_WAKES = 4, LONGEST_QUEUE_MS = 10000 };

// A server with a larger buffer than the stream's takes several blocks in a row, and then none.
static uint32_t blocks_per_wake(const StreamMeter *meter, const Stream *stream) {
    const size_t wakes = stream->wake_count - meter->wake_count;
    const double ratio = (double)(stream->block_count - meter->block_count) / (double)wakes;
    return stream->is_jack || wakes == 0 || ratio < 1 ? 1 : (uint32_t)exp2(round(log2(ratio)));
}

// A key waits for the next buffer, unless JACK brings it with its frame.
static void set_delay(StreamMeter *meter, const Stream *stream, bool is_new) {
    const int64_t delay_ns = meter->queued_sum_ns / meter->look_count +
                             frames_to_ns(meter->buffer_frames, stream->rate_hz);
    const double delay_ms = (double)delay_ns / NS_PER_MS;
    // Small changes are the measurement's own.
    if (is_new || fabs(delay_ms - meter->delay_ms) > 1 + meter->delay_ms / 8.0) {
        meter->delay_ms = (uint32_t)lround(delay_ms);
    }
}

void stream_meter_follow(StreamMeter *meter, Stream *stream, int64_t now_ns) {
    const uint32_t block_frames = stream->block_frames;
    const int64_t queued_ns = stream->queued_ns;
    const bool is_new = block_frames != meter->block_frames;
    meter->queued_sum_ns +=
        queued_ns > 0 && queued_ns < LONGEST_QUEUE_MS * NS_PER_MS ? queued_ns : 0;
    meter->look_count++;
    if (!is_new && (now_ns - meter->started_ns < MEASURE_MS * NS_PER_MS ||
                    stream->wake_count - meter->wake_count < LEAST_WAKES)) {
        return;
    }
    const uint32_t old_frames = meter->buffer_frames;
    meter->buffer_frames = block_frames * (is_new ? 1 : blocks_per_wake(meter, stream));
    set_delay(meter, stream, meter->buffer_frames != old_frames);
    const int64_t burst_ns = frames_to_ns(meter->buffer_frames + block_frames, stream->rate_hz);
    if (!stream->is_jack && burst_ns > stream->slack_ns) {
        stream->slack_ns = burst_ns;
    }
    *meter = (StreamMeter){meter->buffer_frames, meter->delay_ms, now_ns, stream->block_count,
                           stream->wake_count,   block_frames,    0,      0};
}
