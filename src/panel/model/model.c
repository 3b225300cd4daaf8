#include "panel/model/model.h"

#include "panel/model/editing.h"
#include "panel/model/saving.h"
#include "panel/model/scenes.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TYPED_VELOCITY = 100 };

void model_announce(PanelModel *model, unsigned topics) {
    if (model->on_change != NULL) {
        model->on_change(model->context, topics);
    }
}

void model_tell(PanelModel *model, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(model->notice, sizeof model->notice, format, arguments);
    va_end(arguments);
    model_announce(model, TOPIC_NOTICE);
}

static void warn_text(PanelModel *model, const char *text) {
    const size_t length = strlen(model->warning);
    if (strstr(model->warning, text) == NULL) {
        snprintf(model->warning + length, sizeof model->warning - length, "%s%s",
                 length > 0 ? "\n" : "", text);
    }
    model_announce(model, TOPIC_WARNING);
}

bool model_warn(PanelModel *model, const Error *error) {
    warn_text(model, error->message);
    return false;
}

void model_remember(PanelModel *model) {
    Error error;
    if (!preferences_save(&model->preferences, &error)) {
        model_warn(model, &error);
    }
    model_announce(model, TOPIC_PREFERENCES);
}

// More files may be broken than the window has room for.
static void warn_at_start(void *model, const Error *error) {
    fprintf(stderr, "pwlsynth-panel: %s\n", error->message);
    model_warn(model, error);
}

static void play_typed_key(void *model, int key, bool is_down) {
    model_play_key(model, key, is_down ? TYPED_VELOCITY : 0);
}

static void free_preset(void *preset) {
    preset_free(preset);
}

static const Preset *first_preset(PanelModel *model) {
    Error ignored;
    const Preset *preset =
        preset_index_find(model->preset_index, model->preferences.preset, &ignored);
    if (preset == NULL) {
        preset = preset_index_find(model->preset_index, "init", &ignored);
    }
    return preset != NULL ? preset : preset_index_at(model->preset_index, 0);
}

PanelModel *model_open(const char *preferences_path, const RigOptions *options, Error *error) {
    PanelModel *model = calloc(1, sizeof *model);
    if (model == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    model->typing =
        (Typing){.play = play_typed_key, .context = model, .octave = TYPING_DEFAULT_OCTAVE};
    model->history.free_state = free_preset;
    model->set.history.free_state = free;
    if (!preferences_load(&model->preferences, preferences_path, error)) {
        error_prefix(error, "favourites are not kept until this file is mended or removed: ");
        warn_at_start(model, error);
    }
    model->preset_index = preset_index_create(error);
    if (model->preset_index != NULL) {
        preset_index_add_user_presets(model->preset_index, warn_at_start, model);
        model->rig = rig_open(model->preset_index, options, error);
    }
    if (model->rig != NULL) {
        rig_set_volume(model->rig, model->preferences.volume_db);
        model_choose_preset(model, first_preset(model), false);
        if (model->preset != NULL) {
            return model;
        }
        error_set(error, "out of memory");
    }
    model_close(model);
    return NULL;
}

void model_close(PanelModel *model) {
    if (model->rig != NULL) {
        rig_close(model->rig);
    }
    history_restart(&model->history, NULL);
    history_restart(&model->set.history, NULL);
    preset_free(model->unedited);
    preset_index_free(model->preset_index);
    free(model);
}

bool model_has_unsaved_preset(const PanelModel *model) {
    return history_is_unsaved(&model->history) || model->has_broken_patch;
}

static void take_event(PanelModel *model, const RigEvent *event) {
    switch (event->kind) {
    case RIG_NOTICE:
        model_tell(model, "%s", event->text);
        break;
    case RIG_WARNING:
        warn_text(model, event->text);
        break;
    case RIG_DEVICES_CHANGED:
        model_announce(model, TOPIC_DEVICES);
        break;
    case RIG_LIBRARY_CHANGED:
        // A new file may have taken the place of the factory preset that is shown.
        if (!model_has_unsaved_preset(model) &&
            preset_index_path(model->preset_index, model->preset) == NULL) {
            model_show_preset(model, saving_namesake(model, model->preset->name));
        }
        model_announce(model, TOPIC_PRESET_LIST);
        break;
    case RIG_PRESET_RELOADED:
        editing_note_reload(model, event->preset);
        break;
    case RIG_SET_RELOADED:
        scenes_note_reload(model);
        break;
    case RIG_VALUE_CHANGED:
        editing_note_controller(model, event->preset, event->parameter);
        break;
    case RIG_LEARNED:
        model_announce(model, TOPIC_VALUES);
        break;
    case RIG_PLAYBACK_ENDED:
        model->plays_file = false;
        break;
    }
}

// The controls go with a keyboard's program change, unless that would lose edits.
static void follow_program(PanelModel *model, const Preset *preset) {
    if (!model_has_unsaved_preset(model)) {
        model_show_preset(model, preset);
    } else if (preset != model->preset) {
        model_tell(model, "MIDI has picked %s. The controls stay with your edits of %s.",
                   preset->name, model->preset->name);
    }
}

static void follow_keyboards(PanelModel *model) {
    const RigStatus *status = rig_status(model->rig);
    const bool follows = status->message_count != model->message_count && !model->plays_file &&
                         rig_set(model->rig) == NULL;
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        const Preset *preset = status->engine.presets[channel];
        const Preset *before = model->channel_presets[channel];
        if (follows && preset != NULL && before != NULL && preset != before) {
            follow_program(model, preset);
        }
        model->channel_presets[channel] = preset;
    }
    model->message_count = status->message_count;
}

