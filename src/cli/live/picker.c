#include "cli/live/picker.h"

#include "cli/live/terminal.h"

#include <string.h>

// Returns how many parameters match, and names the chosen one if there are any.
static size_t find_matches(const Picker *picker, const Rig *rig, DisplayLine *chosen) {
    const Preset *preset = rig_status(rig)->preset;
    size_t match_count = 0;
    for (size_t number = 0; preset != NULL && number < parameter_count(preset->sound.chip);
         number++) {
        const Parameter *parameter = parameter_at(preset->sound.chip, number);
        DisplayLine name = {""};
        display_append(&name, "%s", parameter_name(parameter).text);
        if (strcasestr(name.text, picker->typed) != NULL && match_count++ <= picker->choice) {
            *chosen = name;
        }
    }
    return match_count;
}

void picker_press(Picker *picker, Rig *rig, int key) {
    DisplayLine name;
    const size_t match_count = find_matches(picker, rig, &name);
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
        rig_forget(rig, name.text);
    } else if (key == KEY_ENTER) {
        rig_learn(rig, name.text);
        picker->is_open = false;
    }
}

void picker_describe(const Picker *picker, const Rig *rig, DisplayLine *line) {
    DisplayLine name;
    display_append(line, "learn> %s_  ", picker->typed);
    if (find_matches(picker, rig, &name) == 0) {
        display_append(line, "no such parameter  Esc cancels");
        return;
    }
    const int controller = rig_learned_controller(rig, name.text);
    if (controller == RIG_NO_CONTROLLER) {
        display_append(line, "%s  type, Up/Down, Enter or Esc", name.text);
    } else {
        display_append(line, "%s on CC %d  Delete forgets, Enter or Esc", name.text, controller);
    }
}
