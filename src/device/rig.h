// The live instrument: an engine with its sound output, MIDI inputs, recorder and settings.
//
// A front end calls everything here from one thread. Only open and close wait for a device; the
// rest hands its work to other threads, so its effect shows in the status a moment later.
// The rig works without a sound device, keeps all its state, and connects when one appears.
//
// Presets are the preset index's, and their addresses stay valid for as long as the preset index
// does: an edit or a reload changes a preset in place, while the audio thread plays copies of its
// own.
#pragma once

#include "engine/view.h"
#include "formats/preset_index.h"

#define RIG_NAME_SIZE 128
#define RIG_MAX_OUTPUTS 64
#define RIG_MAX_INPUTS 32
#define RIG_MIN_BUFFER_FRAMES 16
#define RIG_MAX_BUFFER_FRAMES 8192
#define RIG_SCOPE_FRAMES 8192
#define RIG_NO_DRUM (-1)
#define RIG_NO_CONTROLLER (-1)

typedef struct Rig Rig;

// What is left NULL or 0 is as it was remembered, or else the default.
typedef struct {
    const char *device; // part of an output's name, or "auto"
    const char *midi;   // parts of inputs' names, with commas between; or "all", or "none"
    uint32_t rate_hz;
    uint32_t buffer_frames;
    size_t voice_count;
    EngineCircuit circuit;
} RigOptions;

// Borrows the preset index, and starts as a General MIDI instrument. Having no sound device or no
// MIDI system is no failure: see the status and the notices. NULL on failure.
Rig *rig_open(PresetIndex *preset_index, const RigOptions *options, Error *error);
// Fades out for good and finishes a recording, so that the last events can still be shown.
void rig_fade_out(Rig *rig);
// Fades out first, if need be. The two take at most 1.5 s, even if a sound server hangs.
void rig_close(Rig *rig);

// Keeping it running.

// Does the housekeeping, and brings the status, the devices, the scope and the events up to date.
void rig_poll(Rig *rig);
// Becomes readable when rig_poll has something to do or to show: some 50 times a second while
// there is sound or MIDI, and never while nothing happens. A front end needs no timer of its own.
int rig_descriptor(const Rig *rig);

typedef enum {
    RIG_NOTICE,          // `text` tells of something that went well
    RIG_WARNING,         // `text` tells of something that did not
    RIG_DEVICES_CHANGED, // see rig_devices
    RIG_LIBRARY_CHANGED, // a preset has appeared in the user's folder
    RIG_PRESET_RELOADED, // `preset` now holds what its file does, in place of any edits
    RIG_SET_RELOADED,    // likewise for rig_set
    RIG_VALUE_CHANGED,   // a learned controller has changed `parameter` of `preset` and `drum`
    RIG_LEARNED,         // learning has ended with a controller for the parameter named in `text`
    RIG_PLAYBACK_ENDED,  // a file or phrase has reached its end and has rung out
} RigEventKind;

typedef struct {
    RigEventKind kind;
    char text[sizeof(Error)]; // one line
    const Preset *preset;
    int drum; // an index into the preset's drums, or RIG_NO_DRUM
    size_t parameter;
} RigEvent;

// Call it after rig_open and after each rig_poll, until it returns false.
bool rig_next_event(Rig *rig, RigEvent *event);

typedef struct {
    EngineStatus engine;  // its presets are the preset index's
    const Preset *preset; // of the melodic channel last played, or of a scene's first part
    bool silent;          // the output is exactly zero
    float peaks[2];       // left and right, from 0 to 1, falling by 20 dB a second
    float load;           // the share of a buffer's time that rendering it takes
    uint64_t dropout_count;
    uint64_t message_count; // from MIDI inputs so far
    float bend;             // as last moved on any channel: -1 to 1
    float wheel;            // likewise: 0 to 1

    bool connected; // to a sound output, which the next four describe
    char output[RIG_NAME_SIZE];
    uint32_t rate_hz;
    uint32_t buffer_frames;
    bool realtime; // the audio thread has real-time priority
    Error trouble; // while not connected, the reason

    bool playing; // a file or a phrase
    double played_seconds;
    double total_seconds;
    bool recording;
    double recorded_seconds;
    bool recording_failed; // some of a take has been lost, at any time since rig_open
} RigStatus;

// As of the last rig_poll.
const RigStatus *rig_status(const Rig *rig);

// Devices.

