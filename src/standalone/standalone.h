// An instrument on devices: its sound output and MIDI inputs, the settings that remember them, the
// recorder, and the files that are read again when they are saved.
//
// A front end calls everything here from one thread, which is the instrument's control thread. Only
// open and close wait for a device. It works without a sound device, and connects when one appears.
#pragma once

#include "backend/devices.h"
#include "backend/notices.h"
#include "instrument/monitor.h"

typedef struct Standalone Standalone;

// What is left NULL or 0 is as it was remembered, or else the default.
typedef struct {
    const char *device; // part of an output's name, or "auto"
    const char *midi;   // parts of inputs' names, with commas between; or "all", or "none"
    uint32_t rate_hz;
    uint32_t buffer_frames;
    size_t voice_count;
    CircuitKind circuit;
} StandaloneOptions;

// Borrows the index. The learned controllers and the keyboards' options come from the settings and
// not from `state`. Having no sound device or no MIDI system is no failure: see the status and the
// notices. NULL on failure.
Standalone *standalone_open(PresetIndex *preset_index, const StandaloneOptions *options,
                            const InstrumentState *state, Error *error);
// Fades out for good and finishes a recording, so that the last notices can still be shown.
void standalone_fade_out(Standalone *standalone);
// Fades out first, if need be. The two take at most 1.5 s, even if a sound server hangs.
void standalone_close(Standalone *standalone);

Instrument *standalone_instrument(const Standalone *standalone);

// Keeping it running.

typedef enum {
    CHANGED_DEVICES = 1 << 0,
    CHANGED_PRESETS = 1 << 1, // one has been added to the index, or read again from its file
    CHANGED_SET = 1 << 2,     // it has been read again from its file
    CHANGED_PROJECT = 1 << 3, // see hosted.h
} Change;

// Polls the instrument, reloads saved files, and brings the status, the devices and the scope up to
// date. Returns a mask of what has changed.
unsigned standalone_poll(Standalone *standalone);
// Becomes readable when standalone_poll has something to do or to show: some 50 times a second
// while there is sound or MIDI, and never while nothing happens. A front end needs no timer.
int standalone_descriptor(const Standalone *standalone);
// Call it after opening and after each poll, until it returns false.
bool standalone_next_notice(Standalone *standalone, Notice *notice);

typedef struct {
    Levels levels;
    float load; // the share of a buffer's time that rendering it takes
    uint64_t dropout_count;
    uint64_t message_count; // from MIDI inputs so far
    uint32_t block_frames;
} AudioStatus;

typedef struct {
    AudioStatus audio;

    OutputStatus output;
    uint32_t rate_hz; // of the instrument, which follows the output's

    bool recording;
    double recorded_seconds;
    bool recording_failed; // some of a take has been lost, at any time since opening
} StandaloneStatus;

// These are as of the last poll.
const StandaloneStatus *standalone_status(const Standalone *standalone);
const DeviceList *standalone_devices(const Standalone *standalone);

// Reopens the output, and remembers the choice. NULL and 0 here mean the best output and its own
// rate and buffer. A JACK server sets both itself.
void standalone_choose_output(Standalone *standalone, const char *device, uint32_t rate_hz,
                              uint32_t buffer_frames);
// As StandaloneOptions has it; remembered too.
void standalone_choose_inputs(Standalone *standalone, const char *midi);
void standalone_choose_velocity_curve(Standalone *standalone, VelocityCurve curve);
void standalone_ignore_programs(Standalone *standalone, bool ignores);

// Files. The index's presets are read again whenever they are saved.

// Call it after adding a preset to the index, so that it is watched and program changes reach it.
void standalone_follow_index(Standalone *standalone);
// From now on a save to this file edits the set, if one is playing. An empty path ends that.
void standalone_watch_set(Standalone *standalone, const char *path);

// A MIDI file or a register script. `preset` is as playback_of_input has it. Loading returns what
// instrument_play takes, or NULL.
Playback *standalone_load_file(const Standalone *standalone, const char *path, const Preset *preset,
                               Error *error);
bool standalone_play_file(Standalone *standalone, const char *path, const Preset *preset,
                          Error *error);

// Recording, to a 24-bit WAV file.

// A file that exists is never touched: the take gets a number after its name instead. With NULL it
// is named after the time, in the user's music folder or else the current one.
bool standalone_start_recording(Standalone *standalone, const char *path, Error *error);
void standalone_stop_recording(Standalone *standalone);

// Looking inside.

// The audio thread fills the scope only while this is on.
void standalone_enable_scope(Standalone *standalone, bool enabled);
// As of the last poll.
const Scope *standalone_scope(const Standalone *standalone);
