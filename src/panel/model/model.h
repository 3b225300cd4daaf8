// The panel model: everything that the panel shows and does, without a window. The views draw from
// it and call it; it drives the instrument, and tells them what to draw again. One thread uses it.
#pragma once

#include "panel/model/history.h"
#include "panel/model/preferences.h"
#include "panel/model/typing.h"
#include "standalone/standalone.h"

// The MIDI channel that the panel plays on.
#define MODEL_CHANNEL 0
#define NO_DRUM (-1)

// What has changed. A mask of these is `unsigned`.
typedef enum {
    TOPIC_PRESET = 1 << 0,      // which preset or drum is shown
    TOPIC_VALUES = 1 << 1,      // anything inside it, the volume, or learned controllers
    TOPIC_PRESET_LIST = 1 << 2, // which presets there are
    TOPIC_PREFERENCES = 1 << 3,
    TOPIC_SET = 1 << 4,
    TOPIC_DEVICES = 1 << 5,
    TOPIC_NOTICE = 1 << 6,
    TOPIC_WARNING = 1 << 7,
    TOPIC_FRAME = 1 << 8, // the status and scope; the window says when
} Topic;

// The set being edited. It is kept while a single preset is played in its place.
typedef struct {
    History history;     // of Set; empty when there is none
    char path[PATH_MAX]; // empty until it has a file
    size_t scene;
} SetDraft;

typedef struct PanelModel {
    PresetIndex *preset_index;
    Standalone *standalone;
    Instrument *instrument;
    Preferences preferences;
    Typing typing;

    const Preset *preset;   // the present version in `history`
    int drum;               // which of its drums is shown, or NO_DRUM
    const Preset *unedited; // as it was loaded or last saved
    History history;        // of Preset
    size_t last_parameter;
    bool has_broken_patch; // in the patch view: edits that could not go into the preset
    SetDraft set;

    bool plays_file; // as opposed to a phrase
    char file_name[NAME_MAX + 1];
    char notice[sizeof(Error)];
    char warning[sizeof(Error)]; // those since the window last emptied it, one to a line

    // As last seen, to tell a program change from the panel's own doings.
    PresetId channel_presets[MIDI_CHANNEL_COUNT];
    uint64_t turn_count;

    // The window's. It must not call back into the panel model before it returns.
    void (*on_change)(void *context, unsigned topics);
    void *context;
} PanelModel;

// NULL on failure.
PanelModel *model_open(const char *preferences_path, const StandaloneOptions *options,
                       Error *error);
void model_close(PanelModel *model);

// Call it at the start, and whenever standalone_descriptor is readable.
void model_poll(PanelModel *model);

void model_announce(PanelModel *model, unsigned topics);
__attribute__((format(printf, 2, 3))) void model_tell(PanelModel *model, const char *format, ...);
// Shows the error and returns false.
bool model_warn(PanelModel *model, const Error *error);
// Saves the preferences after a change to them.
void model_remember(PanelModel *model);

// Whether it is a version of the preset that is shown.
bool model_shows(const PanelModel *model, const Preset *preset);
bool model_has_unsaved_preset(const PanelModel *model);

// The controller of a parameter, or KNOB_NONE.
int model_learned_controller(const PanelModel *model, const Parameter *parameter);

// Both drop any unsaved edits of another preset, so ask first. Choosing plays the preset in place
// of any set; showing only brings it under the controls.
void model_choose_preset(PanelModel *model, const Preset *preset, bool with_phrase);
void model_show_preset(PanelModel *model, const Preset *preset);
void model_show_drum(PanelModel *model, int drum);

void model_send(PanelModel *model, MidiMessage message);
void model_play_key(PanelModel *model, int key, int velocity); // a velocity of 0 lets go
void model_panic(PanelModel *model);
void model_play_file(PanelModel *model, const char *path);
void model_stop_file(PanelModel *model);
void model_toggle_recording(PanelModel *model);

// Files that are opened or dropped on the window.
typedef enum { OPENS_PLAYBACK, OPENS_PRESET, OPENS_SET } Opening;

// Anything that is not JSON is tried as a MIDI file or a register script.
Opening opening_of(const char *path);
// Drops the unsaved edits of the preset or the set that it replaces, so ask first.
void model_open_path(PanelModel *model, const char *path);
