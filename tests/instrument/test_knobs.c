// Learned controllers.
#include "formats/set_json.h"
#include "support/instrument_take.h"
#include "support/preset_check.h"
#include "support/test.h"

// Of a sound that is panned by so much, from -100 to 100.
static double pan_of(Span span, double key) {
    const double left = key_level(span_side(span, SIDE_LEFT), key);
    const double right = key_level(span_side(span, SIDE_RIGHT), key);
    return 100 * (right * right - left * left) / (right * right + left * left);
}

static double pan_after(InstrumentTake *take, const char *hex) {
    return pan_of(instrument_take_play(take, hex, 0.2), 69);
}

static int controller_of(const InstrumentTake *take, const char *name) {
    return learned_controller(&instrument_state(take->instrument)->learned, name);
}

static void learn_pan(InstrumentTake *take) {
    instrument_select_preset(take->instrument, instrument_take_preset(take, "init"));
    instrument_learn(take->instrument, "mix.pan_percent");
    // A pedal and bank select are passed over.
    instrument_take_play(take, "B0 40 00 00 00 14 10 90 45 64", 0.01);
    assert_int_equal(controller_of(take, "MIX.pan_percent"), 20);
    assert_null(instrument_learning(take->instrument));
}

static void a_knob_takes_over_where_it_meets_the_value_and_stores_nothing(void **state) {
    InstrumentTake *take = *state;
    const Preset *init = instrument_take_preset(take, "init");
    learn_pan(take);
    assert_near(pan_after(take, "B0 14 30"), 0, 1);
    assert_near(pan_after(take, "B0 14 50"), 26, 1);
    assert_near(pan_after(take, "B5 14 10"), -75, 1);
    assert_ptr_equal(instrument_take_preset(take, "init"), init);
    assert_near(init->sound.values[MIX_PAN], 0, 0);

    instrument_forget(take->instrument, "mix.pan_percent");
    assert_near(pan_after(take, "B0 14 7F"), 0, 1);
}

static void learn_pan_from(InstrumentTake *take, const char *hex) {
    instrument_forget(take->instrument, "mix.pan_percent");
    instrument_select_preset(take->instrument, instrument_take_preset(take, "init"));
    instrument_learn(take->instrument, "mix.pan_percent");
    instrument_take_play(take, "90 45 64", 0.01);
    instrument_take_play(take, hex, 0.01);
}

static KnobKind kind_of_pan(const InstrumentTake *take) {
    const int controller = controller_of(take, "mix.pan_percent");
    return instrument_state(take->instrument)->learned.options[controller].kind;
}

static void an_encoder_steps_in_each_encoding(void **state) {
    InstrumentTake *take = *state;
    const struct {
        const char *learning, *up_8, *down_3;
        KnobKind kind;
    } encoders[] = {{"B0 15 01 15 01", "B0 15 01 15 07", "B0 15 7F 15 7E", KNOB_TWOS_COMPLEMENT},
                    {"B0 15 01 15 7F", "B0 15 08", "B0 15 7D", KNOB_TWOS_COMPLEMENT},
                    {"B0 15 41 15 41", "B0 15 40 15 48", "B0 15 3F 15 3E", KNOB_OFFSET},
                    {"B0 15 01 15 01 15 41", "B0 15 08", "B0 15 43", KNOB_SIGN_BIT},
                    {"B0 15 41 15 41 15 01", "B0 15 08", "B0 15 43", KNOB_SIGN_BIT}};
    const double click_percent = 200.0 / 127;
    for (size_t i = 0; i < sizeof encoders / sizeof *encoders; i++) {
        learn_pan_from(take, encoders[i].learning);
        const double start = pan_after(take, "");
        assert_near(start, 0, 2 * click_percent);
        assert_near(pan_after(take, encoders[i].up_8) - start, 8 * click_percent, 0.5);
        assert_near(pan_after(take, encoders[i].down_3) - start, 5 * click_percent, 0.5);
        assert_int_equal(kind_of_pan(take), encoders[i].kind);
    }
}

static void faders_and_buttons_are_not_taken_for_encoders(void **state) {
    InstrumentTake *take = *state;
    const char *const moves[] = {"B0 15 7F 15 00 15 7F 15 00", "B0 15 01 15 02 15 03 15 02",
                                 "B0 15 3C 15 3F 15 41 15 48 15 52 15 5A",
                                 "B0 15 50 15 58 15 60 15 70 15 7F 15 7F 15 7F 15 7F 15 7F 15 7F"};
    for (size_t i = 0; i < sizeof moves / sizeof *moves; i++) {
        learn_pan_from(take, moves[i]);
        assert_int_equal(kind_of_pan(take), KNOB_ABSOLUTE);
    }
}

static void two_controllers_make_one_knob_of_14_bits_in_either_order(void **state) {
    InstrumentTake *take = *state;
    const char *const starts[] = {"B0 30 7F 10 40 30 10", "B0 10 40 30 10", "B0 30 01 30 02 10 40"};
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++) {
        learn_pan_from(take, starts[i]);
        assert_int_equal(controller_of(take, "mix.pan_percent"), 16);
        assert_int_equal(kind_of_pan(take), KNOB_14_BIT);
        assert_near(pan_after(take, "B0 10 60 30 00"), 50, 0.2);
        assert_near(pan_after(take, "B0 30 40"), 50.8, 0.2);
        assert_near(pan_after(take, "B0 30 00 10 20"), -50, 0.2);
    }
    learn_pan_from(take, "B0 10 20 10 21 10 22 30 7F");
    assert_int_equal(kind_of_pan(take), KNOB_ABSOLUTE);
}

