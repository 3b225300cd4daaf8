#include "standalone/audio_callback.h"

#include "base/numbers.h"
#include "base/thread.h"

#include <string.h>

enum { STAND_IN_FRAMES = 1024 };

// A flood is worked off at this pace, which is 20 times what a MIDI cable carries. A command counts
// as several messages.
enum { FRAMES_PER_MESSAGE = 2, LEAST_MESSAGES_PER_BLOCK = 64, MESSAGES_PER_COMMAND = 4 };

_Static_assert(FROM_KEYBOARD + MIDI_QUEUE_COUNT <= EVENT_SOURCE_COUNT, "a source for each");

static const float opening_seconds = 0.01F;
static const float closing_seconds = 0.05F;

bool audio_callback_open(AudioCallback *callback, Instrument *instrument, size_t voice_count) {
    memset(callback, 0, sizeof *callback);
    callback->instrument = instrument;
    callback->limiter = load_limiter_start(voice_count);
    callback->closing_gain = 1;
    for (size_t index = 0; index < MIDI_QUEUE_COUNT; index++) {
        if (!midi_queue_open(&callback->queues[index])) {
            return false;
        }
    }
    return triple_buffer_open(&callback->statuses, sizeof(AudioStatus)) &&
           monitor_open(&callback->monitor);
}

void audio_callback_close(AudioCallback *callback) {
    for (size_t index = 0; index < MIDI_QUEUE_COUNT; index++) {
        midi_queue_close(&callback->queues[index]);
    }
    triple_buffer_close(&callback->statuses);
    monitor_close(&callback->monitor);
}

typedef struct {
    Instrument *instrument;
    Event event;
} Delivery;

static Delivery delivery_from(const AudioCallback *callback, const MidiQueue *queue, size_t frame) {
    const EventSource source = (EventSource)(FROM_KEYBOARD + (queue - callback->queues));
    return (Delivery){callback->instrument, {EVENT_MIDI, .frame = frame, .source = source}};
}

static void deliver(void *context, const MidiMessage *message) {
    Delivery *delivery = context;
    delivery->event.message = *message;
    instrument_apply(delivery->instrument, &delivery->event);
}

// The queue with the oldest message from before `time_ns`, which then gets its time; or NULL.
static MidiQueue *earliest_queue(AudioCallback *callback, int64_t *time_ns) {
    MidiQueue *earliest = NULL;
    for (size_t index = 0; index < MIDI_QUEUE_COUNT; index++) {
        const StampedMessage *next = midi_queue_peek(&callback->queues[index]);
        if (next != NULL && next->time_ns < *time_ns) {
            earliest = &callback->queues[index];
            *time_ns = next->time_ns;
        }
    }
    return earliest;
}

// Applies the oldest message or command that belongs in this block. Returns how many messages that
// counts as; 0 if there was none.
static size_t apply_next(AudioCallback *callback, const BlockShape *block) {
    int64_t time_ns = 0;
    const bool has_command =
        instrument_peek_command(callback->instrument, &time_ns) && time_ns < callback->clock.end_ns;
    if (!has_command) {
        time_ns = callback->clock.end_ns;
    }
    MidiQueue *queue = earliest_queue(callback, &time_ns);
    const size_t frame = block_clock_place(&callback->clock, block, time_ns);
    if (queue != NULL) {
        const MidiMessage message = midi_queue_take(queue);
        Delivery delivery = delivery_from(callback, queue, frame);
        deliver(&delivery, &message);
        callback->status.message_count++;
        return 1;
    }
    if (has_command) {
        instrument_apply_command(callback->instrument, frame);
        return MESSAGES_PER_COMMAND;
    }
    return 0;
}

// False if nothing has happened or sounded.
static bool play_block(AudioCallback *callback, float *frames, const BlockShape *block) {
    instrument_begin_block(callback->instrument,
                           (Block){frames, frames + 1, 2, block->frame_count, .is_live = true});
    const size_t allowance = LEAST_MESSAGES_PER_BLOCK + block->frame_count / FRAMES_PER_MESSAGE;
    for (size_t spent = 0, cost = 1; spent < allowance && cost > 0; spent += cost) {
        cost = apply_next(callback, block);
    }
    for (size_t index = 0; index < MIDI_QUEUE_COUNT; index++) {
        Delivery delivery = delivery_from(callback, &callback->queues[index], block->frame_count);
        midi_queue_repair(&callback->queues[index], deliver, &delivery);
    }
    const InstrumentStatus *status = instrument_end_block(callback->instrument);
    callback->voice_count = status != NULL ? status->engine.voice_count : 0;
    return status != NULL;
}

