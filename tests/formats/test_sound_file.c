#include "support/test.h"

#include "base/file.h"
#include "base/numbers.h"
#include "formats/sound_file.h"
#include "support/scratch.h"

#include <signal.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { RATE_HZ = 48000, FRAMES = 24000, SAMPLES = 2 * FRAMES };

static float written[SAMPLES];
static float read_back[SAMPLES];

static void make_tone(float level) {
    for (size_t i = 0; i < FRAMES; i++) {
        written[2 * i] = level * sinf((float)i * 0.05F);
        written[2 * i + 1] = -0.5F * written[2 * i];
    }
}

static bool try_writing(const char *path, SoundFileSettings settings, size_t frame_count,
                        Error *error) {
    SoundFile *file = sound_file_create(path, &settings, error);
    if (file != NULL && !sound_file_write(file, written, frame_count, error)) {
        sound_file_discard(file);
        return false;
    }
    return file != NULL && sound_file_commit(file, error);
}

// Returns libsndfile's name for what was written.
static int round_trip(const char *path, SoundFileSettings settings, size_t frame_count) {
    Error error;
    if (!try_writing(path, settings, frame_count, &error)) {
        fail_msg("%s", error.message);
    }
    SF_INFO info = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &info);
    if (file == NULL) {
        fail_msg("%s: %s", path, sf_strerror(NULL));
    }
    assert_int_equal(info.samplerate, settings.rate_hz);
    assert_int_equal(sf_readf_float(file, read_back, FRAMES), frame_count);
    sf_close(file);
    return info.format;
}

static SoundFileSettings settings_for(SoundFormat format) {
    return (SoundFileSettings){RATE_HZ, format, FRAMES};
}

static void the_ending_and_the_format_decide_the_file(void **state) {
    (void)state;
    static const struct {
        const char *path;
        SoundFormat format;
        int expected;
        double tolerance;
    } cases[] = {
        {"a.wav", SOUND_FORMAT_DEFAULT, SF_FORMAT_WAV | SF_FORMAT_PCM_16, 1.51 / 32768},
        {"a.WAV", SOUND_FORMAT_S24, SF_FORMAT_WAV | SF_FORMAT_PCM_24, 1.01 / 8388608},
        {"a.wav", SOUND_FORMAT_F32, SF_FORMAT_WAV | SF_FORMAT_FLOAT, 0},
        {"a.flac", SOUND_FORMAT_S16, SF_FORMAT_FLAC | SF_FORMAT_PCM_16, 1.51 / 32768},
        {"a.flac", SOUND_FORMAT_S24, SF_FORMAT_FLAC | SF_FORMAT_PCM_24, 1.01 / 8388608},
        {"a.ogg", SOUND_FORMAT_DEFAULT, SF_FORMAT_OGG | SF_FORMAT_VORBIS, 0.1},
    };
    make_tone(1); // full scale must not wrap round
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const SoundFileSettings settings = settings_for(cases[i].format);
        assert_int_equal(round_trip(cases[i].path, settings, 0), cases[i].expected);
        assert_int_equal(round_trip(cases[i].path, settings, FRAMES), cases[i].expected);
        for (size_t j = 0; j < SAMPLES; j++) {
            assert_near(read_back[j], written[j], cases[i].tolerance);
        }
    }
}

static void what_could_outgrow_wav_is_rf64(void **state) {
    (void)state;
    SoundFileSettings settings = {RATE_HZ, SOUND_FORMAT_S16, 600000000};
    assert_int_equal(round_trip("a.wav", settings, FRAMES) & SF_FORMAT_TYPEMASK, SF_FORMAT_WAV);
    settings.format = SOUND_FORMAT_F32;
    assert_int_equal(round_trip("a.wav", settings, FRAMES) & SF_FORMAT_TYPEMASK, SF_FORMAT_RF64);
}

static void dither_keeps_what_is_below_one_step_and_leaves_silence(void **state) {
    (void)state;
    make_tone(0.3F / 32768);
    memset(written + FRAMES, 0, FRAMES * sizeof(float));
    round_trip("a.wav", settings_for(SOUND_FORMAT_S16), FRAMES);
    double agreement = 0;
    double energy = 0;
    double error_energy = 0;
    for (size_t i = 0; i < FRAMES; i++) {
        agreement += read_back[i] * written[i];
        energy += written[i] * written[i];
        error_energy += pow(32768 * (read_back[i] - written[i]), 2);
        assert_true(read_back[FRAMES + i] == 0);
    }
    assert_near(agreement / energy, 1, 0.08);
    assert_near(error_energy / FRAMES, 0.25, 0.02); // as triangular dither has it
}

static void a_write_that_fails_anywhere_spares_the_old_file(void **state) {
    (void)state;
    static const char *const paths[] = {"b.wav", "b.flac", "b.ogg"};
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    make_tone(0.5F);
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        const SoundFileSettings settings = settings_for(SOUND_FORMAT_DEFAULT);
        round_trip(paths[i], settings, FRAMES);
        Error error;
        Bytes old;
        assert_true(file_read(paths[i], 1 << 20, &old, &error));
        const size_t limits[] = {0, 10, old.size / 2, old.size - 1};
        for (size_t j = 0; j < COUNT_OF(limits); j++) {
            setrlimit(RLIMIT_FSIZE, &(struct rlimit){limits[j], usual.rlim_max});
            const bool is_written = try_writing(paths[i], settings, FRAMES, &error);
            setrlimit(RLIMIT_FSIZE, &usual);
            assert_false(is_written);
            assert_contains(error.message, "cannot write: File too large");
            Bytes now;
            assert_true(file_read(paths[i], 1 << 20, &now, &error));
            assert_int_equal(now.size, old.size);
            assert_memory_equal(now.data, old.data, old.size);
            free(now.data);
        }
        free(old.data);
    }
}

static void every_rate_is_written_or_refused(void **state) {
    (void)state;
    static const uint32_t rates[] = {8000, 11025, 44100, 62500, 100010, 192000};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        round_trip("a.flac", (SoundFileSettings){.rate_hz = rates[i]}, 100);
        round_trip("a.ogg", (SoundFileSettings){.rate_hz = rates[i]}, 100);
    }
    round_trip("a.flac", (SoundFileSettings){.rate_hz = 384000}, 100);
    Error error;
    assert_false(try_writing("a.ogg", (SoundFileSettings){.rate_hz = 384000}, 100, &error));
    assert_contains(error.message, "200000 Hz");
    assert_false(try_writing("a.flac", (SoundFileSettings){.rate_hz = 100001}, 100, &error));
    assert_contains(error.message, "go in tens");
}

static int enter_scratch(void **state) {
    (void)state;
    return chdir(scratch_path("").text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ending_and_the_format_decide_the_file),
        cmocka_unit_test(what_could_outgrow_wav_is_rf64),
        cmocka_unit_test(dither_keeps_what_is_below_one_step_and_leaves_silence),
        cmocka_unit_test(a_write_that_fails_anywhere_spares_the_old_file),
        cmocka_unit_test(every_rate_is_written_or_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch, NULL);
}