static void a_knob_can_have_a_range_and_be_reversed(void **state) {
    InstrumentTake *take = *state;
    learn_pan(take);
    instrument_set_knob(
        take->instrument, 20,
        (KnobOptions){.is_reversed = true, .has_range = true, .minimum = -20, .maximum = 60});
    assert_near(pan_after(take, "B0 14 10"), 0, 1);
    assert_near(pan_after(take, "B0 14 7F"), -20, 1);
    assert_near(pan_after(take, "B0 14 00"), 60, 1);
    assert_near(pan_after(take, "B0 14 40"), 20, 1);
}

static void it_never_jumps_after_a_change_of_preset(void **state) {
    InstrumentTake *take = *state;
    learn_pan(take);
    instrument_take_play(take, "B0 14 40 80 45 00", 0.4);
    instrument_select_preset(take->instrument,
                             instrument_take_preset(take, JSON({"mix" : {"pan_percent" : -60}})));
    assert_near(pan_after(take, "90 45 64"), -60, 2);
    assert_between(pan_after(take, "B0 14 44"), -55, -45);
    assert_near(pan_after(take, "B0 14 7F"), 100, 1);
    assert_near(pan_after(take, "B0 14 00"), -100, 1);
}

static void it_plays_every_part_of_every_scene(void **state) {
    InstrumentTake *take = *state;
    Error error;
    const Set *set = set_parse(JSON({
                                   "scenes" : [
                                       {"parts" : [ {"preset" : "init"} ]}, {
                                           "parts" : [
                                               {"preset" : "init-mono"},
                                               {"preset" : "fmicro-init", "transpose_semitones" : 5}
                                           ]
                                       }
                                   ]
                               }),
                               "set", take->preset_index, &error);
    learn_pan(take);
    instrument_load_set(take->instrument, set, 0);
    shared_release(set);
    instrument_take_play(take, "B0 14 7F 80 45 00", 0.4);
    Span span = instrument_take_play(take, "C0 01 90 45 64", 0.2);
    assert_true(pan_of(span, 69) > 99 && pan_of(span, 74) > 99);
    span = instrument_take_play(take, "B0 14 00", 0.2);
    assert_true(pan_of(span, 69) < -99 && pan_of(span, 74) < -99);
}

static void it_reaches_a_phrase_and_drums_but_not_a_general_midi_song(void **state) {
    InstrumentTake *take = *state;
    learn_pan(take);
    instrument_take_play(take, "B0 14 7F 80 45 00", 0.8);
    const Span drum = instrument_take_play(take, "99 24 7F", 0.1);
    assert_true(span_peak(span_side(drum, SIDE_LEFT)) < span_peak(drum) / 100);

    // The song's own controller 20 is no turn of the knob.
    const char song[] = "00 B0 14 00  00 90 45 64  64 FF 2F 00";
    instrument_take_start_song(take, song, instrument_take_preset(take, "init"));
    assert_near(pan_after(take, ""), 100, 1);
    instrument_take_start_song(take, song, NULL);
    assert_near(pan_after(take, ""), 0, 30);
}

static void it_changes_how_a_part_plays_and_what_a_chip_makes(void **state) {
    InstrumentTake *take = *state;
    instrument_select_preset(take->instrument, instrument_take_preset(take, "init"));
    instrument_learn(take->instrument, "play.mode");
    instrument_take_play(take, "90 45 64 90 48 64", 0.1);
    const Span span = instrument_take_play(take, "B0 15 00 15 7F", 0.4);
    assert_true(key_sounds(span, 72) && !key_sounds(span, 69));

    instrument_learn(take->instrument, "wave.rise_octaves");
    const double before_hz = span_brightness_hz(span_last(span, 0.1));
    const Span after = instrument_take_play(take, "B0 16 00 16 7F", 0.2);
    assert_true(span_brightness_hz(span_last(after, 0.1)) > 1.5 * before_hz);
}

static void learning_it_again_frees_the_old_controller(void **state) {
    InstrumentTake *take = *state;
    learn_pan(take);
    assert_near(pan_after(take, "B0 14 7F"), 100, 1);
    instrument_learn(take->instrument, "mix.pan_percent");
    assert_near(pan_after(take, "B0 15 7F 14 00"), 0, 1);
    assert_int_equal(controller_of(take, "mix.pan_percent"), 21);
    assert_near(pan_after(take, "B0 15 00"), -100, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        INSTRUMENT_TEST(a_knob_takes_over_where_it_meets_the_value_and_stores_nothing),
        INSTRUMENT_TEST(an_encoder_steps_in_each_encoding),
        INSTRUMENT_TEST(faders_and_buttons_are_not_taken_for_encoders),
        INSTRUMENT_TEST(two_controllers_make_one_knob_of_14_bits_in_either_order),
        INSTRUMENT_TEST(a_knob_can_have_a_range_and_be_reversed),
        INSTRUMENT_TEST(it_never_jumps_after_a_change_of_preset),
        INSTRUMENT_TEST(it_plays_every_part_of_every_scene),
        INSTRUMENT_TEST(it_reaches_a_phrase_and_drums_but_not_a_general_midi_song),
        INSTRUMENT_TEST(it_changes_how_a_part_plays_and_what_a_chip_makes),
        INSTRUMENT_TEST(learning_it_again_frees_the_old_controller),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
