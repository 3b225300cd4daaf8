#include "support/test.h"

#include "base/numbers.h"
#include "midi/parser.h"
#include "support/hex.h"
#include "support/midi_check.h"

#include <stdio.h>
#include <string.h>

// `expected` has a bar after each message.
static void check_stream(const char *stream, const char *expected) {
    uint8_t bytes[128];
    const size_t size = hex_parse(stream, bytes, sizeof bytes);
    char found[512] = "";
    char *end = found;
    MidiParser parser = {0};
    for (size_t i = 0; i < size; i++) {
        MidiMessage message;
        if (midi_parser_feed(&parser, bytes[i], &message)) {
            for (int j = 0; j < message.size; j++) {
                end += sprintf(end, "%02X%c", message.bytes[j], j + 1 < message.size ? ' ' : '|');
            }
        }
    }
    assert_string_equal(found, expected);
}

static void running_status_repeats_channel_messages(void **state) {
    (void)state;
    check_stream("90 3C 64 3C 00", "90 3C 64|90 3C 00|");
    check_stream("B0 65 00 64 00 06 0C 26 00", "B0 65 00|B0 64 00|B0 06 0C|B0 26 00|");
    check_stream("C1 05 06 D2 40 41", "C1 05|C1 06|D2 40|D2 41|");
}

static void real_time_bytes_disturb_nothing(void **state) {
    (void)state;
    check_stream("90 3C F8 64 FE 3C F8 00", "F8|90 3C 64|FE|F8|90 3C 00|");
    check_stream("F0 7E F8 7F F7", "F8|F0 7E 7F F7|");
    check_stream("90 3C F9 FD 64", "90 3C 64|");
}

static void system_messages_end_running_status(void **state) {
    (void)state;
    check_stream("90 3C 64 F2 01 02 3C 00", "90 3C 64|F2 01 02|");
    check_stream("90 3C 64 F0 01 F7 3C 00", "90 3C 64|F0 01 F7|");
    check_stream("90 F6 3C 00 F1 10 11 F3 01", "F6|F1 10|F3 01|");
    check_stream("90 F4 3C 00 90 F7 3C 00", "");
}

static void unfinished_messages_are_dropped(void **state) {
    (void)state;
    check_stream("3C 64 90 3C 80 3C 00", "80 3C 00|");
    check_stream("F0 7E 01 90 3C 64 F7", "90 3C 64|");
}

static void exclusive_messages_are_kept_up_to_their_limit(void **state) {
    (void)state;
    for (int size = 2; size < 1000; size++) {
        MidiParser parser = {0};
        MidiMessage message;
        assert_false(midi_parser_feed(&parser, MIDI_SYSTEM_EXCLUSIVE, &message));
        for (int i = 2; i < size; i++) {
            assert_false(midi_parser_feed(&parser, 0x11, &message));
        }
        const bool is_kept = midi_parser_feed(&parser, MIDI_END_OF_EXCLUSIVE, &message);
        assert_int_equal(is_kept, size <= MIDI_MESSAGE_MAX_SIZE);
        assert_true(!is_kept || message.size == size);
    }
}

static void noise_gives_only_whole_messages(void **state) {
    (void)state;
    static uint8_t noise[200000];
    uint32_t seed = 1;
    for (size_t i = 0; i < sizeof noise; i++) {
        // From nearly all status bytes to nearly none, so that long messages happen too.
        const bool is_status = random_next(&seed) % (2 + i / 4000) == 0;
        noise[i] = (uint8_t)(random_next(&seed) >> 25 | (is_status ? 0x80 : 0));
    }
    assert_true(midi_stream_is_sound(noise, sizeof noise));
}

static void a_message_gets_through_after_any_noise(void **state) {
    (void)state;
    uint32_t seed = 2;
    MidiParser parser = {0};
    for (int round = 0; round < 20000; round++) {
        MidiMessage message;
        for (uint32_t left = random_next(&seed) % 8; left > 0; left--) {
            midi_parser_feed(&parser, (uint8_t)(random_next(&seed) >> 24), &message);
        }
        const MidiMessage sent =
            midi_channel_message((MidiType)(MIDI_NOTE_OFF + round % 7 * 16), round, round / 7, 1);
        for (int i = 0; i < sent.size; i++) {
            assert_int_equal(midi_parser_feed(&parser, sent.bytes[i], &message),
                             i == sent.size - 1);
        }
        assert_int_equal(message.size, sent.size);
        assert_memory_equal(message.bytes, sent.bytes, sent.size);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(running_status_repeats_channel_messages),
        cmocka_unit_test(real_time_bytes_disturb_nothing),
        cmocka_unit_test(system_messages_end_running_status),
        cmocka_unit_test(unfinished_messages_are_dropped),
        cmocka_unit_test(exclusive_messages_are_kept_up_to_their_limit),
        cmocka_unit_test(noise_gives_only_whole_messages),
        cmocka_unit_test(a_message_gets_through_after_any_noise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
