#include "panel/model/model.h"

#include "base/path.h"
#include "base/text.h"
#include "formats/json/read.h"
#include "formats/set_json.h"
#include "panel/model/editing.h"
#include "panel/model/scenes.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_START_PRESET "sunrise-keys"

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
    error_print("pwlsynth-panel: %s", error->message);
    model_warn(model, error);
}

static void play_typed_key(void *model, int key, bool is_down) {
    model_play_key(model, key, is_down ? TYPED_VELOCITY : 0);
}

static const Preset *first_preset(PanelModel *model) {
    Error ignored;
    const Preset *preset =
        preset_index_find(model->preset_index, model->preferences.preset, &ignored);
    if (preset == NULL) {
        preset = preset_index_find(model->preset_index, FIRST_START_PRESET, &ignored);
    }
    return preset != NULL ? preset : preset_index_at(model->preset_index, 0);
}

PanelModel *model_open(const char *preferences_path, const StandaloneOptions *options,
                       Error *error) {
    PanelModel *model = calloc(1, sizeof *model);
    if (model == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    model->typing =
        (Typing){.play = play_typed_key, .context = model, .octave = TYPING_DEFAULT_OCTAVE};
    if (!preferences_load(&model->preferences, preferences_path, error)) {
        error_prefix(error, "favourites are not kept until this file is fixed or removed: ");
        warn_at_start(model, error);
    }
    model->preset_index = preset_index_create(error);
    if (model->preset_index != NULL) {
        preset_index_add_user_presets(model->preset_index, warn_at_start, model);
        InstrumentState state = instrument_state_default();
        state.volume_db = model->preferences.volume_db;
        model->standalone = standalone_open(model->preset_index, options, &state, error);
    }
    if (model->standalone != NULL) {
        model->instrument = standalone_instrument(model->standalone);
        model_choose_preset(model, first_preset(model), false);
        return model;
    }
    model_close(model);
    return NULL;
}

void model_close(PanelModel *model) {
    standalone_close(model->standalone);
    history_restart(&model->history, NULL);
    history_restart(&model->set.history, NULL);
    shared_release(model->unedited);
    preset_index_free(model->preset_index);
    free(model);
}

bool model_has_unsaved_preset(const PanelModel *model) {
    return history_is_unsaved(&model->history) || model->has_broken_patch;
}

bool model_shows(const PanelModel *model, const Preset *preset) {
    return preset != NULL && model->preset != NULL && preset->id == model->preset->id;
}

int model_learned_controller(const PanelModel *model, const Parameter *parameter) {
    return learned_controller(&instrument_state(model->instrument)->learned,
                              parameter_name(parameter).text);
}

static void follow_index(PanelModel *model) {
    editing_follow_reload(model);
    // A new file may have taken the place of the factory preset that is shown.
    if (!model_has_unsaved_preset(model) &&
        preset_index_path(model->preset_index, model->preset) == NULL) {
        model_show_preset(model, preset_index_by_name(model->preset_index, model->preset->name));
    }
    model_announce(model, TOPIC_PRESET_LIST);
}

static void show_notices(PanelModel *model) {
    for (Notice notice; standalone_next_notice(model->standalone, &notice);) {
        if (notice.is_warning) {
            warn_text(model, notice.text);
        } else {
            model_tell(model, "%s", notice.text);
        }
    }
}

// The controls go with a keyboard's program change, unless that would lose edits.
static void follow_program(PanelModel *model, const Preset *preset) {
    if (!model_has_unsaved_preset(model)) {
        model_show_preset(model, preset);
    } else if (!model_shows(model, preset)) {
        model_tell(model, "MIDI has picked %s. The controls stay with your edits of %s.",
                   preset->name, model->preset->name);
    }
}

static void follow_keyboards(PanelModel *model) {
    const InstrumentState *state = instrument_state(model->instrument);
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        const PresetId id = state->programs[channel].preset;
        const PresetId before = model->channel_presets[channel];
        if (state->set == NULL && id != PRESET_NO_ID && before != PRESET_NO_ID && id != before) {
            follow_program(model, preset_index_by_id(model->preset_index, id));
        }
        model->channel_presets[channel] = id;
    }
}

void model_poll(PanelModel *model) {
    const unsigned changes = standalone_poll(model->standalone);
    const InstrumentStatus *status = instrument_status(model->instrument);
    show_notices(model);
    if (changes & CHANGED_DEVICES) {
        model_announce(model, TOPIC_DEVICES);
    }
    if (changes & CHANGED_PRESETS) {
        follow_index(model);
    }
    if (changes & CHANGED_SET) {
        scenes_note_reload(model);
    }
    if (status->turn_count != model->turn_count) {
        model->turn_count = status->turn_count;
        model_announce(model, TOPIC_VALUES);
    }
    model->plays_file &= status->is_playing;
    follow_keyboards(model);
    scenes_follow_instrument(model);
}

