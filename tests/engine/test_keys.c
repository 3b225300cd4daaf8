// Keys, pedals and channel modes, as players expect them. 3C, 40 and 43 are C, E and G.
#include "base/numbers.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

#include <string.h>

// Which of C, E and G sound at the end of a stretch.
static const char *chord_in(Span span) {
    static char chord[4];
    const int keys[] = {60, 64, 67};
    size_t count = 0;
    for (size_t i = 0; i < 3; i++) {
        const double level = span_tone(span_last(span, 0.08), key_hz(keys[i]));
        assert_true(level > 0.03 || level < 0.003);
        if (level > 0.03) {
            chord[count++] = "CEG"[i];
        }
    }
    chord[count] = 0;
    return chord;
}

typedef struct {
    const char *preset;
    const char *steps[6][2]; // what is sent, and what then sounds
} Story;

#define MONO(priority)                                                                             \
    "{\"format\": 1, \"play\": {\"mode\": \"mono\", \"priority\": \"" priority "\"}}"

static const Story stories[] = {
    {"init", {{"90 3C 64", "C"}, {"90 3C 00", ""}}},
    {"init", {{"90 3C F8 64 FE", "C"}, {"3C F8 00", ""}}},
    {"init", {{"90 3C 64", "C"}, {"81 3C 00 80 40 00", "C"}, {"80 3C 7F", ""}}},
    // One release is enough for a key that was struck twice.
    {"init", {{"90 3C 64", "C"}, {"90 3C 64", "C"}, {"80 3C 00", ""}}},
    {"init", {{"90 3C 64 90 3C 64 80 3C 00", ""}}},
    {"init", {{"90 3C 64", "C"}, {"90 3C 64 80 3C 00", ""}}},
    // Sustain.
    {"init",
     {{"B0 40 7F 90 3C 64", "C"},
      {"80 3C 00", "C"},
      {"90 3C 64", "C"},
      {"B0 40 00", "C"},
      {"80 3C 00", ""}}},
    {"init",
     {{"B0 40 50 90 3C 64 80 3C 00", "C"}, {"B0 40 7F", "C"}, {"B0 40 40", "C"}, {"B0 40 3F", ""}}},
    {"init", {{"B0 40 7F 90 3C 64", "C"}, {"B0 7B 00", "C"}, {"B0 40 00", ""}}},
    {"init", {{"B0 40 7F 90 3C 64 90 40 64 80 3C 00", "CE"}, {"B0 79 00", "E"}}},
    {"init", {{"B1 40 7F 90 3C 64", "C"}, {"80 3C 00", ""}}},
    {"init",
     {{"B0 40 7F 90 3C 64 91 40 64", "CE"}, {"B0 78 00", "E"}, {"90 43 64 80 43 00", "EG"}}},
    // Sostenuto holds only what was down when it was pressed.
    {"init",
     {{"90 3C 64 B0 42 7F 90 40 64", "CE"}, {"B0 42 70 80 3C 00 80 40 00", "C"}, {"B0 42 00", ""}}},
    {"init",
     {{"90 3C 64 B0 42 7F 80 3C 00", "C"},
      {"90 3C 64", "C"},
      {"80 3C 00", "C"},
      {"B0 40 7F 42 00", "C"},
      {"B0 40 00", ""}}},
    {"init", {{"90 3C 64 B0 42 7F 7B 00", "C"}, {"B0 79 00", ""}}},
    // A channel that joins or leaves an MPE zone lets go of its keys and pedals.
    {"init",
     {{"91 3C 64 B1 42 7F", "C"},
      {"B0 65 00 64 06 06 0F B0 79 00 81 3C 00 B1 42 00 B1 7B 00", ""}}},
    {"init",
     {{"90 40 64 91 3C 64 92 43 64 B2 40 7F 82 43 00", "CEG"}, {"B0 65 00 64 06 06 0F", "E"}}},
    {"init",
     {{"B0 65 00 64 06 06 0F 91 3C 64 95 40 64", "CE"}, {"B0 06 02", "C"}, {"B0 06 00", ""}}},
    // Channel modes.
    {"init",
     {{"90 3C 64 91 40 64", "CE"}, {"B0 7A 00", "CE"}, {"B0 7C 00", "E"}, {"B1 7D 00", ""}}},
    {"init",
     {{"90 43 64", "G"},
      {"B0 7E 01 90 3C 64 90 40 64", "E"},
      {"80 40 00", "C"},
      {"B0 7F 00 90 40 64 90 43 64", "EG"}}},
    {"init-mono", {{"B0 7F 00 90 3C 64 90 40 64", "CE"}}},
    {"init",
     {{"B0 40 7F 90 3C 64", "C"}, {"F0 7E 7F 09 01 F7", ""}, {"90 40 64", "E"}, {"80 40 00", ""}}},
    {"init", {{"B0 07 00 90 3C 64", ""}, {"FF 90 40 64", "E"}}},
    // One note at a time.
    {"init-mono",
     {{"90 3C 64 B0 42 7F 80 3C 00", "C"}, {"90 40 64", "E"}, {"80 40 00", "C"}, {"B0 42 00", ""}}},
    {"init-mono", {{"90 3C 64", "C"}, {"90 40 64", "E"}, {"80 40 00", "C"}, {"80 3C 00", ""}}},
    {"init-mono",
     {{"B0 40 7F 90 3C 64", "C"},
      {"90 40 64", "E"},
      {"80 40 00", "C"},
      {"80 3C 00", "C"},
      {"90 43 64 80 43 00", "G"},
      {"B0 40 00", ""}}},
    {MONO("last"), {{"90 40 64 90 43 64 90 3C 64", "C"}, {"80 43 00", "C"}, {"80 3C 00", "E"}}},
    {MONO("low"), {{"90 40 64 90 43 64", "E"}, {"90 3C 64", "C"}, {"80 3C 00 80 40 00", "G"}}},
    {MONO("high"), {{"90 40 64 90 3C 64", "E"}, {"90 43 64", "G"}, {"80 43 00", "E"}}},
};

