// The delay from a message's arrival to its sound, on a made-up clock; and overload.
#include "base/thread.h"
#include "device/audio/performer.h"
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
} Device;

typedef struct {
    double least_ms;
    double most_ms;
} Delays;

static Engine *create_engine(uint32_t rate_hz) {
    Error error;
    Engine *engine = engine_create(&(EngineSettings){.rate_hz = rate_hz, .voice_count = 4}, &error);
    engine_select_preset(engine, 0, preset_index_find(take_index(), "init", &error));
    return engine;
}

// Notes fall at uneven places in the blocks. Even messages begin one, and odd ones end it.
static int64_t message_time_ns(size_t number) {
    return (START_MS + WARM_UP_MS) * NS_PER_MS +
           (int64_t)(number / 2) * (NOTE_SPACING_MS * NS_PER_MS + 777777) +
           (int64_t)(number % 2) * 10 * NS_PER_MS;
}

// Block N is asked for at N blocks after the start, and counts as heard from then on.
static Tape record(const Device *device) {
    const BlockShape *block = &device->block;
    Command load = {.order = ORDER_SWAP_ENGINE,
                    .engine = create_engine(block->rate_hz),
                    .number = block->rate_hz};
    Command first = {.next = &load};
    Performer *performer = malloc(sizeof *performer);
    assert_true(performer_open(performer, &first, 4));
    Tape tape = {.rate_hz = block->rate_hz};
    uint32_t seed = 1;
    for (size_t index = 0, sent = 0, extra = 0; extra < 8; index++) {
        const size_t asked = index - index % device->burst;
        const int64_t now_ns =
            START_MS * NS_PER_MS + random_next(&seed) % (device->jitter_ns + 1) +
            (int64_t)(asked * block->frame_count) * NS_PER_SECOND / block->rate_hz;
        for (; sent < 2 * NOTE_COUNT && message_time_ns(sent) <= now_ns; sent++) {
            const MidiMessage message =
                midi_channel_message(MIDI_NOTE_ON, 0, 81, sent % 2 ? 0 : 127);
            midi_queue_write(&performer->queues[1], &message, message_time_ns(sent));
        }
        const Span span = tape_extend(&tape, block->frame_count);
        performer_render(performer, tape.frames + 2 * span.first, block, false, now_ns);
        extra += sent == 2 * NOTE_COUNT;
    }
    performer_close(performer);
    free(performer);
    return tape;
}

static Delays measure(Device device) {
    const Tape tape = record(&device);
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
        const Delays delays = measure((Device){*block, 1, 0});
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
    const Delays late = measure((Device){block, 1, 3 * NS_PER_MS});
    assert_between(late.most_ms - late.least_ms, 0, 0.8);
    const Delays bursts = measure((Device){block, 3, 0});
    assert_between(bursts.most_ms - bursts.least_ms, 0, 0.5);
}

// Returns the load at the end, on a machine where each voice takes `voice_load`.
static float run_governor(Governor *governor, double voice_load, double seconds) {
    for (size_t block = 0; block < (size_t)(seconds / 0.005); block++) {
        const size_t voices = governor->voice_limit;
        governor_account(governor, 0.005, 0.005 * voice_load * (double)voices, voices);
    }
    return governor->load;
}

static void overload_sheds_voices_and_calm_brings_them_back(void **state) {
    (void)state;
    Governor governor = governor_start(32);
    run_governor(&governor, 0.02, 1);
    governor_account(&governor, 0.005, 0.007, 32);
    run_governor(&governor, 0.02, 0.1);
    assert_int_equal(governor.voice_limit, 32);
    assert_between(run_governor(&governor, 0.05, 0.15), 0.5, 0.85);
    assert_between(run_governor(&governor, 0.05, 5), 0.6, 0.85);
    run_governor(&governor, 1, 1);
    assert_int_equal(governor.voice_limit, GOVERNOR_LEAST_VOICES);
    run_governor(&governor, 0.01, 5);
    assert_int_equal(governor.voice_limit, 32);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_delay_is_one_buffer_and_at_most_a_millisecond_and_a_half),
        cmocka_unit_test(calls_that_come_late_or_in_bursts_do_not_shake_the_notes),
        cmocka_unit_test(overload_sheds_voices_and_calm_brings_them_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
