#include "device/audio/performer.h"

#include "base/numbers.h"
#include "base/thread.h"
#include "device/audio/obey.h"

#include <string.h>

enum { MOVE_CAPACITY = 1024, STAND_IN_FRAMES = 1024 };

// A flood is worked off at this pace, which is 20 times what a MIDI cable carries.
enum { FRAMES_PER_MESSAGE = 2, LEAST_MESSAGES_PER_BLOCK = 64 };

static const float opening_seconds = 0.01F;
static const float closing_seconds = 0.05F;
static const float peak_fall_db_per_second = 20;
static const float least_peak = 1e-4F;

bool performer_open(Performer *performer, Command *first_command, size_t voice_count) {
    memset(performer, 0, sizeof *performer);
    performer->last_command = first_command;
    performer->governor = governor_start(voice_count);
    performer->closing_gain = 1;
    performer->report.silent = true;
    for (size_t index = 0; index < PERFORMER_QUEUE_COUNT; index++) {
        if (!midi_queue_open(&performer->queues[index])) {
            return false;
        }
    }
    return triple_buffer_open(&performer->reports, sizeof(PerformerReport)) &&
           triple_buffer_open(&performer->views, sizeof(VoiceViews)) &&
           ring_open(&performer->scope_frames, 2 * sizeof(float), 4 * RIG_SCOPE_FRAMES) &&
           ring_open(&performer->moves, sizeof(ControllerMove), MOVE_CAPACITY);
}

void performer_close(Performer *performer) {
    for (size_t index = 0; index < PERFORMER_QUEUE_COUNT; index++) {
        midi_queue_close(&performer->queues[index]);
    }
    triple_buffer_close(&performer->reports);
    triple_buffer_close(&performer->views);
    ring_close(&performer->scope_frames);
    ring_close(&performer->moves);
    playback_free(performer->playback);
    engine_free(performer->engine);
}

static void note_controller(PerformerReport *report, int channel, int controller, int value) {
    if (controller < PERFORMER_CONTROLLER_COUNT) {
        report->controllers[channel][controller] = (uint8_t)(value + 1);
    }
    if (controller == MIDI_CC_WHEEL) {
        report->wheel = (float)value / 127;
    } else if (controller == MIDI_CC_RESET_CONTROLLERS) {
        report->controllers[channel][MIDI_CC_WHEEL] = 0;
        report->controllers[channel][MIDI_CC_EXPRESSION] = 0;
        report->bend = 0;
        report->wheel = 0;
    }
}

static void deliver(void *context, const MidiMessage *message) {
    Performer *performer = context;
    PerformerReport *report = &performer->report;
    const MidiType type = midi_type(message);
    const uint8_t first = message->bytes[1];
    const uint8_t second = message->bytes[2];
    // Many keyboards send a clock all the time.
    performer->has_news |= type != MIDI_CLOCK;

    if (type == MIDI_CONTROL_CHANGE) {
        if (first < PERFORMER_CONTROLLER_COUNT && performer->captured[first]) {
            ring_write(&performer->moves, &(ControllerMove){first, second}, 1);
            return;
        }
        note_controller(report, midi_channel(message), first, second);
    } else if (type == MIDI_PITCH_BEND) {
        report->bend = (float)((second << 7 | first) - MIDI_CENTRE_14_BIT) / MIDI_CENTRE_14_BIT;
    } else if ((type == MIDI_PROGRAM_CHANGE || (type == MIDI_NOTE_ON && second > 0)) &&
               midi_channel(message) != MIDI_DRUM_CHANNEL) {
        report->last_channel = midi_channel(message);
    }
    engine_send_live(performer->engine, message);
}

// The queue with the oldest message that belongs in this block, or NULL.
static MidiQueue *earliest_queue(Performer *performer, int64_t *time_ns) {
    MidiQueue *earliest = NULL;
    *time_ns = performer->clock.end_ns;
    for (size_t index = 0; index < PERFORMER_QUEUE_COUNT; index++) {
        const StampedMessage *next = midi_queue_peek(&performer->queues[index]);
        if (next != NULL && next->time_ns < *time_ns) {
            earliest = &performer->queues[index];
            *time_ns = next->time_ns;
        }
    }
    return earliest;
}

static void render_stretch(Performer *performer, float *frames, size_t from, size_t to) {
    if (to <= from) {
        return;
    }
    if (performer->playback != NULL && !performer->playback->is_finished) {
        playback_render(performer->playback, frames + 2 * from, to - from);
        performer->has_news = true;
    } else {
        engine_render(performer->engine, frames + 2 * from, to - from);
    }
}

static void render_with_messages(Performer *performer, float *frames, const BlockShape *block) {
    size_t rendered = 0;
    size_t allowance = LEAST_MESSAGES_PER_BLOCK + block->frame_count / FRAMES_PER_MESSAGE;
    int64_t time_ns = 0;
    for (MidiQueue *queue; allowance > 0 && (queue = earliest_queue(performer, &time_ns)) != NULL;
         allowance--) {
        const size_t place = block_clock_place(&performer->clock, block, time_ns);
        render_stretch(performer, frames, rendered, place);
        rendered = place > rendered ? place : rendered;
        const MidiMessage message = midi_queue_take(queue);
        performer->report.message_count += queue != &performer->queues[PERFORMER_OWN_QUEUE];
        deliver(performer, &message);
    }
    render_stretch(performer, frames, rendered, block->frame_count);
    for (size_t index = 0; index < PERFORMER_QUEUE_COUNT; index++) {
        midi_queue_repair(&performer->queues[index], deliver, performer);
    }
}

