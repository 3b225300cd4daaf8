// Editing presets and sets while they play.
#include "support/instrument_take.h"
#include "support/preset_check.h"
#include "support/test.h"

#include <malloc.h>

static Set set;

static PartSettings *first_part(void) {
    return &set.scenes[0].parts[0];
}

// Two scenes of the one preset, the second an octave up.
static void load_set(InstrumentTake *take, const char *name_or_json) {
    const PartSettings part = part_of_preset(instrument_take_preset(take, name_or_json));
    set = (Set){.next = {80, SET_UNUSED},
                .previous = {SET_UNUSED, SET_UNUSED},
                .control_channel = SET_ANY_CHANNEL,
                .scene_count = 2};
    for (int scene = 0; scene < 2; scene++) {
        set.scenes[scene] = (Scene){.program = scene, .key = SET_UNUSED, .part_count = 1};
        set.scenes[scene].parts[0] = part;
    }
    set.scenes[1].parts[0].transpose_semitones = 12;
    instrument_load_set(take->instrument, &set, 0);
}

static void edit_set(InstrumentTake *take) {
    instrument_edit_set(take->instrument, &set, instrument_state(take->instrument)->scene);
}

static void transpose_preset(InstrumentTake *take, PresetId id, float semitones) {
    Error error;
    Preset *edited = preset_copy(preset_index_by_id(take->preset_index, id));
    edited->sound.values[PITCH_TRANSPOSE] = semitones;
    assert_true(instrument_edit_preset(take->instrument, edited, &error));
    shared_release(edited);
    // The draft only borrows its presets, and the old version is about to be freed.
    const Set *playing = instrument_state(take->instrument)->set;
    if (playing != NULL) {
        set = *playing;
    }
}

static const char latched[] =
    JSON({"arpeggio" : {"pattern" : "up", "latch" : true, "step" : "1/4"}});

static void a_latched_arpeggio_plays_on_through_edits(void **state) {
    InstrumentTake *take = *state;
    load_set(take, latched);
    instrument_take_play(take, "90 45 64", 0.1);
    const double level = span_rms(span_last(instrument_take_play(take, "80 45 00", 1.1), 1));
    first_part()->level_db = -1;
    edit_set(take);
    assert_near(decibels_between(span_rms(span_last(instrument_take_run(take, 1.1), 1)), level), -1,
                0.2);

    // A part that is put in before it changes its place, and then its preset is edited.
    Scene *scene = &set.scenes[0];
    scene->parts[scene->part_count++] = scene->parts[0];
    scene->parts[0] = part_of_preset(instrument_take_preset(take, "init"));
    edit_set(take);
    transpose_preset(take, scene->parts[1].preset->id, 5);
    const Span span = span_last(instrument_take_run(take, 1.1), 1);
    // Steps begin every half second from the first key, and one did 0.4 s ago.
    assert_near(cents_between(span_pitch_hz(span_part(span, 0.65, 0.8)), key_hz(74)), 0, 5);
    assert_near(decibels_between(span_rms(span), level), -1, 0.5);

    scene->part_count = 1;
    edit_set(take);
    assert_true(span_is_silent(span_last(instrument_take_run(take, 0.8), 0.1)));
}

static void a_held_note_follows_level_pan_and_preset_but_keeps_its_key(void **state) {
    InstrumentTake *take = *state;
    load_set(take, "init");
    const double level = key_level(instrument_take_play(take, "90 45 64", 0.2), 69);
    first_part()->level_db = -24;
    first_part()->transpose_semitones = 3;
    edit_set(take);
    Span span = instrument_take_run(take, 0.2);
    assert_near(decibels_between(key_level(span, 69), level), -24, 0.2);

    first_part()->level_db = 0;
    first_part()->pan_percent = -100;
    edit_set(take);
    span = instrument_take_run(take, 0.3);
    assert_true(key_sounds(span_side(span, SIDE_LEFT), 69) &&
                !key_sounds(span_side(span, SIDE_RIGHT), 69));

    first_part()->preset =
        instrument_take_preset(take, JSON({"pitch" : {"transpose_semitones" : 7}}));
    edit_set(take);
    span = instrument_take_play(take, "90 3C 64", 0.2);
    assert_true(key_sounds(span, 76) && key_sounds(span, 70) && !key_sounds(span, 69));
    assert_true(span_is_silent(span_last(instrument_take_play(take, "80 45 00 3C 00", 0.7), 0.05)));
}