// Moves `gain` by `step` each frame, and keeps it from 0 to 1.
static void fade(float *frames, size_t frame_count, float *gain, float step) {
    for (size_t frame = 0; frame < frame_count; frame++) {
        *gain = clamp_float(*gain + step, 0, 1);
        frames[2 * frame] *= *gain;
        frames[2 * frame + 1] *= *gain;
    }
}

// The flag goes up before the recorder is looked at, so whoever has swapped it and then finds the
// flag down knows that the old one is out of use.
static bool record(AudioCallback *callback, const float *frames, const BlockShape *block) {
    callback->is_recording_block = true;
    Recorder *recorder = callback->recorder;
    if (recorder != NULL) {
        recorder_write(recorder, block->rate_hz, frames, block->frame_count);
    }
    callback->is_recording_block = false;
    return recorder != NULL;
}

Recorder *audio_callback_swap_recorder(AudioCallback *callback, Recorder *recorder) {
    Recorder *old = atomic_exchange(&callback->recorder, recorder);
    while (old != NULL && callback->is_recording_block) {
        clock_sleep_ms(1);
    }
    return old;
}

static void limit_load(AudioCallback *callback, const BlockShape *block, int64_t busy_ns) {
    LoadLimiter *limiter = &callback->limiter;
    const size_t old_limit = limiter->voice_limit;
    load_limiter_account(limiter, (double)block->frame_count / block->rate_hz,
                         (double)busy_ns / NS_PER_SECOND, callback->voice_count);
    if (limiter->voice_limit != old_limit) {
        instrument_apply(callback->instrument,
                         &(Event){EVENT_VOICE_LIMIT, .number = limiter->voice_limit});
    }
    callback->status.load = limiter->load;
}

// The load is taken in processor time, as fewer voices are no cure for being kept waiting.
static void process(AudioCallback *callback, float *frames, const BlockShape *block, bool has_news,
                    int64_t now_ns) {
    const int64_t started_ns = clock_thread_time_ns();
    block_clock_advance(&callback->clock, block, now_ns);
    has_news |= play_block(callback, frames, block);
    const bool was_faded_out = callback->closing_gain == 0;
    if (callback->is_fading_out) {
        fade(frames, block->frame_count, &callback->closing_gain,
             -1 / (closing_seconds * (float)block->rate_hz));
    }
    has_news |= record(callback, frames, block);
    callback->has_faded_out = was_faded_out;
    has_news = monitor_write(&callback->monitor, instrument_engine(callback->instrument),
                             (Block){frames, frames + 1, 2, block->frame_count, true}, has_news);
    callback->status.levels = callback->monitor.levels;
    limit_load(callback, block, clock_thread_time_ns() - started_ns);
    *(AudioStatus *)triple_buffer_draft(&callback->statuses) = callback->status;
    triple_buffer_post(&callback->statuses);
    if (has_news) {
        callback->has_news = true;
    }
}

// Two threads meet here only at the moment when an output comes or goes, and the second never
// waits: it leaves its block out.
static bool enter(AudioCallback *callback) {
    return !atomic_exchange(&callback->is_busy, true);
}

void audio_callback_render(void *context, float *frames, const BlockShape *block,
                           bool after_dropout, int64_t now_ns) {
    AudioCallback *callback = context;
    memset(frames, 0, 2 * block->frame_count * sizeof *frames);
    if (block->frame_count == 0 || !enter(callback)) {
        return;
    }
    if (engine_rate_hz(instrument_engine(callback->instrument)) != block->rate_hz) {
        instrument_apply_commands(callback->instrument);
    } else {
        AudioStatus *status = &callback->status;
        const bool has_news = after_dropout || status->block_frames != block->frame_count;
        status->dropout_count += after_dropout;
        status->block_frames = (uint32_t)block->frame_count;
        process(callback, frames, block, has_news, now_ns);
        if (callback->opening_gain < 1) {
            fade(frames, block->frame_count, &callback->opening_gain,
                 1 / (opening_seconds * (float)block->rate_hz));
        }
    }
    callback->is_busy = false;
}

void audio_callback_stand_in(AudioCallback *callback, int64_t duration_ns, int64_t now_ns) {
    if (!enter(callback)) {
        return;
    }
    const uint32_t rate_hz = engine_rate_hz(instrument_engine(callback->instrument));
    for (size_t left = (size_t)(duration_ns * rate_hz / NS_PER_SECOND); left > 0;) {
        float frames[2 * STAND_IN_FRAMES];
        const BlockShape block = {min_size(left, STAND_IN_FRAMES), rate_hz, 0};
        left -= block.frame_count;
        process(callback, frames, &block, false, now_ns - (int64_t)left * NS_PER_SECOND / rate_hz);
    }
    callback->opening_gain = 0;
    callback->is_busy = false;
}
