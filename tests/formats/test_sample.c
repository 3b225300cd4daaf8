// Sound files as six-bit samples.
#include "support/test.h"

#include "formats/preset_json.h"
#include "formats/sample.h"
#include "support/scratch.h"

#include <math.h>
#include <sndfile.h>
#include <stdlib.h>
#include <sys/stat.h>

// A quiet sine, of one frequency on the left and another on the right.
#define NO_LOOP ((SampleLoop){-1, -1})

static ScratchPath write_tones(const char *name, int rate_hz, int frame_count, double left_hz,
                               double right_hz) {
    const ScratchPath path = scratch_path(name);
    SF_INFO info = {
        .samplerate = rate_hz, .channels = 2, .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT};
    SNDFILE *file = sf_open(path.text, SFM_WRITE, &info);
    assert_non_null(file);
    for (int frame = 0; frame < frame_count; frame++) {
        const double turn = 2 * M_PI * frame / rate_hz;
        const double pair[] = {0.05 * sin(left_hz * turn), 0.05 * sin(right_hz * turn)};
        sf_writef_double(file, pair, 1);
    }
    sf_close(file);
    return path;
}

static void assert_is_full_sine(const Sample *sample, double frequency_hz, double tolerance) {
    for (size_t frame = 100; frame + 100 < sample->frame_count; frame++) {
        assert_near(sample->frames[frame],
                    31 * sin(2 * M_PI * frequency_hz * (double)frame / sample->rate_hz), tolerance);
    }
}

static void assert_refused(const char *path, const char *message) {
    Sample sample;
    Error error;
    assert_false(sample_load(&sample, &(float){60}, NO_LOOP, path, &error));
    assert_contains(error.message, path);
    assert_contains(error.message, message);
    assert_null(sample.frames);
}

static void a_file_beside_the_preset_fills_six_bits(void **state) {
    (void)state;
    write_tones("bank/waves/a.wav", 8000, 800, 0, 440);
    const ScratchPath path =
        scratch_write("bank/a.json", "{\"sample\": {\"file\": \"waves/a.wav\"}}");
    Error error;
    Preset *preset = preset_load(path.text, &error);
    assert_non_null(preset);
    assert_int_equal(preset->sound.sample.rate_hz, 8000);
    assert_int_equal(preset->sound.sample.frame_count, 800);
    assert_is_full_sine(&preset->sound.sample, 440, 0.51);
    shared_release(preset);
}

static void a_high_rate_is_lowered_without_aliasing(void **state) {
    (void)state;
    Sample sample;
    Error error;
    assert_true(sample_load(&sample, &(float){60}, NO_LOOP,
                            write_tones("b.wav", 48000, 4800, 1000, 21000).text, &error));
    assert_int_equal(sample.rate_hz, 32000);
    assert_in_range(sample.frame_count, 3199, 3201);
    assert_is_full_sine(&sample, 1000, 1);
    free(sample.frames);
}

static void silence_and_nonsense_become_silence(void **state) {
    (void)state;
    Sample sample;
    Error error;
    assert_true(sample_load(&sample, &(float){60}, NO_LOOP,
                            write_tones("c.wav", 8000, 3, 0, NAN).text, &error));
    assert_memory_equal(sample.frames, "\0\0", 3);
    free(sample.frames);
}

static void refuses_what_is_no_short_sound(void **state) {
    (void)state;
    assert_refused(scratch_path("none.wav").text, "No such file");
    assert_refused(scratch_write("text.wav", "no sound here").text, "not a readable sound file");
    assert_refused(write_tones("empty.wav", 44100, 0, 0, 0).text, "holds no sound");
    assert_refused(write_tones("slow.wav", 100, 9, 0, 0).text, "its rate is 100 Hz");
    assert_refused(write_tones("long.wav", 32000, SAMPLE_MAX_FRAMES + 1, 0, 0).text,
                   "cut it to 4096 ms");
    const ScratchPath pipe = scratch_path("pipe.wav");
    assert_int_equal(mkfifo(pipe.text, 0600), 0);
    assert_refused(pipe.text, "not a regular file");
}

static void text_has_a_digit_for_each_frame(void **state) {
    (void)state;
    Sample sample = {0};
    Error error;
    assert_true(sample_decode(&sample, "Ag/", NO_LOOP, &error));
    assert_memory_equal(sample.frames, ((int8_t[]){-32, 0, 31}), 3);
    free(sample.frames);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_beside_the_preset_fills_six_bits),
        cmocka_unit_test(a_high_rate_is_lowered_without_aliasing),
        cmocka_unit_test(silence_and_nonsense_become_silence),
        cmocka_unit_test(refuses_what_is_no_short_sound),
        cmocka_unit_test(text_has_a_digit_for_each_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
