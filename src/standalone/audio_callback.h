// What happens on the audio thread: MIDI and commands go into the instrument in the order of their
// times, and its sound goes to the output, the recorder and the scope.
#pragma once

#include "backend/midi_queue.h"
#include "base/triple_buffer.h"
#include "standalone/block_clock.h"
#include "standalone/load_limiter.h"
#include "standalone/recorder.h"
#include "standalone/standalone.h"

typedef struct {
    // From other threads.
    MidiQueue queues[MIDI_QUEUE_COUNT];
    _Atomic(Recorder *) recorder; // or NULL
    atomic_bool is_fading_out;

    // To other threads.
    TripleBuffer statuses; // AudioStatus
    Monitor monitor;
    atomic_bool has_news; // set when the front end is worth waking
    atomic_bool is_recording_block;
    atomic_bool has_faded_out;

    // The rest belongs to the thread that has set `is_busy`.
    atomic_bool is_busy;
    Instrument *instrument;
    BlockClock clock;
    LoadLimiter limiter;
    size_t voice_count;
    float closing_gain;
    float opening_gain;
    AudioStatus status;
} AudioCallback;

// Borrows the instrument. False if memory runs out; close it then too, once no thread renders.
bool audio_callback_open(AudioCallback *callback, Instrument *instrument, size_t voice_count);
void audio_callback_close(AudioCallback *callback);

// For a sound output; `context` is the callback. It is silent until the instrument has its rate.
void audio_callback_render(void *context, float *frames, const BlockShape *block,
                           bool after_dropout, int64_t now_ns);

// Keeps time going while there is no output, by rendering `duration_ns` that nobody hears.
void audio_callback_stand_in(AudioCallback *callback, int64_t duration_ns, int64_t now_ns);

// For the front end's thread. The audio thread has done with the recorder that it returns.
Recorder *audio_callback_swap_recorder(AudioCallback *callback, Recorder *recorder);
