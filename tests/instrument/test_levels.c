// How loud a keyboard plays: its velocity curve, and its level beside a file's.
#include "base/numbers.h"
#include "support/instrument_take.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

#include <stdlib.h>

static double level_of(InstrumentTake *take, EventSource source, int velocity) {
    char hex[16];
    snprintf(hex, sizeof hex, "90 45 %02X", velocity);
    instrument_take_send(take, source, hex);
    const double level = key_level(instrument_take_run(take, 0.15), 69);
    instrument_take_send(take, source, "90 45 00");
    assert_false(key_sounds(instrument_take_run(take, 0.3), 69));
    return level;
}

static void a_curve_shapes_a_keyboards_velocity_and_nothing_else(void **state) {
    InstrumentTake *take = *state;
    const char *preset = JSON({"level_envelope" : {"fade" : "smooth"}});
    instrument_select_preset(take->instrument, instrument_take_preset(take, preset));
    const int velocities_for_64[VELOCITY_CURVE_COUNT] = {64, 79, 90, 49, 32, 100};
    for (VelocityCurve curve = 0; curve < VELOCITY_CURVE_COUNT; curve++) {
        instrument_post(take->instrument, (Event){EVENT_VELOCITY_CURVE, .number = curve});
        assert_near(decibels_between(level_of(take, FROM_KEYBOARD, 64),
                                     level_of(take, FROM_HOST, velocities_for_64[curve])),
                    0, 0.02);
        assert_true(level_of(take, FROM_KEYBOARD, 1) > 0);
    }
}

static Instrument *open_instrument(bool boosts_solo) {
    const EngineSettings settings = {48000, ENGINE_DEFAULT_VOICES, .boosts_solo = boosts_solo};
    const InstrumentState state = instrument_state_default();
    Error error;
    return instrument_create(take_index(), &settings, &state, &error);
}

static void a_keyboards_note_peaks_near_minus_18_dbfs_and_a_files_stays(void **state) {
    (void)state;
    double song_peaks[2];
    for (int is_live = 0; is_live < 2; is_live++) {
        InstrumentTake take = {take_index(), open_instrument(is_live), {.rate_hz = 48000}};
        instrument_take_start_song(&take, "00 90 3C 64 0A 80 3C 00 00 FF 2F 00", NULL);
        song_peaks[is_live] = span_peak(instrument_take_run(&take, 5));
        const double peak = span_peak(instrument_take_play(&take, "90 3C 64", 0.5));
        assert_near(decibels_between(peak, 1), is_live ? -18 : -27, 3);
        instrument_free(take.instrument);
        free(take.tape.frames);
    }
    assert_true(song_peaks[0] > 0.01 && song_peaks[0] == song_peaks[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        INSTRUMENT_TEST(a_curve_shapes_a_keyboards_velocity_and_nothing_else),
        cmocka_unit_test(a_keyboards_note_peaks_near_minus_18_dbfs_and_a_files_stays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
