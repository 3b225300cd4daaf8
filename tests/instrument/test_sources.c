// Keyboards, songs and phrases leave each other alone.
#include "base/numbers.h"
#include "support/instrument_take.h"
#include "support/preset_check.h"
#include "support/test.h"

#include <string.h>

static const char up_two[] = JSON({"pitch" : {"transpose_semitones" : 2}});

static void select_preset(InstrumentTake *take, const char *name_or_json) {
    instrument_select_preset(take->instrument, instrument_take_preset(take, name_or_json));
}

static uint64_t finished_count(const InstrumentTake *take) {
    return instrument_status(take->instrument)->finished_count;
}

static void start_phrase(InstrumentTake *take, const char *name) {
    Error error;
    instrument_play(take->instrument,
                    playback_of_phrase(instrument_take_preset(take, name), 0, &error));
}

// Key 80 is down and the pedal holds 87; no phrase or song here plays either.
static void hold_key_and_pedal(InstrumentTake *take) {
    select_preset(take, "init");
    instrument_take_play(take, "B0 40 7F 90 50 64 90 57 64 80 57 00", 0.02);
}

static void assert_still_held(InstrumentTake *take) {
    Span span = instrument_take_run(take, 0.6);
    assert_true(key_sounds(span, 80) && key_sounds(span, 87));
    span = instrument_take_play(take, "B0 40 00", 0.4);
    assert_true(key_sounds(span, 80) && !key_sounds(span, 87));
    assert_true(span_is_silent(span_last(instrument_take_play(take, "80 50 00", 0.7), 0.05)));
}

static void the_end_of_a_phrase_leaves_the_players_keys_and_pedal(void **state) {
    InstrumentTake *take = *state;
    hold_key_and_pedal(take);
    start_phrase(take, "init");
    instrument_take_run(take, 4);
    assert_int_equal(finished_count(take), 1);
    assert_still_held(take);
}

static void so_does_stopping_a_phrase(void **state) {
    InstrumentTake *take = *state;
    hold_key_and_pedal(take);
    start_phrase(take, "init");
    assert_true(key_sounds(instrument_take_run(take, 0.2), 48));
    instrument_post(take->instrument, (Event){.kind = EVENT_STOP_PLAYBACK});
    assert_false(key_sounds(instrument_take_run(take, 0.3), 48));
    assert_int_equal(finished_count(take), 0);
    assert_still_held(take);
}

// The song resets, silences, retunes and bends its first channel, and never lets go of its key.
static void so_do_the_start_and_the_end_of_a_song(void **state) {
    InstrumentTake *take = *state;
    hold_key_and_pedal(take);
    instrument_take_start_song(take,
                               "00 F0 05 7E 7F 09 01 F7  00 B0 78 00  00 B0 40 00  00 80 50 00"
                               "00 F0 07 7F 7F 04 04 00 45 F7  00 F0 07 7F 7F 04 01 00 10 F7"
                               "00 E0 00 00  00 90 30 64  14 FF 2F 00",
                               NULL);
    instrument_take_run(take, 3);
    assert_int_equal(finished_count(take), 1);
    assert_still_held(take);
}

static void the_keyboard_keeps_its_preset_during_and_after_a_song(void **state) {
    InstrumentTake *take = *state;
    select_preset(take, up_two);
    instrument_take_start_song(take, "00 C0 13  00 B0 07 00  32 FF 2F 00", NULL);
    instrument_take_run(take, 0.1);
    assert_true(key_sounds(instrument_take_play(take, "90 45 64", 0.2), 71));
    instrument_take_run(take, 0.3);
    assert_int_equal(finished_count(take), 1);
    // For longer than any tail may last.
    for (int second = 0; second < FILE_PLAYER_MAX_TAIL_SECONDS + 2; second++) {
        take->tape.frame_count = 0;
        assert_true(key_sounds(instrument_take_run(take, 1), 71));
    }
    assert_true(key_sounds(instrument_take_play(take, "90 40 64", 0.2), 66));
}

static void choosing_a_preset_or_a_program_leaves_the_song_alone(void **state) {
    InstrumentTake *take = *state;
    instrument_take_start_song(take, "00 90 45 64  1E 90 40 64  64 FF 2F 00",
                               instrument_take_preset(take, "init"));
    instrument_take_run(take, 0.1);
    select_preset(take, up_two);
    const Span span = instrument_take_play(take, "C0 20 B0 07 00 B0 7B 00 FF", 0.4);
    assert_true(key_sounds(span, 69) && key_sounds(span, 64) && !key_sounds(span, 66));
}

static void stopping_a_song_silences_it_and_panic_silences_all(void **state) {
    InstrumentTake *take = *state;
    const Preset *slow =
        instrument_take_preset(take, JSON({"level_envelope" : {"release_ms" : 9000}}));
    const char song[] = "00 90 45 64  1E 90 40 64  64 FF 2F 00";
    instrument_take_start_song(take, song, slow);
    instrument_take_run(take, 0.1);
    instrument_post(take->instrument, (Event){.kind = EVENT_STOP_PLAYBACK});
    assert_true(span_peak(span_last(instrument_take_run(take, 0.4), 0.2)) < 0.001);

    instrument_take_start_song(take, song, slow);
    instrument_take_play(take, "90 30 64", 0.1);
    instrument_post(take->instrument, (Event){.kind = EVENT_PANIC});
    assert_true(span_peak(span_last(instrument_take_run(take, 0.4), 0.2)) < 0.001);
    assert_false(instrument_status(take->instrument)->is_playing);
}

