// What a player does beside playing: transposing, tapping, muting, and pressing things to learn
// them.
#include "support/instrument_take.h"
#include "support/preset_check.h"
#include "support/test.h"

static void select_preset(InstrumentTake *take, const char *name_or_json) {
    instrument_select_preset(take->instrument, instrument_take_preset(take, name_or_json));
}

static const InstrumentStatus *status_of(const InstrumentTake *take) {
    return instrument_status(take->instrument);
}

static void transposition_moves_new_notes_but_no_drum_or_song(void **state) {
    InstrumentTake *take = *state;
    const Span kick = instrument_take_play(take, "99 24 64", 1.5);
    select_preset(take, "init");
    instrument_take_play(take, "90 48 64", 0.05);
    instrument_post(take->instrument, (Event){EVENT_TRANSPOSE, .value = 5});
    instrument_take_start_song(take, "00 90 54 64 64 80 54 00",
                               instrument_take_preset(take, "init"));
    const Span span = instrument_take_play(take, "90 3C 64", 0.3);
    assert_true(key_sounds(span, 72) && key_sounds(span, 65) && key_sounds(span, 84));
    assert_true(
        span_is_silent(span_last(instrument_take_play(take, "80 48 00 80 3C 00", 1.5), 0.05)));
    // It is the player's, so it outlasts a reset.
    assert_true(key_sounds(instrument_take_play(take, "FF 90 3C 64", 0.3), 65));
    instrument_take_play(take, "80 3C 00", 0.7);
    assert_near(span_brightness_hz(instrument_take_play(take, "99 24 64", 1.5)) /
                    span_brightness_hz(kick),
                1, 0.05);
}

static void concert_pitch_moves_every_key(void **state) {
    InstrumentTake *take = *state;
    const Tuning equal = tuning_equal();
    select_preset(take, "init");
    instrument_set_tuning(take->instrument, &equal, &(TuningChoice){.concert_hz = 415});
    assert_near(span_pitch_hz(span_last(instrument_take_play(take, "90 39 64", 0.5), 0.3)), 207.5,
                0.2);
}

static void a_tapped_tempo_rules_until_a_song_has_one(void **state) {
    InstrumentTake *take = *state;
    select_preset(take, JSON({"arpeggio" : {"pattern" : "up", "step" : "1/4"}}));
    instrument_post(take->instrument, (Event){EVENT_OWN_TEMPO, .value = 300});
    instrument_take_play(take, "90 3C 64", 1.9);
    assert_int_equal(status_of(take)->engine.note_count, 10);
    instrument_take_start_song(take, "00 90 54 00 0A 90 54 00", NULL);
    instrument_take_run(take, 0.05);
    assert_near(status_of(take)->engine.tempo_bpm, 120, 0);
    instrument_take_run(take, 0.1);
    assert_near(status_of(take)->engine.tempo_bpm, 300, 0);
}

static void held_notes_are_struck_again_on_a_new_preset(void **state) {
    InstrumentTake *take = *state;
    select_preset(take, "init");
    instrument_take_play(take, "B0 40 7F 90 3C 64 90 43 64 80 43 00", 0.05);
    assert_true(status_of(take)->engine.holds_keys);
    select_preset(take, JSON({"pitch" : {"transpose_semitones" : 2}}));
    instrument_post(take->instrument, (Event){.kind = EVENT_RESTRIKE});
    Span span = instrument_take_run(take, 0.3);
    assert_true(key_sounds(span, 62) && key_sounds(span, 69));
    assert_false(key_sounds(span, 60) || key_sounds(span, 67));
    span = instrument_take_play(take, "B0 40 00", 0.3);
    assert_true(key_sounds(span, 62) && !key_sounds(span, 69));
    assert_true(span_is_silent(span_last(instrument_take_play(take, "80 3C 00", 0.7), 0.05)));
    assert_false(status_of(take)->engine.holds_keys);
}

