// The instrument's state survives a change of rate, and moves whole to another instrument.
#include "formats/set_json.h"
#include "instrument/commands.h"
#include "support/instrument_take.h"
#include "support/preset_check.h"
#include "support/test.h"

static void set_rate(InstrumentTake *take, uint32_t rate_hz) {
    Error error;
    assert_true(instrument_set_rate(take->instrument, rate_hz, &error));
    take->tape.rate_hz = rate_hz;
}

// Every key a quarter tone sharp, 12 dB down, and MPE with four members.
static void arrange(InstrumentTake *take) {
    InstrumentState state = instrument_state_default();
    instrument_state_choose(&state, instrument_take_preset(take, "init"));
    for (int key = 0; key < TUNING_KEY_COUNT; key++) {
        state.tuning.pitches[key] += 0.5F;
    }
    state.volume_db = -12;
    state.mpe_member_count = 4;
    state.learned.names[20] = (ParameterName){"pitch.transpose_semitones"};
    instrument_take_preset(
        take, JSON({"chip" : "fmicro", "program" : 100, "pitch" : {"transpose_semitones" : 7}}));
    instrument_restore(take->instrument, &state);
    instrument_take_play(take, "B8 00 50 20 02 C8 63", 0.01);
}

static double key_heard(InstrumentTake *take, const char *hex) {
    const Span span = span_last(instrument_take_play(take, hex, 0.2), 0.1);
    const double key = 69 + cents_between(span_pitch_hz(span), 440) / 100;
    instrument_post(take->instrument, (Event){.kind = EVENT_PANIC});
    instrument_take_run(take, 0.1);
    return key;
}

static void assert_arranged(InstrumentTake *take, double full_level) {
    const double level = key_level(instrument_take_play(take, "90 45 64", 0.2), 69.5);
    assert_near(decibels_between(level, full_level), -12, 0.2);
    assert_near(key_heard(take, ""), 69.5, 0.03);
    // A member channel bends by 48 semitones, and channel 9 has its own program.
    assert_near(key_heard(take, "E1 00 50 91 45 64"), 81.5, 0.05);
    assert_near(key_heard(take, "98 45 64"), 76.5, 0.03);
    assert_true(key_heard(take, "90 45 64 B0 14 40 14 48") > 71);
}

static double measure_full_level(InstrumentTake *take) {
    instrument_select_preset(take->instrument, instrument_take_preset(take, "init"));
    const double level = key_level(instrument_take_play(take, "90 45 64", 0.2), 69);
    instrument_take_play(take, "80 45 00", 0.5);
    return level;
}

static void it_survives_a_change_of_rate(void **state) {
    InstrumentTake *take = *state;
    const double full_level = measure_full_level(take);
    arrange(take);
    set_rate(take, 22050);
    assert_arranged(take, full_level);
}

static void it_moves_to_another_instrument(void **state) {
    InstrumentTake *take = *state;
    const double full_level = measure_full_level(take);
    arrange(take);
    Error error;
    Instrument *old = take->instrument;
    const EngineSettings settings = {.rate_hz = DEFAULT_RATE_HZ, .voice_count = 4};
    take->instrument =
        instrument_create(take->preset_index, &settings, instrument_state(old), &error);
    instrument_free(old);
    assert_arranged(take, full_level);
}

static void held_notes_controllers_and_the_scene_survive_it_too(void **state) {
    InstrumentTake *take = *state;
    Error error;
    const Set *set =
        set_parse(JSON({
                      "scenes" : [
                          {"parts" : [ {"preset" : "init"} ]},
                          {"parts" : [ {"preset" : "init", "transpose_semitones" : 3} ]}
                      ]
                  }),
                  "set", take->preset_index, &error);
    instrument_load_set(take->instrument, set, 0);
    shared_release(set);
    // A bend range of 12, fully down, with the pedal holding a note.
    instrument_take_play(take, "C0 01 B0 65 00 64 00 06 0C 40 7F E0 00 00 90 51 64 80 51 00", 0.1);
    set_rate(take, 96000);
    const Span span = instrument_take_play(take, "90 4C 64", 0.2);
    assert_true(key_sounds(span, 72) && key_sounds(span, 67));
    assert_true(
        span_is_silent(span_last(instrument_take_play(take, "B0 40 00 80 4C 00", 0.7), 0.05)));
}