static void the_right_notes_sound(void **state) {
    (void)state;
    for (const Story *story = stories; story < stories + COUNT_OF(stories); story++) {
        Take *take = take_open((TakeSettings){.preset = story->preset});
        for (size_t step = 0; step < COUNT_OF(story->steps) && story->steps[step][0] != NULL;
             step++) {
            const char *chord = chord_in(take_play(take, story->steps[step][0], 0.12));
            if (strcmp(chord, story->steps[step][1]) != 0) {
                fail_msg("story %td, after %s: \"%s\"", story - stories, story->steps[step][0],
                         chord);
            }
        }
        take_close(take);
    }
}

#define STRUCK(mode)                                                                               \
    "{\"format\": 1, \"play\": {\"mode\": \"" mode                                                 \
    "\"}, \"level_envelope\": {\"decay_ms\": 100, \"sustain_percent\": 20}}"

static bool attacks(Take *take, const char *hex) {
    return span_peak(span_part(take_play(take, hex, 0.15), 0, 0.03)) > 0.05;
}

static void only_legato_shares_an_attack(void **state) {
    (void)state;
    for (int turn = 0; turn < 4; turn++) {
        const bool is_legato = turn < 2;
        Take *take =
            take_open((TakeSettings){.preset = is_legato ? STRUCK("legato") : STRUCK("mono")});
        take_send(take, turn % 2 == 0 ? "B0 40 7F" : "B0 40 00");
        assert_true(attacks(take, "90 3C 7F"));
        assert_int_equal(attacks(take, "90 40 7F"), !is_legato);
        assert_int_equal(attacks(take, "80 40 00"), !is_legato);
        assert_false(attacks(take, "80 3C 00"));
        assert_true(attacks(take, "90 3C 7F"));
        take_close(take);
    }
}

