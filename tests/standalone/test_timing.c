// The delay from a message's arrival to its sound, on a made-up clock; and overload.
#include "base/thread.h"
#include "standalone/audio_callback.h"
#include "support/take.h"
#include "support/test.h"

#include "base/numbers.h"

#include <stdio.h>
#include <stdlib.h>

enum { NOTE_COUNT = 12, START_MS = 5000, WARM_UP_MS = 100, NOTE_SPACING_MS = 200 };

// The first sound is the first sample above -60 dB, which includes some of the preset's attack.
static const double audible = 0.001;

typedef struct {
    BlockShape block;
    size_t burst;      // how many blocks are asked for at once
    int64_t jitter_ns; // each call is late by up to this
} Output;

typedef struct {
    double least_ms;
    double most_ms;
} Delays;

static AudioCallback *open_callback(uint32_t rate_hz) {
    Error error;
    InstrumentState state = instrument_state_default();
    instrument_state_choose(&state, preset_index_by_name(take_index(), "init"));
    const EngineSettings settings = {.rate_hz = rate_hz, .voice_count = 4};
    static AudioCallback callback;
    assert_true(audio_callback_open(&callback,
                                    instrument_create(take_index(), &settings, &state, &error), 4));
    return &callback;
}

static void close_callback(AudioCallback *callback) {
    audio_callback_close(callback);
    instrument_free(callback->instrument);
}

// Notes fall at uneven places in the blocks. Even messages begin one, and odd ones end it.
static int64_t message_time_ns(size_t number) {
    return (START_MS + WARM_UP_MS) * NS_PER_MS +
           (int64_t)(number / 2) * (NOTE_SPACING_MS * NS_PER_MS + 777777) +
           (int64_t)(number % 2) * 10 * NS_PER_MS;
}

// Block N is asked for at N blocks after the start, and counts as heard from then on.
static Tape record(const Output *output) {
    const BlockShape *block = &output->block;
    AudioCallback *callback = open_callback(block->rate_hz);
    Tape tape = {.rate_hz = block->rate_hz};
    uint32_t seed = 1;
    for (size_t index = 0, sent = 0, extra = 0; extra < 8; index++) {
        const size_t asked = index - index % output->burst;
        const int64_t now_ns =
            START_MS * NS_PER_MS + random_next(&seed) % (output->jitter_ns + 1) +
            (int64_t)(asked * block->frame_count) * NS_PER_SECOND / block->rate_hz;
        for (; sent < 2 * NOTE_COUNT && message_time_ns(sent) <= now_ns; sent++) {
            const MidiMessage message =
                midi_channel_message(MIDI_NOTE_ON, 0, 81, sent % 2 ? 0 : 127);
            midi_queue_write(&callback->queues[1], &message, message_time_ns(sent));
        }
        const Span span = tape_extend(&tape, block->frame_count);
        audio_callback_render(callback, tape.frames + 2 * span.first, block, false, now_ns);
        extra += sent == 2 * NOTE_COUNT;
    }
    close_callback(callback);
    return tape;
}

static Delays measure(Output output) {
    const Tape tape = record(&output);
    Delays delays = {1e9, -1e9};
    for (size_t note = 0; note < NOTE_COUNT; note++) {
        const double arrival_s = (double)message_time_ns(2 * note) / NS_PER_SECOND - START_MS / 1e3;
        const size_t first = (size_t)(arrival_s * tape.rate_hz);
        const Span span = {&tape, first, tape.frame_count - first, SIDE_BOTH};
        const double delay_ms = 1000 * span_onset_s(span, audible);
        delays = (Delays){fmin(delays.least_ms, delay_ms), fmax(delays.most_ms, delay_ms)};
    }
    free(tape.frames);
    return delays;
}

static void the_delay_is_one_buffer_and_at_most_a_millisecond_and_a_half(void **state) {
    (void)state;
    static const BlockShape blocks[] = {
        {64, 48000, 0}, {256, 48000, 0}, {1024, 48000, 0}, {256, 44100, 0}, {256, 96000, 0}};
    for (const BlockShape *block = blocks; block < blocks + COUNT_OF(blocks); block++) {
        const Delays delays = measure((Output){*block, 1, 0});
        const double buffer_ms = 1000.0 * (double)block->frame_count / block->rate_hz;
        printf("%6u Hz, %4zu frames: one buffer (%.2f ms) and %.2f to %.2f ms\n", block->rate_hz,
               block->frame_count, buffer_ms, delays.least_ms - buffer_ms,
               delays.most_ms - buffer_ms);
        assert_between(delays.least_ms - buffer_ms, 0, 1.5);
        assert_between(delays.most_ms - buffer_ms, 0, 1.5);
        assert_between(delays.most_ms - delays.least_ms, 0, 0.25);
    }
}

