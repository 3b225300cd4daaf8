// Whatever is chosen, edited, learned or played back in between, letting go ends every note.
#include "base/numbers.h"
#include "support/instrument_take.h"
#include "support/test.h"

enum { PRESET_COUNT = 6, SCENE_COUNT = 3, PART_COUNT = 3, ROUND_COUNT = 400, STEP_COUNT = 24 };
enum { KEYBOARD_COUNT = 2, LOWEST_KEY = 38, KEY_COUNT = 3, KNOB = 20 };

static const int channels[] = {0, 1, MIDI_DRUM_CHANNEL, 15};

typedef struct {
    InstrumentTake *take;
    uint32_t seed;
    PresetId presets[PRESET_COUNT];
    Set set;
} Player;

static int below(Player *player, size_t count) {
    return (int)((random_next(&player->seed) >> 8) % count);
}

static const Preset *any_preset(Player *player) {
    return preset_index_by_id(player->take->preset_index,
                              player->presets[below(player, PRESET_COUNT)]);
}

static void send(Player *player, int keyboard, MidiType type, int channel, int first, int second) {
    instrument_post(player->take->instrument,
                    (Event){EVENT_MIDI, .source = FROM_KEYBOARD + keyboard,
                            .message = midi_channel_message(type, channel, first, second)});
}

static void play_anything(Player *player) {
    static const int controllers[] = {64, 64, 66, 66, KNOB, KNOB, KNOB, 121, 123, 126, 127};
    const int keyboard = below(player, KEYBOARD_COUNT);
    const int channel = channels[below(player, COUNT_OF(channels))];
    const int value = below(player, 3) == 0 ? 0 : 127;
    if (below(player, 2) == 0) {
        send(player, keyboard, MIDI_NOTE_ON, channel, LOWEST_KEY + below(player, KEY_COUNT), value);
    } else {
        send(player, keyboard, MIDI_CONTROL_CHANGE, channel,
             controllers[below(player, COUNT_OF(controllers))], value);
    }
}

static void change_draft(Player *player) {
    Scene *scene = &player->set.scenes[below(player, SCENE_COUNT)];
    PartSettings *part = &scene->parts[below(player, PART_COUNT)];
    *part = part_of_preset(any_preset(player));
    part->level_db = (float)-below(player, 2);
    part->channel = below(player, 3) - 1;
    scene->part_count = 1 + (size_t)below(player, PART_COUNT);
    player->set.scene_count = 1 + (size_t)below(player, SCENE_COUNT);
}

static void edit_preset(Player *player) {
    static const size_t parameters[] = {PLAY_MODE, ARPEGGIO_PATTERN, ARPEGGIO_CHIP_CHORD,
                                        ARPEGGIO_LATCH};
    Preset *edited = preset_copy(any_preset(player));
    edited->sound.values[parameters[below(player, COUNT_OF(parameters))]] = (float)below(player, 2);
    Error error;
    assert_true(instrument_edit_preset(player->take->instrument, edited, &error));
    // The draft owns nothing, so it must not be left with the old version.
    player->set.scene_count = SCENE_COUNT;
    for (Scene *scene = player->set.scenes; scene < player->set.scenes + SCENE_COUNT; scene++) {
        for (size_t index = 0; index < PART_COUNT; index++) {
            scene->parts[index].preset = any_preset(player);
        }
    }
    shared_release(edited);
}

// Knobs can reach values that no preset may hold, such as a sampled wave without a sample.
static void learn_anything(Player *player) {
    const ChipKind chip = (ChipKind)below(player, CHIP_KIND_COUNT);
    const size_t own_count = parameter_count(chip) - COMMON_PARAMETER_COUNT;
    const size_t number = below(player, 4) == 0
                              ? PLAY_MODE
                              : COMMON_PARAMETER_COUNT + (size_t)below(player, own_count);
    instrument_learn(player->take->instrument, parameter_name(parameter_at(chip, number)).text);
    send(player, 0, MIDI_CONTROL_CHANGE, 0, KNOB, 0);
    send(player, 0, MIDI_CONTROL_CHANGE, 0, KNOB, 127);
}