static void a_key_struck_again_under_the_pedal_has_a_new_attack(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = STRUCK("poly")});
    assert_true(attacks(take, "B0 40 7F 90 3C 7F"));
    assert_false(attacks(take, "80 3C 00"));
    assert_true(attacks(take, "90 3C 7F"));
    assert_int_equal(take_status(take).voice_count, 1);
    take_close(take);
}

static void all_sound_off_does_not_wait_for_the_release(void **state) {
    (void)state;
    Take *take = take_open(
        (TakeSettings){.preset = JSON({"format" : 1, "level_envelope" : {"release_ms" : 5000}})});
    const Span held = take_play(take, "B0 40 7F 90 3C 64", 0.1);
    assert_true(span_rms(span_part(take_play(take, "B0 78 00", 0.03), 0.01, 0.03)) <
                span_rms(held) / 100);
    take_close(take);
}

static void a_live_release_is_never_taken_for_an_older_note(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "init"});
    const MidiMessage strike = midi_channel_message(MIDI_NOTE_ON, 0, 60, 100);
    const MidiMessage release = midi_channel_message(MIDI_NOTE_OFF, 0, 60, 0);
    for (EventSource source = FROM_WINDOW; source <= FROM_KEYBOARD + 1; source++) {
        engine_send(take->engine, source, &strike);
        assert_string_equal(chord_in(take_run(take, 0.12)), "C");
        engine_send(take->engine, source, &strike);
        engine_send(take->engine, source, &release);
        assert_string_equal(chord_in(take_run(take, 0.12)), "");
    }
    take_close(take);
}

static void a_note_of_no_length_is_heard(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "init"});
    const Span span = take_play(take, "90 3C 64 80 3C 00", 0.1);
    assert_between(span_end_s(span, 0.03), 0.005, 0.03);
    take_close(take);
}

static const char kit[] = JSON({
    "format" : 1,
    "kit" : [
        {"key" : 38, "note" : 60, "level_envelope" : {"decay_ms" : 3000, "sustain_percent" : 0}}, {
            "key" : 42,
            "note" : 64,
            "choke" : 1,
            "level_envelope" : {"decay_ms" : 3000, "sustain_percent" : 0}
        },
        {
            "key" : 46,
            "note" : 67,
            "choke" : 1,
            "level_envelope" : {"decay_ms" : 3000, "sustain_percent" : 0}
        }
    ]
});

static void drums_choke_their_own_group(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = kit});
    assert_true(span_is_silent(take_play(take, "90 3C 7F", 0.1)));
    assert_string_equal(chord_in(take_play(take, "90 26 7F 90 2E 7F", 0.1)), "CG");
    assert_string_equal(chord_in(take_play(take, "90 2A 7F", 0.1)), "CE");
    take_close(take);
}

static void a_drum_hit_is_whole_however_short_the_key(void **state) {
    (void)state;
    Take *held = take_open((TakeSettings){0});
    Take *tapped = take_open((TakeSettings){0});
    const Span hit = take_play(held, "99 26 64", 0.4);
    assert_true(span_end_s(hit, 0.005) > 0.05);
    assert_true(spans_are_equal(hit, take_play(tapped, "99 26 64 89 26 00", 0.4)));
    take_close(held);
    take_close(tapped);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_right_notes_sound),
        cmocka_unit_test(only_legato_shares_an_attack),
        cmocka_unit_test(a_key_struck_again_under_the_pedal_has_a_new_attack),
        cmocka_unit_test(all_sound_off_does_not_wait_for_the_release),
        cmocka_unit_test(a_live_release_is_never_taken_for_an_older_note),
        cmocka_unit_test(a_note_of_no_length_is_heard),
        cmocka_unit_test(drums_choke_their_own_group),
        cmocka_unit_test(a_drum_hit_is_whole_however_short_the_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