void model_poll(PanelModel *model) {
    rig_poll(model->rig);
    RigEvent event;
    while (rig_next_event(model->rig, &event)) {
        take_event(model, &event);
    }
    follow_keyboards(model);
    scenes_follow_rig(model);
}

void model_show_drum(PanelModel *model, int drum) {
    const int count = (int)model->preset->drum_count;
    model->drum = count == 0 ? RIG_NO_DRUM : (drum >= 0 && drum < count ? drum : 0);
    rig_focus(model->rig, model->preset, model->drum);
    history_end_gesture(&model->history);
    model_announce(model, TOPIC_PRESET | TOPIC_VALUES);
}

void model_show_preset(PanelModel *model, const Preset *preset) {
    if (preset != model->preset && editing_begin(model, preset)) {
        model_show_drum(model, 0);
    }
}

void model_choose_preset(PanelModel *model, const Preset *preset, bool with_phrase) {
    model_show_preset(model, preset);
    snprintf(model->preferences.preset, PRESET_NAME_SIZE, "%s", preset->name);
    Error error;
    if (!with_phrase || model->plays_file) {
        if (!model->plays_file) {
            rig_stop_playback(model->rig);
        }
        rig_select_preset(model->rig, preset);
    } else if (!rig_play_phrase(model->rig, preset, &error)) {
        model_warn(model, &error);
    }
    model_announce(model, TOPIC_SET);
}

void model_play_key(PanelModel *model, int key, int velocity) {
    // A player who starts has heard enough of the phrase.
    if (velocity > 0 && rig_status(model->rig)->playing && !model->plays_file) {
        rig_stop_playback(model->rig);
    }
    const MidiMessage message = midi_channel_message(velocity > 0 ? MIDI_NOTE_ON : MIDI_NOTE_OFF,
                                                     MODEL_CHANNEL, key, velocity);
    rig_send(model->rig, &message);
}

void model_panic(PanelModel *model) {
    rig_panic(model->rig);
    model->plays_file = false;
}

void model_play_file(PanelModel *model, const char *path) {
    Error error;
    if (!rig_play_file(model->rig, path, &error)) {
        model_warn(model, &error);
        return;
    }
    model->plays_file = true;
    snprintf(model->file_name, sizeof model->file_name, "%s", basename(path));
}

void model_stop_file(PanelModel *model) {
    rig_stop_playback(model->rig);
    model->plays_file = false;
}

void model_toggle_recording(PanelModel *model) {
    Error error;
    if (rig_status(model->rig)->recording) {
        rig_stop_recording(model->rig);
    } else if (!rig_start_recording(model->rig, NULL, &error)) {
        model_warn(model, &error);
    }
}
