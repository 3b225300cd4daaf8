#include "support/test.h"

#include "base/numbers.h"
#include "formats/preset_json.h"
#include "instrument/file_player.h"
#include "support/hex.h"

#include <stdlib.h>

enum { RATE_HZ = 8000, MAX_FRAMES = (FILE_PLAYER_MAX_TAIL_SECONDS + 2) * RATE_HZ };

// A tick is a millisecond.
#define SONG(events) "'MThd' 00000006 0000 0001 E728 'MTrk' FFFFFFFF " events " FF2F00"

static float frames[2 * MAX_FRAMES];

// Fills `frames`, and returns how many there are.
static size_t play(const char *song, const char *preset_text, size_t block_frames) {
    Error error;
    uint8_t bytes[128];
    MidiFile *file = midi_file_parse(bytes, hex_parse(song, bytes, sizeof bytes), "", &error);
    Preset *preset = preset_parse(preset_text, "test", &error);
    if (file == NULL || preset == NULL) {
        fail_msg("%s", error.message);
    }
    const Bank bank = {.general_midi = {preset}};
    const EngineSettings settings = {.rate_hz = RATE_HZ, .voice_count = 4};
    Engine *engine = engine_create(&settings, &bank, &error);
    FilePlayer player = file_player_of_file(file);
    file_player_start(&player, engine, NULL);
    size_t count = 0;
    while (!player.is_finished) {
        assert_true(count + block_frames <= MAX_FRAMES);
        count += file_player_render(&player, frames + 2 * count, block_frames);
    }
    assert_true(engine_is_silent(engine));
    assert_int_equal(file_player_render(&player, frames, 1), 0);
    engine_free(engine);
    shared_release(preset);
    midi_file_free(file);
    return count;
}

static size_t first_frame_above(size_t start, float threshold) {
    while (start < MAX_FRAMES && fabsf(frames[2 * start]) <= threshold) {
        start++;
    }
    return start;
}

static const char plain[] = "{\"format\": 1, \"chip\": \"pwl\"}";

static void any_block_size_gives_the_same_sound_and_length(void **state) {
    (void)state;
    const char *song = SONG("03 904564 0A 904864 07 E00050 11 804500 05");
    const size_t count = play(song, plain, 1);
    float *expected = test_malloc(2 * count * sizeof(float));
    for (size_t i = 0; i < 2 * count; i++) {
        expected[i] = frames[i];
    }
    static const size_t sizes[] = {7, 64, 4096};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        assert_int_equal(play(song, plain, sizes[i]), count);
        assert_memory_equal(frames, expected, 2 * count * sizeof(float));
    }
    test_free(expected);
}

static void a_note_sounds_at_its_own_frame(void **state) {
    (void)state;
    play(SONG("0A 904564 20"), plain, 4096);
    const size_t early = first_frame_above(0, 0.002F);
    play(SONG("4B 904564 20"), plain, 4096);
    assert_near((double)(first_frame_above(0, 0.002F) - early), 0.065 * RATE_HZ, 3);
}

static void the_files_tempo_reaches_the_presets(void **state) {
    (void)state;
    // Silent for a quarter note, which at 60 beats a minute is a second.
    const char *late = "{\"format\": 1, \"chip\": \"pwl\", \"level_sequence\": "
                       "{\"sync\": \"1/4\", \"steps\": [0, 100]}}";
    play(SONG("00 FF5103 0F4240 00 904564 8A00"), late, 512);
    assert_near((double)first_frame_above(RATE_HZ / 10, 0.01F) / RATE_HZ, 1, 0.03);
}

static void an_endless_tail_is_ended_in_silence(void **state) {
    (void)state;
    const char *endless = "{\"format\": 1, \"chip\": \"pwl\", \"play\": {\"one_shot\": true}, "
                          "\"level_envelope\": {\"decay_ms\": 60000, \"release_ms\": 60000}}";
    const size_t count = play(SONG("00 904564 00"), endless, 512);
    assert_between((double)count / RATE_HZ, 60, FILE_PLAYER_MAX_TAIL_SECONDS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_block_size_gives_the_same_sound_and_length),
        cmocka_unit_test(a_note_sounds_at_its_own_frame),
        cmocka_unit_test(the_files_tempo_reaches_the_presets),
        cmocka_unit_test(an_endless_tail_is_ended_in_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