static void a_key_stops_a_phrase_that_yields(void **state) {
    InstrumentTake *take = *state;
    for (int yields = 0; yields < 2; yields++) {
        Playback *phrase =
            playback_of_phrase(instrument_take_preset(take, "init"), 0, &(Error){""});
        phrase->yields_to_keys = yields;
        instrument_play(take->instrument, phrase);
        instrument_take_play(take, "B0 01 10", 0.05);
        assert_true(status_of(take)->is_playing);
        instrument_take_play(take, "90 3C 64 80 3C 00", 0.05);
        assert_int_equal(status_of(take)->is_playing, !yields);
    }
}

static Set two_parts(InstrumentTake *take) {
    Set set = {.next = {67, SET_UNUSED}, .previous = {SET_UNUSED, SET_UNUSED}, .scene_count = 2};
    Scene *scene = set.scenes;
    *scene = (Scene){.key = SET_UNUSED, .part_count = 2};
    scene->parts[0] = scene->parts[1] = part_of_preset(instrument_take_preset(take, "init"));
    scene->parts[1].transpose_semitones = 5;
    set.scenes[1] = *scene;
    set.scenes[1].program = 1;
    return set;
}

static void mute_and_solo_silence_held_notes_and_new_ones(void **state) {
    InstrumentTake *take = *state;
    static Set set;
    set = two_parts(take);
    instrument_load_set(take->instrument, &set, 0);
    instrument_take_play(take, "90 3C 64", 0.05);
    set.scenes[0].parts[1].is_solo = true;
    instrument_edit_set(take->instrument, &set, 0);
    Span span = instrument_take_play(take, "90 50 64", 0.2);
    assert_true(key_sounds(span, 65) && key_sounds(span, 85));
    assert_false(key_sounds(span, 60) || key_sounds(span, 80));
    set.scenes[0].parts[1].is_muted = true;
    instrument_edit_set(take->instrument, &set, 0);
    assert_true(span_is_silent(span_last(instrument_take_play(take, "90 40 64", 0.7), 0.05)));
}

static void what_is_pressed_to_be_learned_does_nothing_else(void **state) {
    InstrumentTake *take = *state;
    static Set set;
    set = two_parts(take);
    instrument_load_set(take->instrument, &set, 0);
    instrument_post(take->instrument,
                    (Event){EVENT_CAPTURE, .number = CAPTURE_PEDAL | CAPTURE_KEY});
    instrument_take_play(take, "B0 00 50 B0 43 20 B0 43 50 B0 43 7F B0 43 00", 0.01);
    assert_int_equal(status_of(take)->capture_count, 1);
    assert_int_equal(status_of(take)->captured.bytes[1], 67);
    assert_int_equal(status_of(take)->engine.scene, 0);
    instrument_take_play(take, "B0 43 7F", 0.01);
    assert_int_equal(status_of(take)->engine.scene, 1);

    instrument_post(take->instrument, (Event){EVENT_CAPTURE, .number = CAPTURE_KEY});
    assert_true(span_is_silent(instrument_take_play(take, "C0 00 90 30 64 80 30 00", 0.1)));
    assert_int_equal(status_of(take)->engine.scene, 0);
    assert_int_equal(status_of(take)->captured.bytes[1], 48);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        INSTRUMENT_TEST(transposition_moves_new_notes_but_no_drum_or_song),
        INSTRUMENT_TEST(concert_pitch_moves_every_key),
        INSTRUMENT_TEST(a_tapped_tempo_rules_until_a_song_has_one),
        INSTRUMENT_TEST(held_notes_are_struck_again_on_a_new_preset),
        INSTRUMENT_TEST(a_key_stops_a_phrase_that_yields),
        INSTRUMENT_TEST(mute_and_solo_silence_held_notes_and_new_ones),
        INSTRUMENT_TEST(what_is_pressed_to_be_learned_does_nothing_else),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
