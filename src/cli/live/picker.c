#include "cli/live/picker.h"

#include "base/text.h"
#include "cli/live/terminal.h"

#include <string.h>

// Returns how many parameters match, and names the chosen one if there are any.
static size_t find_matches(const Picker *picker, const Instrument *instrument,
                           DisplayLine *chosen) {
    const Preset *preset = instrument_lead_preset(instrument);
    size_t match_count = 0;
    for (size_t number = 0; preset != NULL && number < parameter_count(preset->sound.chip);
         number++) {
        const Parameter *parameter = parameter_at(preset->sound.chip, number);
        DisplayLine name = {""};
        display_append(&name, "%s", parameter_name(parameter).text);
        if (text_contains(name.text, picker->typed) && match_count++ <= picker->choice) {
            *chosen = name;
        }
    }
    return match_count;
}

void picker_press(Picker *picker, Instrument *instrument, int key) {
    DisplayLine name;
    const size_t match_count = find_matches(picker, instrument, &name);
    const size_t length = strlen(picker->typed);
    if (key == KEY_ESCAPE) {
        picker->is_open = false;
    } else if (key == KEY_BACKSPACE && length > 0) {
        picker->typed[length - 1] = '\0';
        picker->choice = 0;
    } else if (key > ' ' && key < KEY_BACKSPACE && length + 1 < sizeof picker->typed) {
        picker->typed[length] = (char)key;
        picker->choice = 0;
    } else if (match_count == 0) {
        return;
    } else if (key == KEY_DOWN || key == '\t') {
        picker->choice = (picker->choice + 1) % match_count;
    } else if (key == KEY_UP) {
        picker->choice = (picker->choice + match_count - 1) % match_count;
    } else if (key == KEY_DELETE) {
        instrument_forget(instrument, name.text);
    } else if (key == KEY_ENTER) {
        instrument_learn(instrument, name.text);
        picker->is_open = false;
    }
}

void picker_describe(const Picker *picker, const Instrument *instrument, DisplayLine *line) {
    DisplayLine name;
    display_append(line, "learn> %s_  ", picker->typed);
    if (find_matches(picker, instrument, &name) == 0) {
        display_append(line, "no such parameter  Esc cancels");
        return;
    }
    const int controller = learned_controller(&instrument_state(instrument)->learned, name.text);
    if (controller == KNOB_NONE) {
        display_append(line, "%s  type, Up/Down, Enter or Esc", name.text);
    } else {
        display_append(line, "%s on CC %d  Delete forgets, Enter or Esc", name.text, controller);
    }
}
