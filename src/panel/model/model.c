#include "panel/model/model.h"

#include "base/path.h"
#include "base/text.h"
#include "formats/json/read.h"
#include "formats/set_json.h"
#include "panel/model/drafts.h"
#include "panel/model/hosting.h"
#include "panel/model/listening.h"
#include "panel/model/memory.h"
#include "panel/model/scenes.h"
#include "panel/model/song.h"
#include "standalone/hosted.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TYPED_VELOCITY = 100, PAD_VELOCITY = 100 };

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

void model_take_warning(void *model, const Error *error) {
    model_warn(model, error);
}

// More files may be broken than the window has room for.
static void warn_at_start(void *model, const Error *error) {
    error_print("pwlsynth-panel: %s", error->message);
    model_warn(model, error);
}

static void play_typed_key(void *model, int key, bool is_down) {
    model_play_key(model, key, is_down ? TYPED_VELOCITY : 0);
}

static void follow_devices(PanelModel *model) {
    losses_follow(&model->losses, standalone_devices(model->standalone),
                  &standalone_status(model->standalone)->output);
    model_announce(model, TOPIC_DEVICES);
}

// With its preferences and its presets. NULL on failure.
static PanelModel *create(const char *preferences_path, Error *error) {
    PanelModel *model = calloc(1, sizeof *model);
    if (model == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    model->typing =
        (Typing){.play = play_typed_key, .context = model, .octave = TYPING_DEFAULT_OCTAVE};
    model->follows_drums = true;
    if (!preferences_load(&model->preferences, preferences_path, error)) {
        error_prefix(error, "nothing is remembered until this file is fixed or removed: ");
        warn_at_start(model, error);
    }
    model->preset_index = memory_open(model, error) ? preset_index_create(error) : NULL;
    if (model->preset_index == NULL) {
        model_close(model);
        return NULL;
    }
    preset_index_add_user_presets(model->preset_index, warn_at_start, model);
    return model;
}

// False, with the model closed, if there is none.
static bool attach(PanelModel *model, Standalone *standalone) {
    model->standalone = standalone;
    if (standalone == NULL) {
        model_close(model);
        return false;
    }
    model->instrument = standalone_instrument(standalone);
    return true;
}

PanelModel *model_open(const char *preferences_path, const StandaloneOptions *options,
                       Error *error) {
    PanelModel *model = create(preferences_path, error);
    if (model == NULL) {
        return NULL;
    }
    const InstrumentState state = memory_last_state(model);
    if (!attach(model, standalone_open(model->preset_index, options, &state, error))) {
        return NULL;
    }
    follow_devices(model);
    model_choose_preset(model, memory_last_preset(model));
    return model;
}

PanelModel *model_open_hosted(const char *preferences_path, int descriptor, bool *is_mismatch,
                              Error *error) {
    PanelModel *model = create(preferences_path, error);
    if (model == NULL ||
        !attach(model, hosted_open(model->preset_index, descriptor, is_mismatch, error))) {
        return NULL;
    }
    model->is_hosted = true;
    model_poll(model);
    return model;
}

void model_close(PanelModel *model) {
    standalone_close(model->standalone);
    memory_close(model);
    drafts_close(model);
    history_restart(&model->set.history, NULL);
    preset_index_free(model->preset_index);
    free(model);
}

bool model_shows(const PanelModel *model, const Preset *preset) {
    return preset != NULL && model->preset != NULL && preset->id == model->preset->id;
}

bool model_owns(const PanelModel *model, const Preset *preset) {
    return preset_index_path(model->preset_index, preset) != NULL;
}

bool model_plays_set(const PanelModel *model) {
    return instrument_state(model->instrument)->set != NULL;
}

int model_learned_controller(const PanelModel *model, const Parameter *parameter) {
    return learned_controller(&instrument_state(model->instrument)->learned,
                              parameter_name(parameter).text);
}

static void follow_index(PanelModel *model) {
    drafts_follow_reload(model);
    // A new file may have taken the place of the factory preset that is shown.
    if (!draft_is_unsaved(model->drafts) && !model_owns(model, model->preset)) {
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

// The controls go with a keyboard's program change.
static void follow_keyboards(PanelModel *model) {
    const InstrumentState *state = instrument_state(model->instrument);
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        const PresetId id = state->programs[channel].preset;
        const PresetId before = model->channel_presets[channel];
        if (state->set == NULL && id != PRESET_NO_ID && before != PRESET_NO_ID && id != before) {
            model_show_preset(model, preset_index_by_id(model->preset_index, id));
        }
        model->channel_presets[channel] = id;
    }
}

// They go with the drum that is struck too, but not from under the pointer.
static void follow_strikes(PanelModel *model) {
    const EngineStatus *engine = &instrument_status(model->instrument)->engine;
    const int key = engine->struck_key;
    const Drum *drum = preset_drum(model->preset, key);
    if (engine->strike_counts[key] != model->strike_counts[key] && drum != NULL &&
        drum - model->preset->drums != model->drum && model->follows_drums && !model->is_dragging) {
        model_show_drum(model, (int)(drum - model->preset->drums));
    }
    memcpy(model->strike_counts, engine->strike_counts, sizeof model->strike_counts);
}

typedef struct {
    size_t scene;
    PresetId preset;
    int drum;
} EditTarget;

static EditTarget target_of(const PanelModel *model) {
    return (EditTarget){model->set.scene, model->preset != NULL ? model->preset->id : PRESET_NO_ID,
                        model->drum};
}

static void follow_target(PanelModel *model, EditTarget before) {
    const EditTarget now = target_of(model);
    if (now.scene != before.scene || now.preset != before.preset || now.drum != before.drum) {
        model_announce(model, TOPIC_TARGET);
    }
}

void model_poll(PanelModel *model) {
    const EditTarget target = target_of(model);
    // What it has not yet heard of must not be taken for the plug-in's doing.
    if (model->is_hosted) {
        hosting_send(model);
    }
    const unsigned changes = standalone_poll(model->standalone);
    const InstrumentStatus *status = instrument_status(model->instrument);
    show_notices(model);
    if (changes & CHANGED_PROJECT) {
        hosting_adopt_project(model);
    } else if (model->is_hosted && changes == 0) {
        hosting_follow_automation(model);
    }
    if (changes & CHANGED_DEVICES) {
        follow_devices(model);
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
    song_follow_instrument(model);
    listening_follow_instrument(model);
    follow_keyboards(model);
    follow_strikes(model);
    scenes_follow_instrument(model);
    follow_target(model, target);
}

void model_show_drum(PanelModel *model, int drum) {
    const int count = (int)model->preset->drum_count;
    model->drum = count == 0 ? NO_DRUM : (drum >= 0 && drum < count ? drum : 0);
    history_end_gesture(&model->drafts->history);
    model_announce(model, TOPIC_PRESET | TOPIC_VALUES);
}

void model_show_preset(PanelModel *model, const Preset *preset) {
    if (!model_shows(model, preset) && !preset->is_missing) {
        drafts_turn_to(model, preset->id);
        model_show_drum(model, 0);
    }
}

void model_choose_preset(PanelModel *model, const Preset *preset) {
    const bool leaves_set = model_plays_set(model);
    model_show_preset(model, preset);
    song_stop_phrase(model);
    instrument_select_preset(model->instrument, model->preset);
    if (model->drum != NO_DRUM) {
        instrument_select_on_channel(model->instrument, MIDI_DRUM_CHANNEL, model->preset);
    }
    if (leaves_set) {
        song_follow_set(model);
    }
    // The panel's own choice is not to be taken for a keyboard's.
    memset(model->channel_presets, 0, sizeof model->channel_presets);
    follow_keyboards(model);
    memory_give_up_set(model);
    model_announce(model, TOPIC_SET);
}

void model_audition(PanelModel *model) {
    const bool holds_keys = instrument_status(model->instrument)->engine.holds_keys;
    if (holds_keys && model->preferences.replays_chord) {
        instrument_post(model->instrument, (Event){.kind = EVENT_RESTRIKE});
    } else if (!holds_keys && model->preferences.auditions) {
        song_play_phrase(model);
    }
}

void model_send(PanelModel *model, MidiMessage message) {
    instrument_post(model->instrument,
                    (Event){EVENT_MIDI, .source = FROM_WINDOW, .message = message});
}

void model_play_key(PanelModel *model, int key, int velocity) {
    model_send(model, midi_channel_message(velocity > 0 ? MIDI_NOTE_ON : MIDI_NOTE_OFF,
                                           MODEL_CHANNEL, key, velocity));
}

static bool picks_scene(const Set *set, int channel, int key) {
    bool is_taken = key == set->next.key || key == set->previous.key;
    for (size_t scene = 0; scene < set->scene_count; scene++) {
        is_taken |= key == set->scenes[scene].key;
    }
    return is_taken && (set->control_channel == SET_ANY_CHANNEL || set->control_channel == channel);
}

void model_strike_drum(PanelModel *model, size_t drum) {
    const int key = model->preset->drums[drum].key;
    int channel = MODEL_CHANNEL;
    model_show_drum(model, (int)drum);
    if (model_plays_set(model)) {
        const int own = scenes_present(model).parts[model->set.part].channel;
        channel = own != SET_ANY_CHANNEL ? own : channel;
        if (picks_scene(scenes_set(model), channel, key)) {
            model_tell(model, "This drum is silent, since its key picks a scene");
            return;
        }
    }
    model_send(model, midi_channel_message(MIDI_NOTE_ON, channel, key, PAD_VELOCITY));
    model_send(model, midi_channel_message(MIDI_NOTE_OFF, channel, key, 0));
}

void model_panic(PanelModel *model) {
    song_pause(model);
    instrument_post(model->instrument, (Event){.kind = EVENT_PANIC});
}

void model_toggle_recording(PanelModel *model) {
    Error error;
    if (model->is_hosted) {
        return;
    }
    if (standalone_status(model->standalone)->recording) {
        standalone_stop_recording(model->standalone);
    } else if (!standalone_start_recording(model->standalone, NULL, &error)) {
        model_warn(model, &error);
    }
}

Opening opening_of(const char *path) {
    if (path_has_ending(path, ".scl")) {
        return OPENS_SCALE;
    }
    if (!path_has_ending(path, ".json")) {
        return path_has_ending(path, ".kbm") ? OPENS_KEYMAP : OPENS_SONG;
    }
    // If it cannot be read, opening it as a preset will say why.
    Error ignored;
    char *text = text_read(path, JSON_MAX_BYTES, &ignored);
    const bool is_set = text != NULL && set_recognise(text);
    free(text);
    return is_set ? OPENS_SET : OPENS_PRESET;
}

const Preset *model_load_preset(PanelModel *model, const char *path) {
    Error error;
    const Preset *preset = preset_index_find(model->preset_index, path, &error);
    if (preset == NULL) {
        model_warn(model, &error);
        return NULL;
    }
    standalone_follow_index(model->standalone);
    model_announce(model, TOPIC_PRESET_LIST);
    return preset;
}
