#include "cli/live.h"

#include "cli/live/picker.h"
#include "cli/live/session.h"
#include "cli/live/terminal.h"
#include "cli/report.h"

#include <sys/stat.h>

typedef struct {
    Session session;
    Picker picker;
    uint64_t turn_count; // of learned controllers, at the last key; a later turn is shown
} Player;

static size_t wrap(size_t index, int step, size_t count) {
    return (index + (step < 0 ? count - 1 : 1)) % count;
}

static bool are_filed_together(const Preset *one, const Preset *other) {
    return one->sound.chip == other->sound.chip && one->category == other->category;
}

static void give_kit_to_pads(Instrument *instrument) {
    const Preset *preset = instrument_state(instrument)->preset;
    if (preset != NULL && preset->drum_count > 0) {
        instrument_select_on_channel(instrument, MIDI_DRUM_CHANNEL, preset);
    }
}

// By one preset, or to the first of the neighbouring category.
static void step_preset(Session *session, int step, bool by_category) {
    const PresetIndex *preset_index = session->setup->preset_index;
    const size_t count = preset_index_count(preset_index);
    size_t start = 0;
    while (start + 1 < count &&
           preset_index_at(preset_index, start) != instrument_lead_preset(session->instrument)) {
        start++;
    }
    size_t index = wrap(start, step, count);
    while (by_category && index != start &&
           (are_filed_together(preset_index_at(preset_index, index),
                               preset_index_at(preset_index, start)) ||
            (index > 0 && are_filed_together(preset_index_at(preset_index, index),
                                             preset_index_at(preset_index, index - 1))))) {
        index = wrap(index, step, count);
    }
    instrument_select_preset(session->instrument, preset_index_at(preset_index, index));
    give_kit_to_pads(session->instrument);
}

static void select_scene(Instrument *instrument, size_t scene) {
    instrument_post(instrument, (Event){EVENT_SCENE, .number = scene});
}

// A set is never left by a slip of the finger: there, every arrow steps through the scenes.
static void press_arrow(Session *session, int key) {
    const int step = key == KEY_UP || key == KEY_LEFT ? -1 : 1;
    const Set *set = instrument_state(session->instrument)->set;
    if (set != NULL) {
        const size_t scene = instrument_state(session->instrument)->scene;
        select_scene(session->instrument, wrap(scene, step, set->scene_count));
    } else {
        step_preset(session, step, key == KEY_LEFT || key == KEY_RIGHT);
    }
}

static void press(Player *player, int key) {
    Instrument *instrument = player->session.instrument;
    player->turn_count = instrument_status(instrument)->turn_count;
    if (player->picker.is_open && key != ' ') {
        picker_press(&player->picker, instrument, key);
    } else if (key >= KEY_UP && key <= KEY_LEFT) {
        press_arrow(&player->session, key);
    } else if (key == 'n' || key == 'p') {
        press_arrow(&player->session, key == 'n' ? KEY_DOWN : KEY_UP);
    } else if (key >= '0' && key <= '9') {
        select_scene(instrument, (size_t)(key == '0' ? 9 : key - '1'));
    } else if (key == 'l') {
        player->picker = (Picker){.is_open = true};
    } else if (key == KEY_ESCAPE) {
        instrument_learn(instrument, NULL);
    } else {
        session_press(&player->session, key);
    }
}

// The value that the last controller turned gives the lead preset. False if it has no such value.
static bool describe_turn(const Instrument *instrument, DisplayLine *line) {
    const InstrumentStatus *status = instrument_status(instrument);
    const char *name = instrument_state(instrument)->learned.names[status->turned_controller].text;
    const Preset *preset = instrument_lead_preset(instrument);
    size_t number = 0;
    if (preset == NULL || !parameter_find(preset->sound.chip, name, &number)) {
        return false;
    }
    const Parameter *parameter = parameter_at(preset->sound.chip, number);
    const float value = parameter_shift(parameter, preset->sound.values[number],
                                        status->shares[status->turned_controller]);
    display_append(line, "%s ", parameter_name(parameter).text);
    if (parameter->kind == PARAMETER_CHOICE) {
        display_append(line, "%s", parameter->choices[(size_t)value]);
    } else {
        display_append(line, "%.4g %s", (double)value, parameter->unit);
    }
    return true;
}

static DisplayLine hint_for(const Player *player) {
    const Session *session = &player->session;
    DisplayLine line = {""};
    if (player->picker.is_open) {
        picker_describe(&player->picker, session->instrument, &line);
    } else if (instrument_learning(session->instrument) != NULL) {
        display_append(&line, "move a controller for %s  Esc cancels",
                       instrument_learning(session->instrument));
    } else if (instrument_status(session->instrument)->turn_count != player->turn_count &&
               describe_turn(session->instrument, &line)) {
        display_append(&line, "  Space panic  q quit");
    } else {
        display_append(&line, "%s  Space panic  r record  l learn  q quit",
                       instrument_state(session->instrument)->set != NULL
                           ? "Arrows or 1-9 scene"
                           : "Up/Down preset  Left/Right group");
    }
    return line;
}

static ExitStatus run(Player *player, const char *path) {
    Session *session = &player->session;
    Error error;
    if (path != NULL &&
        !standalone_play_file(session->standalone, path,
                              instrument_state(session->instrument)->preset, &error)) {
        return report_failure(&error);
    }
    give_kit_to_pads(session->instrument);
    session_print_ready(session);
    // After a panic has stopped the file, the instrument stays there to be played.
    while (session_step(session, hint_for(player).text) && session_finished_count(session) == 0) {
        for (int key; (key = terminal_read_key()) != KEY_NONE;) {
            press(player, key);
        }
    }
    return STATUS_DONE;
}

// A bad file is refused before any device is opened or any take begun. A pipe can be read only
// once, so its turn comes later.
static bool check_file(const char *path, Error *error) {
    struct stat status;
    if (path == NULL || (stat(path, &status) == 0 && S_ISFIFO(status.st_mode))) {
        return true;
    }
    Input input;
    if (!input_open(&input, path, error)) {
        return false;
    }
    const InputKind kind = input.kind;
    input_close(&input);
    return kind == INPUT_MIDI || kind == INPUT_SCRIPT ||
           error_set(error, "%s: this is a %s; play it with --%s", path, input_kind_title(kind),
                     input_kind_title(kind));
}

ExitStatus command_play(const Options *options) {
    const char *path = options->operand_count > 0 ? options->operands[0] : NULL;
    Setup setup;
    Error error;
    if (!check_file(path, &error) || !setup_open(&setup, options, &error)) {
        return report_failure(&error);
    }
    Player player = {0};
    ExitStatus status = STATUS_FAILED;
    if (session_open(&player.session, &setup)) {
        status = session_close(&player.session, run(&player, path));
    }
    setup_close(&setup);
    return status;
}
