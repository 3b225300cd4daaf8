// What the streams of all sound systems have in common. Each system's own struct starts with one.
#pragma once

#include "base/error.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

// A desktop's sound server needs more in hand than a card that is played directly.
enum { BUFFERS_FOR_CARD = 2, BUFFERS_FOR_SERVER = 4 };

typedef struct {
    size_t frame_count;
    uint32_t rate_hz;
    int64_t slack_ns; // a callback later than this is a gap, after which the clock starts afresh
} BlockShape;

// Called on the audio thread to fill `frames` with left and right in turn.
typedef struct {
    void (*render)(void *context, float *frames, const BlockShape *block, bool after_dropout,
                   int64_t now_ns);
    void *context;
} SoundSource;

typedef struct {
    SoundSource source;
    uint32_t rate_hz; // a wish, which the device may overrule
    uint32_t buffer_frames;
} StreamRequest;

typedef enum {
    STREAM_PLAYING,
    STREAM_UNLINKED, // it runs, but its card is away; it is linked again when that returns
    STREAM_ENDED,    // it can only be closed
} StreamState;

typedef struct Stream Stream;
struct Stream {
    StreamState (*check)(Stream *stream);
    // Returns within a few seconds, even if the device hangs, and ends the stream's life.
    void (*close)(Stream *stream);
    SoundSource source;
    bool is_jack; // the server owns the thread, and calls exactly once a period
    _Atomic int64_t slack_ns;

    // From the audio thread.
    atomic_uint rate_hz;
    atomic_uint block_frames;
    _Atomic int64_t queued_ns; // from the start of a callback until its first frame is played
    atomic_size_t block_count;
    atomic_size_t wake_count; // of the blocks that were waited for, and did not follow another
    pthread_t thread;         // set before the first block is counted
    int64_t rendered_ns;      // when the last block was done
};

// For the audio thread.
void stream_render(Stream *stream, float *frames, size_t frame_count, bool after_dropout,
                   int64_t now_ns);

int64_t frames_to_ns(size_t frame_count, uint32_t rate_hz);