void model_show_drum(PanelModel *model, int drum) {
    const int count = (int)model->preset->drum_count;
    model->drum = count == 0 ? NO_DRUM : (drum >= 0 && drum < count ? drum : 0);
    history_end_gesture(&model->history);
    model_announce(model, TOPIC_PRESET | TOPIC_VALUES);
}

void model_show_preset(PanelModel *model, const Preset *preset) {
    if (!model_shows(model, preset)) {
        editing_begin(model, preset->id);
        model_show_drum(model, 0);
    }
}

static void stop_phrase(PanelModel *model) {
    if (instrument_status(model->instrument)->is_playing && !model->plays_file) {
        model_stop_file(model);
    }
}

static void play_phrase(PanelModel *model) {
    Error error;
    Playback *playback = playback_of_phrase(model->preset, 0, &error);
    if (playback != NULL) {
        instrument_play(model->instrument, playback);
    } else {
        model_warn(model, &error);
    }
}

void model_choose_preset(PanelModel *model, const Preset *preset, bool with_phrase) {
    model_show_preset(model, preset);
    snprintf(model->preferences.preset, PRESET_NAME_SIZE, "%s", model->preset->name);
    stop_phrase(model);
    instrument_select_preset(model->instrument, model->preset);
    // The panel's own choice is not to be taken for a keyboard's.
    memset(model->channel_presets, 0, sizeof model->channel_presets);
    follow_keyboards(model);
    if (with_phrase && !model->plays_file) {
        play_phrase(model);
    }
    model_announce(model, TOPIC_SET);
}

void model_send(PanelModel *model, MidiMessage message) {
    instrument_post(model->instrument,
                    (Event){EVENT_MIDI, .source = FROM_WINDOW, .message = message});
}

void model_play_key(PanelModel *model, int key, int velocity) {
    // A player who starts has heard enough of the phrase.
    if (velocity > 0) {
        stop_phrase(model);
    }
    model_send(model, midi_channel_message(velocity > 0 ? MIDI_NOTE_ON : MIDI_NOTE_OFF,
                                           MODEL_CHANNEL, key, velocity));
}

void model_panic(PanelModel *model) {
    instrument_post(model->instrument, (Event){.kind = EVENT_PANIC});
    model->plays_file = false;
}

void model_play_file(PanelModel *model, const char *path) {
    Error error;
    if (!standalone_play_file(model->standalone, path, NULL, &error)) {
        model_warn(model, &error);
        return;
    }
    model->plays_file = true;
    snprintf(model->file_name, sizeof model->file_name, "%s", path_file_name(path));
}

void model_stop_file(PanelModel *model) {
    instrument_post(model->instrument, (Event){.kind = EVENT_STOP_PLAYBACK});
    model->plays_file = false;
}

void model_toggle_recording(PanelModel *model) {
    Error error;
    if (standalone_status(model->standalone)->recording) {
        standalone_stop_recording(model->standalone);
    } else if (!standalone_start_recording(model->standalone, NULL, &error)) {
        model_warn(model, &error);
    }
}

Opening opening_of(const char *path) {
    if (!path_has_ending(path, ".json")) {
        return OPENS_PLAYBACK;
    }
    // If it cannot be read, opening it as a preset will say why.
    Error ignored;
    char *text = text_read(path, JSON_MAX_BYTES, &ignored);
    const bool is_set = text != NULL && set_recognise(text);
    free(text);
    return is_set ? OPENS_SET : OPENS_PRESET;
}

static void open_preset(PanelModel *model, const char *path) {
    Error error;
    const Preset *preset = preset_index_find(model->preset_index, path, &error);
    if (preset == NULL) {
        model_warn(model, &error);
        return;
    }
    standalone_follow_index(model->standalone);
    model_announce(model, TOPIC_PRESET_LIST);
    model_choose_preset(model, preset, model->preferences.auditions);
}

void model_open_path(PanelModel *model, const char *path) {
    switch (opening_of(path)) {
    case OPENS_PLAYBACK:
        model_play_file(model, path);
        break;
    case OPENS_PRESET:
        open_preset(model, path);
        break;
    case OPENS_SET:
        scenes_open(model, path);
        break;
    }
}
