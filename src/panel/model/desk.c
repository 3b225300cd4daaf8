#include "panel/model/desk.h"

#include "panel/model/editing.h"
#include "panel/model/saving.h"
#include "panel/model/scenes.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TYPED_VELOCITY = 100 };

void desk_announce(Desk *desk, unsigned topics) {
    if (desk->on_change != NULL) {
        desk->on_change(desk->context, topics);
    }
}

void desk_tell(Desk *desk, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(desk->notice, sizeof desk->notice, format, arguments);
    va_end(arguments);
    desk_announce(desk, TOPIC_NOTICE);
}

static void warn_text(Desk *desk, const char *text) {
    const size_t length = strlen(desk->warning);
    if (strstr(desk->warning, text) == NULL) {
        snprintf(desk->warning + length, sizeof desk->warning - length, "%s%s",
                 length > 0 ? "\n" : "", text);
    }
    desk_announce(desk, TOPIC_WARNING);
}

bool desk_warn(Desk *desk, const Problem *problem) {
    warn_text(desk, problem->message);
    return false;
}

void desk_remember(Desk *desk) {
    Problem problem;
    if (!preferences_save(&desk->preferences, &problem)) {
        desk_warn(desk, &problem);
    }
    desk_announce(desk, TOPIC_PREFERENCES);
}

// More files may be broken than the window has room for.
static void warn_at_start(void *desk, const Problem *problem) {
    fprintf(stderr, "pwlsynth-panel: %s\n", problem->message);
    desk_warn(desk, problem);
}

static void play_typed_key(void *desk, int key, bool is_down) {
    desk_play_key(desk, key, is_down ? TYPED_VELOCITY : 0);
}

static void free_preset(void *preset) {
    preset_free(preset);
}

static const Preset *first_preset(Desk *desk) {
    Problem ignored;
    const Preset *preset = library_find(desk->library, desk->preferences.preset, &ignored);
    if (preset == NULL) {
        preset = library_find(desk->library, "init", &ignored);
    }
    return preset != NULL ? preset : library_at(desk->library, 0);
}

Desk *desk_open(const char *preferences_path, const RigOptions *options, Problem *problem) {
    Desk *desk = calloc(1, sizeof *desk);
    if (desk == NULL) {
        problem_set(problem, "out of memory");
        return NULL;
    }
    desk->typing =
        (Typing){.play = play_typed_key, .context = desk, .octave = TYPING_DEFAULT_OCTAVE};
    desk->history.free_state = free_preset;
    desk->set.history.free_state = free;
    if (!preferences_load(&desk->preferences, preferences_path, problem)) {
        problem_prefix(problem, "favourites are not kept until this file is mended or removed: ");
        warn_at_start(desk, problem);
    }
    desk->library = library_create(problem);
    if (desk->library != NULL) {
        library_add_user_presets(desk->library, warn_at_start, desk);
        desk->rig = rig_open(desk->library, options, problem);
    }
    if (desk->rig != NULL) {
        rig_set_volume(desk->rig, desk->preferences.volume_db);
        desk_choose_preset(desk, first_preset(desk), false);
        if (desk->preset != NULL) {
            return desk;
        }
        problem_set(problem, "out of memory");
    }
    desk_close(desk);
    return NULL;
}

void desk_close(Desk *desk) {
    if (desk->rig != NULL) {
        rig_close(desk->rig);
    }
    history_restart(&desk->history, NULL);
    history_restart(&desk->set.history, NULL);
    preset_free(desk->unedited);
    library_free(desk->library);
    free(desk);
}

bool desk_has_unsaved_preset(const Desk *desk) {
    return history_is_unsaved(&desk->history) || desk->has_broken_patch;
}

static void take_event(Desk *desk, const RigEvent *event) {
    switch (event->kind) {
    case RIG_NOTICE:
        desk_tell(desk, "%s", event->text);
        break;
    case RIG_WARNING:
        warn_text(desk, event->text);
        break;
    case RIG_DEVICES_CHANGED:
        desk_announce(desk, TOPIC_DEVICES);
        break;
    case RIG_LIBRARY_CHANGED:
        // A new file may have taken the place of the factory preset that is shown.
        if (!desk_has_unsaved_preset(desk) && library_path(desk->library, desk->preset) == NULL) {
            desk_show_preset(desk, saving_namesake(desk, desk->preset->name));
        }
        desk_announce(desk, TOPIC_LIBRARY);
        break;
    case RIG_PRESET_RELOADED:
        editing_note_reload(desk, event->preset);
        break;
    case RIG_SET_RELOADED:
        scenes_note_reload(desk);
        break;
    case RIG_VALUE_CHANGED:
        editing_note_controller(desk, event->preset, event->parameter);
        break;
    case RIG_LEARNED:
        desk_announce(desk, TOPIC_VALUES);
        break;
    case RIG_PLAYBACK_ENDED:
        desk->plays_file = false;
        break;
    }
}

