// The example sets, the demo pieces and the General MIDI map do what they say.
#include "formats/set_json.h"
#include "instrument/file_player.h"
#include "support/midi_load.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

#include <glob.h>

static Error error;

static void send(Take *take, MidiType type, int channel, int first, int second) {
    const MidiMessage message = midi_channel_message(type, channel, first, second);
    engine_send(take->engine, FROM_HOST, &message);
}

// Within the part's ranges, and clear of the keys at the bottom that pick scenes.
static void play_zone(Take *take, const PartSettings *zone) {
    const int channel = zone->channel == SET_ANY_CHANNEL ? 0 : zone->channel;
    const int key = zone->low_key > 42 ? zone->low_key : 42;
    const int velocity = (zone->low_velocity + zone->high_velocity) / 2;
    send(take, MIDI_NOTE_ON, channel, key, velocity);
    assert_between(span_peak(take_run(take, 0.25)), 0.002, 0.5);
    engine_panic(take->engine);
    take_run(take, 0.3);
}

static void every_part_of_every_set_sounds(void **state) {
    (void)state;
    static Set set;
    glob_t paths;
    assert_int_equal(glob("sets/*.json", 0, NULL, &paths), 0);
    assert_true(paths.gl_pathc >= 3);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        if (!load_set_into(&set, paths.gl_pathv[i], take_index(), &error)) {
            fail_msg("%s", error.message);
        }
        Take *take = take_open((TakeSettings){0});
        for (size_t number = 0; number < set.scene_count; number++) {
            // Each part alone, or another of a layer would cover for it.
            const Scene scene = set.scenes[number];
            set.scenes[number].part_count = 1;
            for (size_t zone = 0; zone < scene.part_count; zone++) {
                set.scenes[number].parts[0] = scene.parts[zone];
                take_load_set(take, &set);
                send(take, MIDI_PROGRAM_CHANGE, 0, scene.program, 0);
                assert_int_equal(take_status(take).scene, number);
                play_zone(take, &scene.parts[zone]);
            }
        }
        take_close(take);
    }
    globfree(&paths);
}

static void the_demos_play_whole_and_unlimited(void **state) {
    (void)state;
    enum { BLOCK_FRAMES = 4096 };
    static float frames[2 * BLOCK_FRAMES];
    glob_t paths;
    assert_int_equal(glob("demos/*.mid", 0, NULL, &paths), 0);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        MidiFile *file = midi_file_load(paths.gl_pathv[i], &error);
        assert_non_null(file);
        Take *take = take_open((TakeSettings){0});
        FilePlayer player = file_player_of_file(file);
        file_player_start(&player, take->engine, NULL);
        while (file_player_render(&player, frames, BLOCK_FRAMES) == BLOCK_FRAMES) {
        }
        const EngineStatus status = take_status(take);
        assert_true(status.note_count > 500);
        assert_int_equal(status.stolen_count + status.limited_count, 0);
        assert_between((double)(player.frame - player.end_frame) / take->tape.rate_hz, 0, 4);
        take_close(take);
        midi_file_free(file);
    }
    globfree(&paths);
}

// A file expects each key to play its own pitch, and as many keys as it likes.
static void general_midi_holds_no_surprises(void **state) {
    (void)state;
    enum { FIFTHS_PROGRAM = 86, FIRST_KIT_KEY = 27, LAST_KIT_KEY = 87, FIRST_UNPITCHED = 115 };
    Bank bank;
    preset_index_fill_bank(take_index(), &bank);
    for (int program = 0; program < BANK_PROGRAM_COUNT; program++) {
        const Preset *preset = bank.general_midi[program];
        const float *values = preset->sound.values;
        assert_true(values[PLAY_MODE] == MODE_POLY && values[ARPEGGIO_PATTERN] == PATTERN_OFF);
        if (program < FIRST_UNPITCHED) {
            assert_true(preset->category != CATEGORY_EFFECT);
            assert_int_equal(preset->sound.sequences[TARGET_PITCH].step_count, 0);
            assert_true(values[PITCH_TRANSPOSE] == 0 || program == FIFTHS_PROGRAM);
        }
        for (int key = FIRST_KIT_KEY; bank.kits[program] != NULL && key <= LAST_KIT_KEY; key++) {
            assert_non_null(preset_drum(bank.kits[program], key));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_part_of_every_set_sounds),
        cmocka_unit_test(the_demos_play_whole_and_unlimited),
        cmocka_unit_test(general_midi_holds_no_surprises),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