static void do_anything(Player *player) {
    Instrument *instrument = player->take->instrument;
    const size_t scene = (size_t)below(player, SCENE_COUNT);
    Error error;
    switch (below(player, 24)) {
    case 0:
        instrument_select_preset(instrument, any_preset(player));
        break;
    case 1:
        instrument_load_set(instrument, &player->set, scene);
        break;
    case 2:
    case 3:
        change_draft(player);
        instrument_edit_set(instrument, &player->set, scene);
        break;
    case 4:
        instrument_post(instrument, (Event){EVENT_SCENE, .number = scene});
        break;
    case 5:
        edit_preset(player);
        break;
    case 6:
        learn_anything(player);
        break;
    case 7:
        instrument_post(instrument, (Event){EVENT_MPE, .number = 7 * scene});
        break;
    case 8:
        instrument_take_start_song(player->take, "00 B0 40 7F  00 90 26 64  64 FF 2F 00",
                                   scene == 0 ? NULL : any_preset(player));
        break;
    case 9:
        // Making a renderer is slow, so this is rarer.
        if (below(player, 8) == 0) {
            assert_true(instrument_set_rate(instrument, 8000 + 1000 * (uint32_t)scene, &error));
        }
        break;
    default:
        play_anything(player);
    }
}

// Only leaving a preset or scene ends a latch, so a preset that is not in use is chosen last.
static void let_go(Player *player, const Preset *other) {
    for (size_t index = 0; index < KEYBOARD_COUNT * COUNT_OF(channels); index++) {
        const int keyboard = (int)(index % KEYBOARD_COUNT);
        const int channel = channels[index / KEYBOARD_COUNT];
        for (int key = LOWEST_KEY; key < LOWEST_KEY + KEY_COUNT; key++) {
            send(player, keyboard, MIDI_NOTE_OFF, channel, key, 0);
        }
        send(player, keyboard, MIDI_CONTROL_CHANGE, channel, MIDI_CC_SUSTAIN, 0);
        send(player, keyboard, MIDI_CONTROL_CHANGE, channel, MIDI_CC_SOSTENUTO, 0);
    }
    instrument_post(player->take->instrument, (Event){.kind = EVENT_STOP_PLAYBACK});
    instrument_select_preset(player->take->instrument, other);
}

static void begin(Player *player) {
    static const char *const presets[PRESET_COUNT] = {"init",      "init-mono",  "fmicro-init",
                                                      "tt05-init", "orion-init", "kit-standard"};
    for (size_t index = 0; index < PRESET_COUNT; index++) {
        player->presets[index] = instrument_take_preset(player->take, presets[index])->id;
    }
    Set *set = &player->set;
    *set = (Set){.next = {SET_UNUSED, SET_UNUSED},
                 .previous = {MIDI_CC_SOSTENUTO, SET_UNUSED},
                 .control_channel = 1,
                 .scene_count = SCENE_COUNT};
    for (Scene *scene = set->scenes; scene < set->scenes + SCENE_COUNT; scene++) {
        *scene = (Scene){.key = SET_UNUSED, .part_count = 1};
        for (size_t index = 0; index < PART_COUNT; index++) {
            scene->parts[index] = part_of_preset(any_preset(player));
        }
    }
}

static void letting_go_ends_every_note(void **state) {
    static Player player;
    InstrumentTake *take = *state;
    player = (Player){take, .seed = 5};
    begin(&player);
    const Preset *other = instrument_take_preset(take, "{}");
    for (int round = 0; round < ROUND_COUNT; round++) {
        for (int step = 0; step < STEP_COUNT; step++) {
            do_anything(&player);
            instrument_take_run(take, below(&player, 3) * 0.0005);
        }
        let_go(&player, other);
        int wait = 0;
        do {
            if (++wait == 200) {
                fail_msg("a note is stuck after round %d", round);
            }
            take->tape.frame_count = 0;
            instrument_take_run(take, 0.01);
        } while (!engine_is_silent(instrument_engine(take->instrument)));
    }
    assert_true(instrument_status(take->instrument)->engine.note_count > 2 * ROUND_COUNT);
}

int main(void) {
    const struct CMUnitTest tests[] = {INSTRUMENT_TEST(letting_go_ends_every_note)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
