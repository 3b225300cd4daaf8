// Whatever has been sent, all notes end once every key and pedal has been let go.
#include "base/numbers.h"
#include "support/take.h"
#include "support/test.h"

enum { PLAYING_SOURCES = 2, LOWEST_KEY = 60, KEY_COUNT = 3 };

// The masters of both MPE zones, and a member of each.
static const int channels[] = {0, 1, 14, 15};

static void send(Take *take, int source, MidiType type, int channel, int first, int second) {
    const MidiMessage message = midi_channel_message(type, channel, first, second);
    engine_send(take->engine, FROM_KEYBOARD + source, &message);
}

static void send_anything(Take *take, uint32_t *seed) {
    static const int controllers[] = {64, 64, 66, 66, 66, 120, 121, 121, 123, 126, 127};
    const int source = (int)(random_next(seed) % PLAYING_SOURCES);
    const int channel = channels[random_next(seed) % COUNT_OF(channels)];
    const int value = random_next(seed) % 3 == 0 ? 0 : 127;
    const uint32_t kind = random_next(seed) % 10;
    if (kind < 4) {
        send(take, source, MIDI_NOTE_ON, channel, LOWEST_KEY + (int)(random_next(seed) % KEY_COUNT),
             value);
    } else if (kind < 9) {
        send(take, source, MIDI_CONTROL_CHANGE, channel,
             controllers[random_next(seed) % COUNT_OF(controllers)], value);
    } else {
        send(take, source, MIDI_CONTROL_CHANGE, channel, MIDI_CC_RPN, 0);
        send(take, source, MIDI_CONTROL_CHANGE, channel, MIDI_CC_RPN_FINE, 6);
        send(take, source, MIDI_CONTROL_CHANGE, channel, MIDI_CC_DATA,
             (int)(random_next(seed) % 4) * 5);
    }
}

static void let_go(Take *take, int source, int channel) {
    for (int key = LOWEST_KEY; key < LOWEST_KEY + KEY_COUNT; key++) {
        send(take, source, MIDI_NOTE_OFF, channel, key, 0);
    }
    send(take, source, MIDI_CONTROL_CHANGE, channel, MIDI_CC_SUSTAIN, 0);
    send(take, source, MIDI_CONTROL_CHANGE, channel, MIDI_CC_SOSTENUTO, 0);
}

static void random_keys_pedals_modes_and_zones_leave_nothing_on(void **state) {
    (void)state;
    Take *take = take_open((TakeSettings){.preset = "init", .rate_hz = 8000});
    uint32_t seed = 11;
    for (int round = 0; round < 1500; round++) {
        take->tape.frame_count = 0;
        for (int step = 0; step < 16; step++) {
            send_anything(take, &seed);
            take_run(take, random_next(&seed) % 2 * 0.0005);
        }
        for (size_t index = 0; index < PLAYING_SOURCES * COUNT_OF(channels); index++) {
            let_go(take, (int)(index % PLAYING_SOURCES), channels[index / PLAYING_SOURCES]);
        }
        for (int wait = 0; take_status(take).voice_count > 0; wait++) {
            if (wait == 50) {
                fail_msg("a note is stuck after round %d", round);
            }
            take_run(take, 0.01);
        }
    }
    assert_true(take_status(take).note_count > 4000);
    take_close(take);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_keys_pedals_modes_and_zones_leave_nothing_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
