// The panel model: everything that the panel shows and does, without a window. The views draw from
// it and call it; it drives the instrument, and tells them what to draw again. One thread uses it.
#pragma once

#include "link/ports.h"
#include "panel/model/history.h"
#include "panel/model/losses.h"
#include "panel/model/preferences.h"
#include "panel/model/typing.h"
#include "standalone/standalone.h"

// The MIDI channel that the panel plays on.
#define MODEL_CHANNEL 0
#define NO_DRUM (-1)
#define SONG_COLUMN_COUNT 240
#define TAP_COUNT 5

// What has changed. A mask of these is `unsigned`.
typedef enum {
    TOPIC_PRESET = 1 << 0,      // which preset or drum is shown
    TOPIC_VALUES = 1 << 1,      // anything inside it, the master settings, or learned controllers
    TOPIC_PRESET_LIST = 1 << 2, // which presets there are
    TOPIC_PREFERENCES = 1 << 3,
    TOPIC_SET = 1 << 4,
    TOPIC_DEVICES = 1 << 5,
    TOPIC_NOTICE = 1 << 6,
    TOPIC_WARNING = 1 << 7,
    TOPIC_FRAME = 1 << 8, // the status and scope; the window says when
    TOPIC_SONG = 1 << 9,  // all of it but its position
    // Another scene, preset or drum has come under the controls while the hands may be busy with
    // them. Any edit that is under way was meant for the old one, and must be broken off.
    TOPIC_TARGET = 1 << 10,
} Topic;

// A preset that is shown, or that has unsaved edits. The index has the version that is heard.
typedef struct PresetDraft {
    struct PresetDraft *next;
    History history;     // of Preset
    const Preset *saved; // as it was loaded or last saved
    char *broken_patch;  // text that could not go into the preset, or NULL
    int broken_drum;     // whose patch that is
} PresetDraft;

// The set being edited. It is kept while a single preset is played in its place.
typedef struct {
    History history;       // of Set; empty when there is none
    char origin[PATH_MAX]; // its file's full path, or a factory set's name; empty for a new one
    size_t scene;
    size_t part;             // the one that is picked
    bool is_turning_program; // the last edit came from the scene's program control
} SetDraft;

// What the next key, pedal or program is going to set.
typedef enum {
    LISTEN_NONE,
    LISTEN_NEXT,
    LISTEN_PREVIOUS,
    LISTEN_SCENE,
    LISTEN_LOW_KEY,
    LISTEN_HIGH_KEY,
    LISTEN_DRUM_KEY,
} Listening;

typedef struct {
    bool has_notes;
    PresetId own;    // as the song had it when it last played; none while it plays a set
    PresetId chosen; // in its place, or none
    bool is_muted;
    uint8_t activity[SONG_COLUMN_COUNT]; // the hardest velocity in each stretch of the song
} SongTrack;

// A MIDI file, or a register script, which has no channels and plays only from its start.
typedef struct {
    char path[PATH_MAX]; // empty when none is open
    uint64_t serial;     // counts the songs that have been opened and closed
    bool is_midi;
    bool is_playing;
    bool loops;
    size_t scene; // of the set, which it keeps when the player moves on
    double position_seconds;
    double total_seconds;
    SongTrack tracks[SONG_CHANNEL_COUNT];
} Song;

typedef struct Memory Memory;

typedef struct PanelModel {
    PresetIndex *preset_index;
    Standalone *standalone;
    Instrument *instrument;
    Preferences preferences;
    Memory *memory;
    Typing typing;
    Losses losses;
    bool is_hosted;                     // it is the plug-in's editor
    bool is_own_window;                 // and yet not inside the host's
    float controls[CONTROL_PORT_COUNT]; // the plug-in's ports

    PresetDraft *drafts;  // the first is that of the preset that is shown
    const Preset *preset; // its present version, or while comparing the saved one
    bool is_comparing;
    int drum; // which of its drums is shown, or NO_DRUM
    bool follows_drums;
    bool is_dragging; // on a drawing
    size_t last_parameter;
    SetDraft set;
    Song song;
    Listening listening;
    int64_t taps_ns[TAP_COUNT]; // the newest first

    char notice[sizeof(Error)];
    char warning[sizeof(Error)]; // those since the window last emptied it, one to a line

    // As last seen, to tell the player's doings from the panel's own.
    PresetId channel_presets[MIDI_CHANNEL_COUNT];
    uint64_t turn_count;
    uint64_t capture_count;
    unsigned switches;
    uint8_t strike_counts[MIDI_KEY_COUNT];

    // The window's. It must not call back into the panel model before it returns.
    void (*on_change)(void *context, unsigned topics);
    void *context;
} PanelModel;

// As it was left, but for the set: see memory_reopen_set. NULL on failure.
PanelModel *model_open(const char *preferences_path, const StandaloneOptions *options,
                       Error *error);
// As the editor of the plug-in at the other end of the socket. See hosted_open.
PanelModel *model_open_hosted(const char *preferences_path, int descriptor, bool *is_mismatch,
                              Error *error);
void model_close(PanelModel *model);

// Call it at the start, and whenever standalone_descriptor is readable.
void model_poll(PanelModel *model);

void model_announce(PanelModel *model, unsigned topics);
__attribute__((format(printf, 2, 3))) void model_tell(PanelModel *model, const char *format, ...);
// Shows the error and returns false.
bool model_warn(PanelModel *model, const Error *error);
// The same as a Warn.
void model_take_warning(void *model, const Error *error);

// Whether it is a version of the preset that is shown.
bool model_shows(const PanelModel *model, const Preset *preset);
// Whether it has a file, unlike a factory preset.
bool model_owns(const PanelModel *model, const Preset *preset);
bool model_plays_set(const PanelModel *model);

// The controller of a parameter, or KNOB_NONE.
int model_learned_controller(const PanelModel *model, const Parameter *parameter);

// Choosing plays the preset in place of any set, and a kit on the drum channel too. Showing only
// brings it under the controls. Other presets keep their unsaved edits.
void model_choose_preset(PanelModel *model, const Preset *preset);
void model_show_preset(PanelModel *model, const Preset *preset);
void model_show_drum(PanelModel *model, int drum);
// Lets the preset be heard as the preferences say: with the keys that are held, or with a phrase.
void model_audition(PanelModel *model);

void model_send(PanelModel *model, MidiMessage message);
void model_play_key(PanelModel *model, int key, int velocity); // a velocity of 0 lets go
// Shows it too. It stays silent if its key would pick a scene.
void model_strike_drum(PanelModel *model, size_t drum);
void model_panic(PanelModel *model);
void model_toggle_recording(PanelModel *model);

// Files that are opened or dropped on the window.
typedef enum { OPENS_SONG, OPENS_PRESET, OPENS_SET, OPENS_SCALE, OPENS_KEYMAP } Opening;

// What has no known ending is tried as a MIDI file or a register script.
Opening opening_of(const char *path);
// Adds it to the list. NULL, with a warning, on failure.
const Preset *model_load_preset(PanelModel *model, const char *path);