// Moves `gain` by `step` each frame, and keeps it from 0 to 1.
static void fade(float *frames, size_t frame_count, float *gain, float step) {
    for (size_t frame = 0; frame < frame_count; frame++) {
        *gain = clamp_float(*gain + step, 0, 1);
        frames[2 * frame] *= *gain;
        frames[2 * frame + 1] *= *gain;
    }
}

static void measure_peaks(Performer *performer, const float *frames, const BlockShape *block) {
    PerformerReport *report = &performer->report;
    const float seconds = (float)block->frame_count / (float)block->rate_hz;
    const float fall = decibels_to_gain(-peak_fall_db_per_second * seconds);
    performer->has_news |= !report->silent || report->peaks[0] > 0 || report->peaks[1] > 0;
    report->silent = engine_is_silent(performer->engine);
    for (size_t side = 0; side < 2; side++) {
        float peak = 0;
        for (size_t frame = 0; frame < block->frame_count; frame++) {
            const float size = fabsf(frames[2 * frame + side]);
            peak = size > peak ? size : peak;
        }
        report->silent &= peak == 0;
        peak = fmaxf(peak, report->peaks[side] * fall);
        report->peaks[side] = peak < least_peak ? 0 : peak;
    }
}

static void feed_scope(Performer *performer, const float *frames, size_t frame_count) {
    // Rest is not passed on: the front end sleeps through it, and would wake to a full ring.
    if (!performer->scope_enabled || !performer->has_news) {
        return;
    }
    ring_write(&performer->scope_frames, frames, frame_count);
    if (!triple_buffer_is_unread(&performer->views) || performer->report.silent) {
        VoiceViews *views = triple_buffer_draft(&performer->views);
        views->voice_count =
            engine_view_voices(performer->engine, views->voices, ENGINE_MAX_VOICES);
        triple_buffer_post(&performer->views);
    }
}

static void govern(Performer *performer, const BlockShape *block, int64_t busy_ns) {
    Governor *governor = &performer->governor;
    const size_t old_limit = governor->voice_limit;
    governor_account(governor, (double)block->frame_count / block->rate_hz,
                     (double)busy_ns / NS_PER_SECOND, performer->report.engine.voice_count);
    if (governor->voice_limit != old_limit) {
        engine_limit_voices(performer->engine, governor->voice_limit);
        performer->has_news = true;
    }
    performer->report.load = governor->load;
}

// The load is taken in processor time, as fewer voices are no cure for being kept waiting.
static void perform(Performer *performer, float *frames, const BlockShape *block, int64_t now_ns) {
    const int64_t started_ns = clock_thread_time_ns();
    block_clock_advance(&performer->clock, block, now_ns);
    render_with_messages(performer, frames, block);
    if (performer->is_fading_out) {
        performer->report.faded_out = performer->closing_gain == 0;
        fade(frames, block->frame_count, &performer->closing_gain,
             -1 / (closing_seconds * (float)block->rate_hz));
    }
    if (performer->recorder != NULL) {
        recorder_write(performer->recorder, frames, block->frame_count);
        performer->has_news = true;
    }
    measure_peaks(performer, frames, block);
    feed_scope(performer, frames, block->frame_count);
    engine_status(performer->engine, &performer->report.engine);
    govern(performer, block, clock_thread_time_ns() - started_ns);
}

static void publish(Performer *performer) {
    PerformerReport *report = &performer->report;
    const Playback *playback = performer->playback;
    report->playback_finished = playback == NULL || playback->is_finished;
    report->played_seconds = playback == NULL ? 0 : (double)playback->frame / playback->rate_hz;
    *(PerformerReport *)triple_buffer_draft(&performer->reports) = *report;
    triple_buffer_post(&performer->reports);
    if (performer->has_news) {
        performer->is_news = true;
        performer->has_news = false;
    }
}

// Two threads meet here only at the moment when an output comes or goes, and the second never
// waits: it leaves its block out.
static bool enter(Performer *performer) {
    return !atomic_exchange(&performer->is_busy, true);
}

void performer_render(Performer *performer, float *frames, const BlockShape *block,
                      bool after_dropout, int64_t now_ns) {
    memset(frames, 0, 2 * block->frame_count * sizeof *frames);
    if (block->frame_count == 0 || !enter(performer)) {
        return;
    }
    performer_obey(performer);
    if (performer->rate_hz == block->rate_hz) {
        performer->has_news |=
            after_dropout || performer->report.block_frames != block->frame_count;
        performer->report.dropout_count += after_dropout;
        performer->report.block_frames = block->frame_count;
        perform(performer, frames, block, now_ns);
        if (performer->opening_gain < 1) {
            fade(frames, block->frame_count, &performer->opening_gain,
                 1 / (opening_seconds * (float)block->rate_hz));
        }
        publish(performer);
    }
    performer->is_busy = false;
}

void performer_stand_in(Performer *performer, int64_t duration_ns, int64_t now_ns) {
    if (!enter(performer)) {
        return;
    }
    performer_obey(performer);
    const uint32_t rate_hz = performer->rate_hz;
    for (size_t left = (size_t)(duration_ns * rate_hz / NS_PER_SECOND); left > 0;) {
        float frames[2 * STAND_IN_FRAMES];
        const BlockShape block = {min_size(left, STAND_IN_FRAMES), rate_hz, 0};
        left -= block.frame_count;
        perform(performer, frames, &block, now_ns - (int64_t)left * NS_PER_SECOND / rate_hz);
        publish(performer);
    }
    performer->opening_gain = 0;
    performer->is_busy = false;
}