// Nothing of the song is sent again, so that costs the same however far it has got.
static void a_song_goes_on_from_where_it_is(void **state) {
    InstrumentTake *take = *state;
    instrument_take_start_song(take,
                               "00 B0 0A 7F  00 90 45 64  32 90 48 64  1E 80 45 00  1E FF 2F 00",
                               instrument_take_preset(take, "init"));
    instrument_take_run(take, 0.2);
    set_rate(take, 16000);
    Span span = instrument_take_run(take, 0.29);
    assert_true(key_sounds(span, 69) && !key_sounds(span, 72));
    span = instrument_take_run(take, 0.12);
    assert_true(key_sounds(span, 72) && !key_sounds(span_side(span, SIDE_LEFT), 72));
    assert_int_equal(instrument_status(take->instrument)->engine.note_count, 2);
    assert_near(instrument_status(take->instrument)->played_seconds, 0.61, 0.001);
    assert_true(key_sounds(instrument_take_run(take, 0.45), 72));
    assert_false(key_sounds(instrument_take_run(take, 0.4), 72));
}

static void a_choice_is_not_undone_by_an_older_snapshot(void **state) {
    InstrumentTake *take = *state;
    const Preset *init = instrument_take_preset(take, "init");
    float frames[2];
    instrument_take_send(take, FROM_KEYBOARD, "C0 05");
    instrument_render(take->instrument, frames, 1);
    instrument_select_preset(take->instrument, init);
    instrument_poll(take->instrument);
    assert_ptr_equal(instrument_lead_preset(take->instrument), init);
}

static void a_drum_is_not_struck_again_by_a_change_of_rate(void **state) {
    InstrumentTake *take = *state;
    assert_true(span_peak(instrument_take_play(take, "99 26 7F", 0.05)) > 0.01);
    set_rate(take, 44100);
    assert_true(span_peak(instrument_take_run(take, 0.2)) < 1e-3);
}

static void a_program_change_comes_back_to_the_edit_buffer(void **state) {
    InstrumentTake *take = *state;
    Preset *piano = preset_copy(instrument_take_preset(take, "piano"));
    piano->id = PRESET_NO_ID;
    instrument_select_preset(take->instrument, piano);
    shared_release(piano);
    instrument_post(take->instrument, (Event){EVENT_EDIT, .number = PITCH_TRANSPOSE, .value = 5});
    assert_true(key_sounds(instrument_take_play(take, "C0 10 C0 00 90 40 64", 0.2), 69));
}

static void a_held_note_follows_an_offset(void **state) {
    InstrumentTake *take = *state;
    instrument_select_preset(take->instrument, instrument_take_preset(take, "init"));
    instrument_take_play(take, "90 40 64", 0.1);
    instrument_post(take->instrument, (Event){EVENT_OFFSET, .number = PITCH_TRANSPOSE, .value = 5});
    assert_near(key_heard(take, ""), 69, 0.03);
}

static void half_a_change_is_not_seen(void **state) {
    (void)state;
    CommandQueue queue = {0};
    assert_true(command_queue_open(&queue));
    command_queue_add(&queue, (Command){.kind = COMMAND_LOAD_SET});
    assert_null(command_queue_peek(&queue));
    command_queue_commit(&queue);
    assert_non_null(command_queue_peek(&queue));
    command_queue_close(&queue);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        INSTRUMENT_TEST(it_survives_a_change_of_rate),
        INSTRUMENT_TEST(it_moves_to_another_instrument),
        INSTRUMENT_TEST(held_notes_controllers_and_the_scene_survive_it_too),
        INSTRUMENT_TEST(a_song_goes_on_from_where_it_is),
        INSTRUMENT_TEST(a_choice_is_not_undone_by_an_older_snapshot),
        INSTRUMENT_TEST(a_drum_is_not_struck_again_by_a_change_of_rate),
        INSTRUMENT_TEST(a_program_change_comes_back_to_the_edit_buffer),
        INSTRUMENT_TEST(a_held_note_follows_an_offset),
        cmocka_unit_test(half_a_change_is_not_seen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
