#include "support/standalone_check.h"

#include "base/thread.h"
#include "midi/parser.h"
#include "support/hex.h"
#include "support/scratch.h"
#include "support/test.h"

#include <stdlib.h>
#include <string.h>

enum { STEP_MS = 5, MAX_STEPS = 60000 / STEP_MS };

void standalone_check_open(StandaloneCheck *check, const char *alsa_configuration) {
    setenv("ALSA_CONFIG_PATH", scratch_write("alsa.conf", alsa_configuration).text, 1);
    setenv("JACK_DEFAULT_SERVER", "pwlsynth-test-none", 1);
    setenv("XDG_CONFIG_HOME", scratch_path("config").text, 1);
    setenv("XDG_DATA_HOME", scratch_path("data").text, 1);
    Error error;
    *check =
        (StandaloneCheck){.preset_index = preset_index_create(&error), .polls_left = MAX_STEPS};
    assert_non_null(check->preset_index);
    const InstrumentState state = instrument_state_default();
    check->standalone =
        standalone_open(check->preset_index, &(StandaloneOptions){.midi = "none"}, &state, &error);
    assert_non_null(check->standalone);
    check->status = standalone_status(check->standalone);
    check->audio = &check->status->audio;
    check->instrument = standalone_instrument(check->standalone);
    check->engine = &instrument_status(check->instrument)->engine;
}

void standalone_check_close(StandaloneCheck *check) {
    standalone_close(check->standalone);
    preset_index_free(check->preset_index);
}

void standalone_check_step(StandaloneCheck *check) {
    assert_true(check->polls_left-- > 0);
    clock_sleep_ms(STEP_MS);
    check->changes |= standalone_poll(check->standalone);
    for (Notice notice; standalone_next_notice(check->standalone, &notice);) {
        if (notice.is_warning) {
            memcpy(check->warning, notice.text, sizeof check->warning);
        }
    }
}

void standalone_check_send(StandaloneCheck *check, const char *hex) {
    uint8_t bytes[256];
    const size_t size = hex_parse(hex, bytes, sizeof bytes);
    MidiParser parser = {0};
    for (size_t index = 0; index < size; index++) {
        MidiMessage message;
        if (midi_parser_feed(&parser, bytes[index], &message)) {
            instrument_post(check->instrument,
                            (Event){EVENT_MIDI, .source = FROM_WINDOW, .message = message});
        }
    }
}

const Preset *standalone_check_preset(StandaloneCheck *check, const char *name_or_path) {
    Error error;
    const Preset *preset = preset_index_find(check->preset_index, name_or_path, &error);
    assert_non_null(preset);
    return preset;
}

void standalone_check_edit(StandaloneCheck *check, PresetId id, size_t parameter, float value) {
    Error error;
    Preset *edited = preset_copy(preset_index_by_id(check->preset_index, id));
    edited->sound.values[parameter] = value;
    assert_true(instrument_edit_preset(check->instrument, edited, &error));
    shared_release(edited);
}
