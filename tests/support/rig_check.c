#include "support/rig_check.h"

#include "base/thread.h"
#include "midi/parser.h"
#include "support/hex.h"
#include "support/scratch.h"
#include "support/test.h"

#include <stdlib.h>
#include <string.h>

enum { STEP_MS = 5, MAX_STEPS = 60000 / STEP_MS };

void rig_check_open(RigCheck *check, const char *alsa_configuration) {
    setenv("ALSA_CONFIG_PATH", scratch_write("alsa.conf", alsa_configuration).text, 1);
    setenv("JACK_DEFAULT_SERVER", "pwlsynth-test-none", 1);
    setenv("XDG_CONFIG_HOME", scratch_path("config").text, 1);
    setenv("XDG_DATA_HOME", scratch_path("data").text, 1);
    Error error;
    *check = (RigCheck){.preset_index = preset_index_create(&error), .polls_left = MAX_STEPS};
    assert_non_null(check->preset_index);
    check->rig = rig_open(check->preset_index, &(RigOptions){.midi = "none"}, &error);
    assert_non_null(check->rig);
    check->status = rig_status(check->rig);
}

void rig_check_close(RigCheck *check) {
    rig_close(check->rig);
    preset_index_free(check->preset_index);
}

void rig_check_step(RigCheck *check) {
    assert_true(check->polls_left-- > 0);
    clock_sleep_ms(STEP_MS);
    rig_poll(check->rig);
    for (RigEvent event; rig_next_event(check->rig, &event);) {
        check->event_counts[event.kind]++;
        if (event.kind == RIG_WARNING) {
            memcpy(check->warning, event.text, sizeof check->warning);
        }
    }
}

void rig_check_send(RigCheck *check, const char *hex) {
    uint8_t bytes[256];
    const size_t size = hex_parse(hex, bytes, sizeof bytes);
    MidiParser parser = {0};
    for (size_t index = 0; index < size; index++) {
        MidiMessage message;
        if (midi_parser_feed(&parser, bytes[index], &message)) {
            rig_send(check->rig, &message);
        }
    }
}

const Preset *rig_check_preset(RigCheck *check, const char *name_or_path) {
    Error error;
    const Preset *preset = preset_index_find(check->preset_index, name_or_path, &error);
    assert_non_null(preset);
    return preset;
}
