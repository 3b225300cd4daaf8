// Measures what a stream really does, which a sound server may decide without telling.
#pragma once

#include "backend/stream.h"

// Starts as all zeros.
typedef struct {
    uint32_t buffer_frames; // how many are asked for at a time; 0 until the first block
    uint32_t delay_ms;      // from a key until its sound leaves the card

    // As of the start of the present measurement.
    int64_t started_ns;
    size_t block_count;
    size_t wake_count;
    uint32_t block_frames;
    int64_t queued_sum_ns;
    int64_t look_count;
} StreamMeter;

// Call it many times a second. It also gives the stream the slack that its bursts of blocks need.
void stream_meter_follow(StreamMeter *meter, Stream *stream, int64_t now_ns);
