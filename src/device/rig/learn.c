// MIDI learn. The audio thread passes the controllers concerned here, where they edit the preset.
#include "device/rig/state.h"

#include <string.h>

bool rig_is_plain_controller(int controller) {
    return controller != MIDI_CC_BANK && controller != MIDI_CC_BANK_FINE &&
           controller != MIDI_CC_DATA && controller != MIDI_CC_DATA_FINE &&
           controller != MIDI_CC_SUSTAIN && controller != MIDI_CC_SOSTENUTO &&
           controller != MIDI_CC_SOFT && controller != MIDI_CC_GLIDE_FROM &&
           (controller < MIDI_CC_DATA_INCREMENT || controller > MIDI_CC_RPN);
}

void rig_capture_controllers(Rig *rig) {
    for (int controller = 0; controller < SETTINGS_CONTROLLER_COUNT; controller++) {
        rig->performer.captured[controller] =
            rig_is_plain_controller(controller) &&
            (rig_learning(rig) != NULL || rig->settings.learned[controller][0] != '\0');
    }
}

void rig_check_learned(Rig *rig) {
    for (int controller = 0; controller < SETTINGS_CONTROLLER_COUNT; controller++) {
        const char *name = rig->settings.learned[controller];
        bool is_known = name[0] == '\0';
        for (ChipKind chip = 0; !is_known && chip < CHIP_KIND_COUNT; chip++) {
            is_known = parameter_find(chip, name, &(size_t){0});
        }
        if (!is_known) {
            rig_say(rig, RIG_WARNING,
                    "settings.json: controller %d sets \"%s\", which no chip has; learn it again",
                    controller, name);
        }
    }
}

void rig_learn(Rig *rig, const char *parameter_name) {
    snprintf(rig->learning.waiting, sizeof rig->learning.waiting, "%s",
             parameter_name == NULL ? "" : parameter_name);
    rig_capture_controllers(rig);
}

const char *rig_learning(const Rig *rig) {
    return rig->learning.waiting[0] == '\0' ? NULL : rig->learning.waiting;
}

int rig_learned_controller(const Rig *rig, const char *parameter_name) {
    for (int controller = 0; controller < SETTINGS_CONTROLLER_COUNT; controller++) {
        const char *learned = rig->settings.learned[controller];
        if (learned[0] != '\0' && strcasecmp(learned, parameter_name) == 0) {
            return controller;
        }
    }
    return RIG_NO_CONTROLLER;
}

static bool untie(Rig *rig, const char *parameter_name) {
    bool was_tied = false;
    for (int controller; (controller = rig_learned_controller(rig, parameter_name)) >= 0;) {
        rig->settings.learned[controller][0] = '\0';
        was_tied = true;
    }
    return was_tied;
}

void rig_forget(Rig *rig, const char *parameter_name) {
    if (untie(rig, parameter_name)) {
        rig_capture_controllers(rig);
        rig_remember(rig);
    }
}

void rig_focus(Rig *rig, const Preset *preset, int drum) {
    rig->learning.focus = preset;
    rig->learning.focus_drum = drum;
}

static void tie(Rig *rig, int controller) {
    char *name = rig->settings.learned[controller];
    untie(rig, rig->learning.waiting);
    memcpy(name, rig->learning.waiting, SETTINGS_PARAMETER_NAME_SIZE);
    rig->learning.takeovers[controller] = (Takeover){0};
    rig_learn(rig, NULL);
    rig_remember(rig);
    rig_say(rig, RIG_NOTICE, "controller %d now sets %s", controller, name);
    rig_say(rig, RIG_LEARNED, "%s", name);
}

static void turn(Rig *rig, ControllerMove move) {
    const Learning *learning = &rig->learning;
    const Preset *preset = learning->focus != NULL ? learning->focus : rig->status.preset;
    if (preset == NULL) {
        return;
    }
    const bool has_drum = learning->focus != NULL && learning->focus_drum >= 0 &&
                          (size_t)learning->focus_drum < preset->drum_count;
    RigEvent event = {.kind = RIG_VALUE_CHANGED,
                      .preset = preset,
                      .drum = has_drum ? learning->focus_drum : RIG_NO_DRUM};
    const Sound *sound = has_drum ? &preset->drums[event.drum].sound : &preset->sound;
    if (!parameter_find(sound->chip, rig->settings.learned[move.controller], &event.parameter)) {
        return;
    }
    Takeover *takeover = &rig->learning.takeovers[move.controller];
    const Parameter *parameter = parameter_at(sound->chip, event.parameter);
    const float present = sound->values[event.parameter];
    Error error;
    if (takeover_move(takeover, (float)move.value / 127, parameter, present) &&
        takeover->value != present &&
        rig_edit_value(rig, preset, event.drum, event.parameter, takeover->value, &error)) {
        rig_tell(rig, &event);
    }
}

void rig_follow_controllers(Rig *rig) {
    // No more than were waiting, or a flood could keep the front end here.
    Ring *moves = &rig->performer.moves;
    for (size_t left = ring_count(moves); left > 0; left--) {
        ControllerMove move;
        ring_read(moves, &move, 1);
        if (rig_learning(rig) != NULL) {
            tie(rig, move.controller);
        }
        turn(rig, move);
    }
}