// The controls go with a keyboard's program change, unless that would lose edits.
static void follow_program(Desk *desk, const Preset *preset) {
    if (!desk_has_unsaved_preset(desk)) {
        desk_show_preset(desk, preset);
    } else if (preset != desk->preset) {
        desk_tell(desk, "MIDI has picked %s. The controls stay with your edits of %s.",
                  preset->name, desk->preset->name);
    }
}

static void follow_keyboards(Desk *desk) {
    const RigStatus *status = rig_status(desk->rig);
    const bool follows = status->message_count != desk->message_count && !desk->plays_file &&
                         rig_set(desk->rig) == NULL;
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        const Preset *preset = status->engine.presets[channel];
        const Preset *before = desk->channel_presets[channel];
        if (follows && preset != NULL && before != NULL && preset != before) {
            follow_program(desk, preset);
        }
        desk->channel_presets[channel] = preset;
    }
    desk->message_count = status->message_count;
}

void desk_poll(Desk *desk) {
    rig_poll(desk->rig);
    RigEvent event;
    while (rig_next_event(desk->rig, &event)) {
        take_event(desk, &event);
    }
    follow_keyboards(desk);
    scenes_follow_rig(desk);
}

void desk_show_drum(Desk *desk, int drum) {
    const int count = (int)desk->preset->drum_count;
    desk->drum = count == 0 ? RIG_NO_DRUM : (drum >= 0 && drum < count ? drum : 0);
    rig_focus(desk->rig, desk->preset, desk->drum);
    history_end_gesture(&desk->history);
    desk_announce(desk, TOPIC_PRESET | TOPIC_VALUES);
}

void desk_show_preset(Desk *desk, const Preset *preset) {
    if (preset != desk->preset && editing_begin(desk, preset)) {
        desk_show_drum(desk, 0);
    }
}

void desk_choose_preset(Desk *desk, const Preset *preset, bool with_phrase) {
    desk_show_preset(desk, preset);
    snprintf(desk->preferences.preset, PRESET_NAME_SIZE, "%s", preset->name);
    Problem problem;
    if (!with_phrase || desk->plays_file) {
        if (!desk->plays_file) {
            rig_stop_playback(desk->rig);
        }
        rig_select_preset(desk->rig, preset);
    } else if (!rig_play_phrase(desk->rig, preset, &problem)) {
        desk_warn(desk, &problem);
    }
    desk_announce(desk, TOPIC_SET);
}

void desk_play_key(Desk *desk, int key, int velocity) {
    // A player who starts has heard enough of the phrase.
    if (velocity > 0 && rig_status(desk->rig)->playing && !desk->plays_file) {
        rig_stop_playback(desk->rig);
    }
    const MidiMessage message = midi_channel_message(velocity > 0 ? MIDI_NOTE_ON : MIDI_NOTE_OFF,
                                                     DESK_CHANNEL, key, velocity);
    rig_send(desk->rig, &message);
}

void desk_panic(Desk *desk) {
    rig_panic(desk->rig);
    desk->plays_file = false;
}

void desk_play_file(Desk *desk, const char *path) {
    Problem problem;
    if (!rig_play_file(desk->rig, path, &problem)) {
        desk_warn(desk, &problem);
        return;
    }
    desk->plays_file = true;
    snprintf(desk->file_name, sizeof desk->file_name, "%s", basename(path));
}

void desk_stop_file(Desk *desk) {
    rig_stop_playback(desk->rig);
    desk->plays_file = false;
}

void desk_toggle_recording(Desk *desk) {
    Problem problem;
    if (rig_status(desk->rig)->recording) {
        rig_stop_recording(desk->rig);
    } else if (!rig_start_recording(desk->rig, NULL, &problem)) {
        desk_warn(desk, &problem);
    }
}
