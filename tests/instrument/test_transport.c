// Seeking in a song, looping it, and overruling its channels.
#include "support/instrument_take.h"
#include "support/preset_check.h"
#include "support/test.h"

// A flute, bent up a tone: key 60 for 0.5 s, then 72 to the end at 1.2 s. A crash is struck and
// held at the start, and a second flute plays key 81 from 0.1 s on.
static const char song[] = "00 C0 49 00 C1 49 00 E0 7F 7F 00 99 31 7F 00 90 3C 64 0A 91 51 64 "
                           "28 80 3C 00 00 90 48 64 46 80 48 00 00 81 51 00 00 FF 2F 00";

static const InstrumentStatus *status_of(const InstrumentTake *take) {
    return instrument_status(take->instrument);
}

static void play_from(InstrumentTake *take, double seconds, bool loops) {
    Playback *playback = instrument_take_load_song(song);
    playback_seek(playback, seconds);
    playback->file_player.loops = loops;
    instrument_play(take->instrument, playback);
}

static bool hears(Span span, double key) {
    return key_level(span, key) > 0.004;
}

static void a_seek_finds_the_programs_bends_and_held_notes(void **state) {
    InstrumentTake *take = *state;
    play_from(take, 0.7, false);
    const Span span = instrument_take_run(take, 0.3);
    assert_true(hears(span, 74) && hears(span, 81) && !hears(span, 62));
    assert_int_equal(status_of(take)->engine.note_count, 2);
    assert_int_equal(status_of(take)->engine.song_presets[0],
                     instrument_take_preset(take, "flute")->id);
    assert_near(status_of(take)->played_seconds, 1, 1e-3);
    instrument_take_run(take, 2);
    assert_false(status_of(take)->is_playing);
    assert_int_equal(status_of(take)->engine.voice_count, 0);
}

static void a_loop_keeps_time_and_can_be_left(void **state) {
    InstrumentTake *take = *state;
    play_from(take, 1, true);
    const Span span = instrument_take_run(take, 0.2 + 2 * 1.2 + 0.4);
    assert_near(status_of(take)->played_seconds, 0.4, 1e-4);
    assert_true(hears(span, 62));
    instrument_post(take->instrument, (Event){EVENT_LOOP, .number = false});
    instrument_take_run(take, 6);
    assert_false(status_of(take)->is_playing);
}

static void a_song_of_no_length_does_not_loop(void **state) {
    InstrumentTake *take = *state;
    Playback *playback = instrument_take_load_song("00 90 3C 00 00 FF 2F 00");
    playback->file_player.loops = true;
    instrument_play(take->instrument, playback);
    instrument_take_run(take, 0.1);
    assert_false(status_of(take)->is_playing);
}

static void channels_are_muted_and_given_presets_through_a_loop(void **state) {
    InstrumentTake *take = *state;
    const Preset *fifth =
        instrument_take_preset(take, JSON({"pitch" : {"transpose_semitones" : 7}}));
    play_from(take, 0.7, true);
    instrument_take_run(take, 0.1);
    instrument_mix_song(take->instrument, 0, NULL, true);
    instrument_mix_song(take->instrument, 1, fifth, false);
    instrument_mix_song(take->instrument, MIDI_DRUM_CHANNEL, NULL, true);
    assert_false(hears(instrument_take_run(take, 0.2), 74));
    const Span span = instrument_take_run(take, 0.6);
    assert_true(hears(span, 88));
    assert_false(hears(span, 81) || hears(span, 62));

    // A phrase is on the first channel too, but is no song.
    instrument_play(take->instrument, playback_of_phrase(fifth, 0, &(Error){""}));
    assert_true(span_peak(span_last(instrument_take_run(take, 1), 0.5)) > 0.01);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        INSTRUMENT_TEST(a_seek_finds_the_programs_bends_and_held_notes),
        INSTRUMENT_TEST(a_loop_keeps_time_and_can_be_left),
        INSTRUMENT_TEST(a_song_of_no_length_does_not_loop),
        INSTRUMENT_TEST(channels_are_muted_and_given_presets_through_a_loop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