// The edit makes the part the same as one that the other scene has left behind.
static void a_mono_part_stays_one_note(void **state) {
    InstrumentTake *take = *state;
    load_set(take, "init-mono");
    instrument_take_play(take, "C0 01 90 30 64 80 30 00 C0 00", 0.5);
    instrument_take_play(take, "90 45 64", 0.1);
    first_part()->level_db = -1;
    edit_set(take);
    Span span = instrument_take_play(take, "90 48 64", 0.4);
    assert_true(key_sounds(span, 72) && !key_sounds(span, 69));

    *first_part() = set.scenes[1].parts[0];
    edit_set(take);
    span = instrument_take_play(take, "90 3E 64", 0.4);
    assert_true(key_sounds(span, 74) && !key_sounds(span, 72));
    assert_int_equal(instrument_status(take->instrument)->engine.voice_count, 1);
}

static void an_edit_does_not_undo_a_pedals_change_of_scene(void **state) {
    InstrumentTake *take = *state;
    load_set(take, "init");
    instrument_take_send(take, FROM_KEYBOARD, "B0 50 7F");
    edit_set(take);
    assert_true(key_sounds(instrument_take_play(take, "90 45 64", 0.2), 81));
    assert_int_equal(instrument_state(take->instrument)->scene, 1);
}

static void a_presets_edits_reach_every_scene_and_program(void **state) {
    InstrumentTake *take = *state;
    load_set(take, JSON({"chip" : "fmicro", "program" : 100}));
    const PresetId id = first_part()->preset->id;
    instrument_take_play(take, "90 45 64", 0.1);
    transpose_preset(take, id, 2);
    Span span = instrument_take_play(take, "C0 01 90 3C 64", 0.2);
    assert_true(key_sounds(span, 71) && key_sounds(span, 74) && !key_sounds(span, 69));

    instrument_select_preset(take->instrument, instrument_take_preset(take, "init"));
    span = instrument_take_play(take, "B0 7B 00 00 50 20 02 C0 63 90 30 64", 0.4);
    assert_true(key_sounds(span, 50));
    transpose_preset(take, id, 4);
    assert_true(key_sounds(instrument_take_play(take, "90 40 64", 0.2), 68));
}

static void a_pedal_that_a_new_set_takes_for_scenes_still_comes_up(void **state) {
    InstrumentTake *take = *state;
    instrument_select_preset(take->instrument, instrument_take_preset(take, "init"));
    instrument_take_play(take, "B0 40 7F 90 45 64 80 45 00", 0.1);
    load_set(take, "init");
    set.next.controller = MIDI_CC_SUSTAIN;
    edit_set(take);
    assert_false(key_sounds(instrument_take_play(take, "B0 40 00", 0.4), 69));
    assert_true(key_sounds(instrument_take_play(take, "B0 40 7F 90 45 64", 0.2), 81));
}

static size_t bytes_in_use(void) {
    const struct mallinfo2 info = mallinfo2();
    return info.uordblks + info.hblkhd;
}

static void old_versions_are_freed(void **state) {
    InstrumentTake *take = *state;
    load_set(take, "init");
    const PresetId id = first_part()->preset->id;
    instrument_take_play(take, "90 45 64", 0.1);
    const size_t before = bytes_in_use();
    for (int edit = 0; edit < 2000; edit++) {
        transpose_preset(take, id, (float)(edit % 12));
        take->tape.frame_count = 0;
        instrument_take_play(take, edit % 2 == 0 ? "90 30 64" : "80 30 00", 0.001);
    }
    // 2,000 presets take 4 MB, and as many sets 200 MB.
    assert_true(bytes_in_use() < before + 1000000);
}

// As when the user's folder is copied over: a set or a bank for each would make that quadratic.
static void replacing_many_presets_sends_no_set_or_bank_for_each(void **state) {
    enum { COUNT = 1000 };
    InstrumentTake *take = *state;
    load_set(take, "init");
    const PresetId id = instrument_take_preset(take, "init-mono")->id;
    const size_t before = bytes_in_use();
    for (int index = 0; index < COUNT; index++) {
        const Preset *old = preset_index_by_id(take->preset_index, id);
        Preset *edited = preset_copy(old);
        instrument_replace_preset(take->instrument, old, edited);
        shared_release(edited);
    }
    instrument_follow_index(take->instrument);
    assert_true(bytes_in_use() < before + COUNT * (sizeof(Preset) + sizeof(Bank) / 2));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        INSTRUMENT_TEST(a_latched_arpeggio_plays_on_through_edits),
        INSTRUMENT_TEST(a_held_note_follows_level_pan_and_preset_but_keeps_its_key),
        INSTRUMENT_TEST(a_mono_part_stays_one_note),
        INSTRUMENT_TEST(an_edit_does_not_undo_a_pedals_change_of_scene),
        INSTRUMENT_TEST(a_presets_edits_reach_every_scene_and_program),
        INSTRUMENT_TEST(a_pedal_that_a_new_set_takes_for_scenes_still_comes_up),
        INSTRUMENT_TEST(old_versions_are_freed),
        INSTRUMENT_TEST(replacing_many_presets_sends_no_set_or_bank_for_each),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
