#include "backend/stream.h"

#include "base/thread.h"

// A block that is asked for within this fraction of its length after the last is part of a burst.
enum { BURST_DIVISOR = 8 };

int64_t frames_to_ns(size_t frame_count, uint32_t rate_hz) {
    return (int64_t)frame_count * NS_PER_SECOND / rate_hz;
}

void stream_render(Stream *stream, float *frames, size_t frame_count, bool after_dropout,
                   int64_t now_ns) {
    const BlockShape block = {frame_count, stream->rate_hz, stream->slack_ns};
    const bool is_first = stream->block_count == 0;
    if (is_first) {
        stream->thread = pthread_self();
    }
    if (now_ns - stream->rendered_ns > frames_to_ns(frame_count, block.rate_hz) / BURST_DIVISOR) {
        stream->wake_count++;
    }
    stream->block_frames = (unsigned)frame_count;
    stream->source.render(stream->source.context, frames, &block, after_dropout && !is_first,
                          now_ns);
    stream->rendered_ns = clock_now_ns();
    stream->block_count++;
}