static void calls_that_come_late_or_in_bursts_do_not_shake_the_notes(void **state) {
    (void)state;
    const BlockShape block = {256, 48000, 25 * NS_PER_MS};
    const Delays late = measure((Output){block, 1, 3 * NS_PER_MS});
    assert_between(late.most_ms - late.least_ms, 0, 0.8);
    const Delays bursts = measure((Output){block, 3, 0});
    assert_between(bursts.most_ms - bursts.least_ms, 0, 0.5);
}

static void wait_for_the_clock(void) {
    for (const int64_t now_ns = clock_now_ns(); clock_now_ns() == now_ns;) {
    }
}

static void play_note(AudioCallback *callback, int key) {
    const MidiMessage note = midi_channel_message(MIDI_NOTE_ON, 0, key, 100);
    wait_for_the_clock();
    midi_queue_write(&callback->queues[1], &note, clock_now_ns());
    wait_for_the_clock();
}

static const EngineStatus *render_block(AudioCallback *callback) {
    float frames[2 * 256];
    audio_callback_render(callback, frames, &(BlockShape){256, 48000, 0}, false, clock_now_ns());
    instrument_poll(callback->instrument);
    return &instrument_status(callback->instrument)->engine;
}

static void panic_falls_between_the_notes_before_and_after_it(void **state) {
    (void)state;
    AudioCallback *callback = open_callback(48000);
    play_note(callback, 60);
    instrument_post(callback->instrument, (Event){.kind = EVENT_PANIC});
    play_note(callback, 64);
    const EngineStatus *status = render_block(callback);
    assert_true(!status->keys_down[60] && status->keys_down[64]);
    assert_int_equal(status->voice_count, 1);
    close_callback(callback);
}

static void a_flood_of_commands_is_spread_over_blocks(void **state) {
    (void)state;
    enum { COUNT = 1000 };
    AudioCallback *callback = open_callback(48000);
    const MidiMessage note = midi_channel_message(MIDI_NOTE_ON, 0, 60, 100);
    for (int count = 0; count < COUNT; count++) {
        instrument_post(callback->instrument,
                        (Event){EVENT_MIDI, .source = FROM_WINDOW, .message = note});
    }
    assert_in_range(render_block(callback)->note_count, 1, 100);
    for (int block = 0; block < 100; block++) {
        render_block(callback);
    }
    assert_int_equal(render_block(callback)->note_count, COUNT);
    close_callback(callback);
}

// Returns the load at the end, on a machine where each voice takes `voice_load`.
static float run_load_limiter(LoadLimiter *limiter, double voice_load, double seconds) {
    for (size_t block = 0; block < (size_t)(seconds / 0.005); block++) {
        const size_t voices = limiter->voice_limit;
        load_limiter_account(limiter, 0.005, 0.005 * voice_load * (double)voices, voices);
    }
    return limiter->load;
}

static void overload_sheds_voices_and_calm_brings_them_back(void **state) {
    (void)state;
    LoadLimiter limiter = load_limiter_start(32);
    run_load_limiter(&limiter, 0.02, 1);
    load_limiter_account(&limiter, 0.005, 0.007, 32);
    run_load_limiter(&limiter, 0.02, 0.1);
    assert_int_equal(limiter.voice_limit, 32);
    assert_between(run_load_limiter(&limiter, 0.05, 0.15), 0.5, 0.85);
    assert_between(run_load_limiter(&limiter, 0.05, 5), 0.6, 0.85);
    run_load_limiter(&limiter, 1, 1);
    assert_int_equal(limiter.voice_limit, LOAD_LIMITER_LEAST_VOICES);
    run_load_limiter(&limiter, 0.01, 5);
    assert_int_equal(limiter.voice_limit, 32);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_delay_is_one_buffer_and_at_most_a_millisecond_and_a_half),
        cmocka_unit_test(calls_that_come_late_or_in_bursts_do_not_shake_the_notes),
        cmocka_unit_test(panic_falls_between_the_notes_before_and_after_it),
        cmocka_unit_test(a_flood_of_commands_is_spread_over_blocks),
        cmocka_unit_test(overload_sheds_voices_and_calm_brings_them_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
