// What is synced keeps to the host's bars. A beat is half a second.
#include "session.h"

#include "base/numbers.h"
#include "support/scratch.h"
#include "support/test.h"

#include <stdio.h>

enum { BEAT_FRAMES = 24000, LATE_FRAMES = 2880 };

// Each sounds for the first half of every beat, if it is in step.
#define ARPEGGIO_PULSE "\"arpeggio\": {\"pattern\": \"up\", \"step\": \"1/4\"}"
#define SEQUENCE_PULSE "\"level_sequence\": {\"sync\": \"1/8\", \"steps\": [100, 0]}"
#define LFO_PULSE                                                                                  \
    "\"tone\": {\"level_percent\": 0}, \"lfo2\": {\"sync\": \"1/4\", \"shape\": \"square\"}, "     \
    "\"modulation\": [{\"source\": \"lfo2\", \"target\": \"tone.level_percent\", \"amount\": "     \
    "100}]"

static Host *open_pulsing(const char *members) {
    char json[512];
    snprintf(json, sizeof json, "{%s}", members);
    Host *host = host_open((HostSettings){0});
    load_file(host, scratch_write("pulse.json", json).text);
    return host;
}

// Runs up to the next beat, which is `frames` away, and gives how late the sound sets in there.
static double lateness_ms(Host *host, size_t frames) {
    const Span span = host_run(host, frames + BEAT_FRAMES / 4);
    const Span around = span_last(span, 0.225);
    return 1000 * (span_onset_s(around, 0.01) - 0.1);
}

static void play_late(Host *host) {
    host_position(host, now(host), 7, true);
    host_midi(host, now(host) + LATE_FRAMES, (const uint8_t[]){0x90, 81, 100}, 3);
}

static void a_late_chord_falls_into_step_and_follows_a_jump(void **state) {
    (void)state;
    const char *const pulses[] = {ARPEGGIO_PULSE, SEQUENCE_PULSE, LFO_PULSE};
    for (size_t index = 0; index < COUNT_OF(pulses); index++) {
        Host *host = open_pulsing(pulses[index]);
        play_late(host);
        assert_between(lateness_ms(host, 2 * BEAT_FRAMES), 0, 5);
        host_position(host, now(host), 1.6, true);
        assert_between(lateness_ms(host, 14 * BEAT_FRAMES / 10), 0, 5);
        host_close(host);
    }
}

static void a_sequence_with_a_beginning_starts_with_its_note_but_steps_on_the_beat(void **state) {
    (void)state;
    Host *host = open_pulsing(
        "\"level_sequence\": {\"sync\": \"1/4\", \"loop\": false, \"steps\": [0, 100]}");
    play_late(host);
    assert_between(lateness_ms(host, BEAT_FRAMES), 0, 5);
    host_close(host);
}

static void nothing_locks_while_the_host_stands_or_the_switch_is_off(void **state) {
    (void)state;
    for (int is_switched_off = 0; is_switched_off < 2; is_switched_off++) {
        Host *host = open_pulsing(ARPEGGIO_PULSE);
        host_set(host, now(host), "bar_lock", (float)!is_switched_off);
        host_run(host, 1);
        host = reopen(host);
        host_position(host, now(host), 7, is_switched_off);
        host_midi(host, now(host) + LATE_FRAMES, (const uint8_t[]){0x90, 81, 100}, 3);
        assert_between(lateness_ms(host, 2 * BEAT_FRAMES), 60, 65);
        host_close(host);
    }
}

static void a_new_instance_locks_but_state_from_before_the_switch_does_not(void **state) {
    (void)state;
    Host *host = host_open((HostSettings){0});
    host_get(host, now(host), "bar_lock");
    host_run(host, 1);
    assert_near(host_shown(host, "bar_lock"), 1, 0);
    host_restore(host, "<urn:test:state> a <http://lv2plug.in/ns/ext/presets#Preset> ;"
                       "<http://lv2plug.in/ns/lv2core#appliesTo> <" PLUGIN_URI "> ;"
                       "<http://lv2plug.in/ns/ext/state#state> [ <" PLUGIN_URI "#preset> "
                       "\"\"\"{" SEQUENCE_PULSE "}\"\"\" ] .");
    play_late(host);
    assert_between(lateness_ms(host, 2 * BEAT_FRAMES), 60, 65);
    host_close(host);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_late_chord_falls_into_step_and_follows_a_jump),
        cmocka_unit_test(a_sequence_with_a_beginning_starts_with_its_note_but_steps_on_the_beat),
        cmocka_unit_test(nothing_locks_while_the_host_stands_or_the_switch_is_off),
        cmocka_unit_test(a_new_instance_locks_but_state_from_before_the_switch_does_not),
    };
    return cmocka_run_group_tests(tests, host_load_bundle, host_unload_bundle);
}
