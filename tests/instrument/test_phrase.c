#include "support/test.h"

#include "instrument/phrase.h"
#include "support/midi_check.h"

// Counts the notes of each key, and fails if anything is left other than it was found.
static void check_phrase(const Phrase *phrase, int note_counts[MIDI_KEY_COUNT]) {
    bool is_down[MIDI_KEY_COUNT] = {0};
    int controllers[MIDI_CONTROLLER_COUNT] = {[MIDI_CC_BRIGHTNESS] = 64};
    double seconds = 0;
    assert_in_range(phrase->event_count, 2, PHRASE_MAX_EVENTS);
    assert_true(phrase->events[0].seconds == 0);
    for (size_t i = 0; i < phrase->event_count; i++) {
        const MidiMessage *message = &phrase->events[i].message;
        assert_true(midi_message_is_well_formed(message));
        assert_int_equal(midi_channel(message), 0);
        assert_between(phrase->events[i].seconds, seconds, phrase->seconds);
        seconds = phrase->events[i].seconds;
        if (midi_type(message) == MIDI_CONTROL_CHANGE) {
            controllers[message->bytes[1]] = message->bytes[2];
        } else {
            const bool goes_down = midi_type(message) == MIDI_NOTE_ON;
            assert_true(is_down[message->bytes[1]] != goes_down);
            is_down[message->bytes[1]] = goes_down;
            note_counts[message->bytes[1]] += goes_down;
        }
    }
    for (int i = 0; i < MIDI_KEY_COUNT; i++) {
        assert_false(is_down[i]);
        assert_int_equal(controllers[i], i == MIDI_CC_BRIGHTNESS ? 64 : 0);
    }
}

static void each_category_has_a_short_tidy_phrase_in_its_own_range(void **state) {
    (void)state;
    static Phrase phrase;
    double mean_keys[CATEGORY_COUNT];
    for (Category category = 0; category < CATEGORY_COUNT; category++) {
        int note_counts[MIDI_KEY_COUNT] = {0};
        phrase_compose(&phrase, &(Preset){.category = category});
        check_phrase(&phrase, note_counts);
        assert_between(phrase.seconds, 2, 6);
        double key_sum = 0;
        int count = 0;
        for (int key = 0; key < MIDI_KEY_COUNT; key++) {
            key_sum += key * note_counts[key];
            count += note_counts[key];
        }
        mean_keys[category] = key_sum / count;
    }
    assert_between(mean_keys[CATEGORY_BASS], 30, 48);
    assert_between(mean_keys[CATEGORY_KEYS], 52, 68);
    assert_between(mean_keys[CATEGORY_LEAD], 68, 84);
}

static void a_kit_plays_each_of_its_keys_and_no_other(void **state) {
    (void)state;
    static Drum drums[PRESET_KEY_COUNT];
    static Phrase phrase;
    for (int spacing = 1; spacing < PRESET_KEY_COUNT; spacing += 18) {
        Preset kit = {.category = CATEGORY_EFFECT, .drums = drums};
        for (int key = 0; key < PRESET_KEY_COUNT; key += spacing) {
            drums[kit.drum_count++].key = key;
        }
        int note_counts[MIDI_KEY_COUNT] = {0};
        phrase_compose(&phrase, &kit);
        check_phrase(&phrase, note_counts);
        for (int key = 0; key < PRESET_KEY_COUNT; key++) {
            assert_int_equal(note_counts[key] > 0, key % spacing == 0);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_category_has_a_short_tidy_phrase_in_its_own_range),
        cmocka_unit_test(a_kit_plays_each_of_its_keys_and_no_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