// The master of the upper zone comes after its members, and the later key is on the lower channel.
static void ending_a_mono_part_in_an_mpe_zone_strikes_no_other_key(void **state) {
    InstrumentTake *take = *state;
    const Preset *mono = instrument_take_preset(take, JSON({"play" : {"mode" : "mono"}}));
    instrument_take_start_song(
        take, "00 BF 65 00  00 64 06  00 06 03  00 9E 45 64  05 9D 48 64  05 FF 2F 00", mono);
    instrument_take_run(take, 0.2);
    assert_int_equal(instrument_status(take->instrument)->engine.note_count, 2);

    instrument_select_preset(take->instrument, mono);
    instrument_take_play(take, "BF 65 00 64 06 06 03 9E 45 64 9D 48 64", 0.1);
    instrument_post(take->instrument, (Event){.kind = EVENT_PANIC});
    instrument_take_run(take, 0.1);
    assert_int_equal(instrument_status(take->instrument)->engine.note_count, 4);
}

static void a_key_or_pedal_is_down_until_the_last_source_lets_go(void **state) {
    InstrumentTake *take = *state;
    const struct {
        const char *first_holds, *second_does, *first_lets_go;
    } cases[] = {
        {"90 45 64", "90 45 64 80 45 00", "80 45 00"},
        {"90 45 64", "80 45 00", "80 45 00"},
        {"90 45 64", "90 48 64 B0 7B 00", "B0 7B 00"},
        {"B0 40 7F 90 45 64 80 45 00", "B0 40 7F 40 00", "B0 40 00"},
        {"B0 40 7F 90 45 64 80 45 00", "B0 79 00", "B0 79 00"},
        {"90 45 64 B0 42 7F 80 45 00", "B0 42 7F 42 00", "B0 42 00"},
    };
    select_preset(take, "init");
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        instrument_take_play(take, cases[index].first_holds, 0.02);
        instrument_take_send(take, FROM_KEYBOARD + 1, cases[index].second_does);
        const Span span = instrument_take_run(take, 0.4);
        assert_true(key_sounds(span, 69) && !key_sounds(span, 72));
        assert_false(key_sounds(instrument_take_play(take, cases[index].first_lets_go, 0.4), 69));
    }
}

static void the_windows_notes_and_commands_keep_their_order(void **state) {
    InstrumentTake *take = *state;
    const Event note = {EVENT_MIDI, .source = FROM_WINDOW,
                        .message = midi_channel_message(MIDI_NOTE_ON, 0, 69, 100)};
    select_preset(take, "init");
    instrument_post(take->instrument, note);
    instrument_post(take->instrument, (Event){.kind = EVENT_PANIC});
    assert_true(span_is_silent(instrument_take_run(take, 0.1)));
    instrument_post(take->instrument, note);
    select_preset(take, up_two);
    assert_true(key_sounds(instrument_take_run(take, 0.2), 69));
}

static void a_crowded_song_is_spread_over_blocks_and_loses_nothing(void **state) {
    enum { EVENT_COUNT = 20000, EVENT_SIZE = 4 };
    InstrumentTake *take = *state;
    const uint8_t crowd[EVENT_SIZE] = {0, 0xb0, 11, 127};
    const uint8_t end[] = {0, 0x90, 69, 100, 100, 0xff, 0x2f, 0};
    static uint8_t track[EVENT_COUNT * EVENT_SIZE + sizeof end];
    for (size_t index = 0; index < EVENT_COUNT; index++) {
        memcpy(track + EVENT_SIZE * index, crowd, EVENT_SIZE);
    }
    memcpy(track + EVENT_COUNT * EVENT_SIZE, end, sizeof end);
    instrument_take_start_track(take, track, sizeof track, instrument_take_preset(take, "init"));
    instrument_take_run(take, 0.001);
    assert_int_equal(instrument_status(take->instrument)->engine.note_count, 0);
    assert_true(key_sounds(instrument_take_run(take, 0.7), 69));
}

static void only_a_keyboards_program_changes_can_be_ignored(void **state) {
    InstrumentTake *take = *state;
    select_preset(take, up_two);
    instrument_post(take->instrument, (Event){EVENT_IGNORE_PROGRAMS, .number = 1});
    assert_true(key_sounds(instrument_take_play(take, "C0 10 90 45 64", 0.2), 71));
    instrument_take_send(take, FROM_HOST, "C0 49");
    assert_true(key_sounds(instrument_take_play(take, "90 3C 64", 0.2), 60));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        INSTRUMENT_TEST(the_end_of_a_phrase_leaves_the_players_keys_and_pedal),
        INSTRUMENT_TEST(so_does_stopping_a_phrase),
        INSTRUMENT_TEST(only_a_keyboards_program_changes_can_be_ignored),
        INSTRUMENT_TEST(so_do_the_start_and_the_end_of_a_song),
        INSTRUMENT_TEST(the_keyboard_keeps_its_preset_during_and_after_a_song),
        INSTRUMENT_TEST(choosing_a_preset_or_a_program_leaves_the_song_alone),
        INSTRUMENT_TEST(stopping_a_song_silences_it_and_panic_silences_all),
        INSTRUMENT_TEST(ending_a_mono_part_in_an_mpe_zone_strikes_no_other_key),
        INSTRUMENT_TEST(a_key_or_pedal_is_down_until_the_last_source_lets_go),
        INSTRUMENT_TEST(the_windows_notes_and_commands_keep_their_order),
        INSTRUMENT_TEST(a_crowded_song_is_spread_over_blocks_and_loses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