typedef struct {
    char name[RIG_NAME_SIZE];
    bool in_use;
} RigPort;

typedef struct {
    RigPort outputs[RIG_MAX_OUTPUTS]; // as found when an output was last opened or looked for
    size_t output_count;
    RigPort inputs[RIG_MAX_INPUTS]; // without the rig's own virtual port
    size_t input_count;
    bool has_midi_system;
} RigDevices;

const RigDevices *rig_devices(const Rig *rig);
// Reopens the output, and remembers the choice. NULL and 0 here mean the best output and its own
// rate and buffer. A JACK server sets both itself.
void rig_choose_output(Rig *rig, const char *device, uint32_t rate_hz, uint32_t buffer_frames);
// As RigOptions has it; remembered too.
void rig_choose_inputs(Rig *rig, const char *midi);

// Playing.

// As if from a keyboard of its own.
void rig_send(Rig *rig, const MidiMessage *message);
// Silences everything, and stops a file or a phrase.
void rig_panic(Rig *rig);

// For every melodic channel, in place of a set. A kit is played on those channels too.
void rig_select_preset(Rig *rig, const Preset *preset);
// These are as in engine.h.
void rig_lock_programs(Rig *rig, bool locked);
void rig_set_tuning(Rig *rig, const Tuning *tuning);
void rig_set_mpe(Rig *rig, int member_count);
void rig_set_volume(Rig *rig, float volume_db);

// Plays a set from its first scene, and again whenever its file is saved.
bool rig_load_set(Rig *rig, const char *path, Error *error);
// Plays a copy of a new or edited set; NULL ends that. A file that was loaded stays watched.
void rig_edit_set(Rig *rig, const Set *set, size_t scene);
// From now on a save to this file replaces the set that is playing.
void rig_watch_set(Rig *rig, const char *path);
// NULL if no set is playing.
const Set *rig_set(const Rig *rig);
void rig_select_scene(Rig *rig, size_t scene);

// A MIDI file or a register script, in place of whatever was being played back. A MIDI file plays
// through the General MIDI map, unless a set is playing or programs are locked; the selected
// preset comes back after it.
bool rig_play_file(Rig *rig, const char *path, Error *error);
// Selects the preset and plays a phrase that suits it.
bool rig_play_phrase(Rig *rig, const Preset *preset, Error *error);
void rig_stop_playback(Rig *rig);

// Editing. Held notes follow. These are cheap enough to call for every move of a knob, and return
// false, with nothing changed, if memory runs out or the chip refuses the value.

// Makes the preset index's `preset` a copy of `edited`, in any respect; `edited` stays the
// caller's.
bool rig_edit_preset(Rig *rig, const Preset *preset, const Preset *edited, Error *error);
bool rig_edit_value(Rig *rig, const Preset *preset, int drum, size_t parameter, float value,
                    Error *error);
// Call it after adding to the preset index or replacing in it, so that program changes and
// reloading know of it. The preset that preset_index_replace gives back must outlive the rig.
void rig_index_changed(Rig *rig);

// MIDI learn. A controller is tied to a parameter's full name, GROUP.KEY, in whichever preset has
// the focus. It takes over only once it has reached the value, and is remembered between runs.

// Ties the next controller that moves; NULL stops waiting for one.
void rig_learn(Rig *rig, const char *parameter_name);
// The name that waits for a controller, or NULL.
const char *rig_learning(const Rig *rig);
// A controller's number, or RIG_NO_CONTROLLER.
int rig_learned_controller(const Rig *rig, const char *parameter_name);
void rig_forget(Rig *rig, const char *parameter_name);
// NULL, as at first, lets the focus follow the status's preset.
void rig_focus(Rig *rig, const Preset *preset, int drum);

// Recording, to a 24-bit WAV file.

// A file that exists is never touched: the take gets a number after its name instead. With NULL it
// is named after the time, in the user's music folder or else the current one.
bool rig_start_recording(Rig *rig, const char *path, Error *error);
void rig_stop_recording(Rig *rig);

// Looking inside.

typedef struct {
    float frames[2 * RIG_SCOPE_FRAMES]; // the latest output, oldest first, left and right in turn
    VoiceView voices[ENGINE_MAX_VOICES];
    size_t voice_count;
} RigScope;

// The audio thread fills the scope only while this is on.
void rig_enable_scope(Rig *rig, bool enabled);
// As of the last rig_poll.
const RigScope *rig_scope(const Rig *rig);
