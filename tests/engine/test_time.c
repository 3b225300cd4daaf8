// Events keep their time at any block size and rate, and no stream of them can upset the engine.
#include "base/numbers.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

static void notes_keep_their_distance(void **state) {
    (void)state;
    const size_t block_sizes[] = {1, 64, 4096};
    for (size_t i = 0; i < COUNT_OF(block_sizes); i++) {
        Take *take = take_open((TakeSettings){.preset = "init", .block_frames = block_sizes[i]});
        take_play(take, "B0 0A 00 B1 0A 7F", 0.0013 * (double)i);
        take_play(take, "90 45 64", 0.0104);
        take_play(take, "91 45 64", 0.1);
        const double first_s = span_onset_s(span_side(take_whole(take), SIDE_LEFT), 0.01);
        const double second_s = span_onset_s(span_side(take_whole(take), SIDE_RIGHT), 0.01);
        assert_near(second_s - first_s, 0.0104, 0.00025);
        take_close(take);
    }
}

static void envelope_times_and_the_delay_hold_at_every_rate(void **state) {
    (void)state;
    const char *preset = JSON({
        "format" : 1,
        "wave" : {"rise_octaves" : 6, "fall_octaves" : 6},
        "level_envelope" : {"attack_ms" : 0, "release_ms" : 200, "curve" : "linear"}
    });
    const uint32_t rates_hz[] = {8000, 11025, 44100, 48000, 62500, 96000, 191999, 384000};
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        Take *take = take_open((TakeSettings){.preset = preset, .rate_hz = rates_hz[i]});
        const double delay_s = (double)engine_latency_frames(take->engine) / rates_hz[i];
        const Span held = take_play(take, "90 45 7F", 0.1);
        assert_near(span_onset_s(held, 0.003), delay_s, 0.0002);
        assert_true(rates_hz[i] < 44100 || delay_s < 0.0015);
        const Span released = take_play(take, "80 45 00", 0.3);
        const double half = span_peak(span_last(held, 0.02)) / 2;
        assert_near(span_end_s(released, half) - delay_s, 0.1, 0.006);
        take_close(take);
    }
}

static void send_random_message(Take *take, uint32_t *seed) {
    static const MidiType types[] = {MIDI_NOTE_ON,         MIDI_NOTE_ON,        MIDI_NOTE_ON,
                                     MIDI_NOTE_OFF,        MIDI_CONTROL_CHANGE, MIDI_CONTROL_CHANGE,
                                     MIDI_PROGRAM_CHANGE,  MIDI_PITCH_BEND,     MIDI_KEY_PRESSURE,
                                     MIDI_CHANNEL_PRESSURE};
    static const char *const rare[] = {"F8",
                                       "F8",
                                       "FA",
                                       "B0 65 00 64 06 06 03",
                                       "BF 65 00 64 06 06 0E",
                                       "B0 65 00 64 06 06 00",
                                       "B1 00 50 20 00",
                                       "B2 00 50 20 01",
                                       "B1 00 50 20 02",
                                       "B0 00 50 20 03",
                                       "B0 40 7F",
                                       "B1 42 7F",
                                       "B2 41 7F"};
    const MidiType type = types[random_next(seed) % COUNT_OF(types)];
    const int channel =
        (int)(random_next(seed) % 4 == 0 ? random_next(seed) % 16 : random_next(seed) % 3);
    const int first =
        (int)(random_next(seed) % (type == MIDI_PROGRAM_CHANGE && channel == 1 ? 16 : 128));
    const MidiMessage message =
        midi_channel_message(type, channel, first, (int)random_next(seed) & 127);
    engine_send(take->engine, FROM_HOST, &message);
    if (random_next(seed) % 16 == 0) {
        take_send(take, rare[random_next(seed) % COUNT_OF(rare)]);
    }
    if (random_next(seed) % 16 == 0) {
        const Preset *preset =
            preset_index_at(take_index(), random_next(seed) % preset_index_count(take_index()));
        engine_select_preset(take->engine, channel, preset);
    }
}

static Take *play_at_random(uint32_t seed, TakeSettings settings) {
    Take *take = take_open(settings);
    for (int burst = 0; burst < 100; burst++) {
        for (uint32_t count = random_next(&seed) % (burst % 20 == 0 ? 400 : 10); count > 0;
             count--) {
            send_random_message(take, &seed);
        }
        take_run(take, (random_next(&seed) % 800) * 1e-5);
        assert_true(take_status(take).voice_count <= settings.voice_count);
    }
    return take;
}

static void random_midi_sounds_the_same_at_any_block_size_and_ends_in_silence(void **state) {
    (void)state;
    const size_t voice_counts[] = {1, 5, 16, 64};
    const uint32_t rates_hz[] = {96000, 22050, 44100, 48000};
    for (uint32_t turn = 0; turn < 4; turn++) {
        TakeSettings settings = {
            .voice_count = voice_counts[turn], .rate_hz = rates_hz[turn], .block_frames = 4096};
        Take *large = play_at_random(turn + 1, settings);
        settings.block_frames = 1 + 12 * turn;
        Take *small = play_at_random(turn + 1, settings);
        assert_true(spans_are_equal(take_whole(large), take_whole(small)));
        assert_between(span_peak(take_whole(large)), 0.01, 0.98);

        engine_panic(large->engine);
        take_run(large, 0.7);
        assert_true(engine_is_silent(large->engine));
        take_close(large);
        take_close(small);
    }
}

static void releasing_every_key_and_pedal_leaves_nothing_held(void **state) {
    (void)state;
    for (uint32_t seed = 11; seed < 14; seed++) {
        Take *take = play_at_random(seed, (TakeSettings){.voice_count = 6, .rate_hz = 8000});
        for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
            for (int key = 0; key < MIDI_KEY_COUNT + 2; key++) {
                const int pedal = key == MIDI_KEY_COUNT ? MIDI_CC_SUSTAIN : MIDI_CC_SOSTENUTO;
                const MidiMessage message =
                    key < MIDI_KEY_COUNT
                        ? midi_channel_message(MIDI_NOTE_OFF, channel, key, 0)
                        : midi_channel_message(MIDI_CONTROL_CHANGE, channel, pedal, 0);
                engine_send(take->engine, FROM_HOST, &message);
            }
            // A latched arpeggio ends when its preset is left.
            engine_select_preset(take->engine, channel,
                                 preset_index_find(take_index(), "init", &(Error){0}));
        }
        for (int second = 0; second < 62 && !engine_is_silent(take->engine); second++) {
            take_run(take, 1);
        }
        assert_true(engine_is_silent(take->engine));
        take_close(take);
    }
}

static void impossible_settings_are_refused(void **state) {
    (void)state;
    Error error;
    assert_null(engine_create(&(EngineSettings){.rate_hz = 7999, .voice_count = 4}, NULL, &error));
    assert_contains(error.message, "8000 to 384000");
    assert_null(
        engine_create(&(EngineSettings){.rate_hz = 48000, .voice_count = 129}, NULL, &error));
    assert_contains(error.message, "1 to 128");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(notes_keep_their_distance),
        cmocka_unit_test(envelope_times_and_the_delay_hold_at_every_rate),
        cmocka_unit_test(random_midi_sounds_the_same_at_any_block_size_and_ends_in_silence),
        cmocka_unit_test(releasing_every_key_and_pedal_leaves_nothing_held),
        cmocka_unit_test(impossible_settings_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
