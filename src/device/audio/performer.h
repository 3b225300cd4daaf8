// Everything that happens on the audio thread: commands and MIDI go into the engine, and its sound
// goes to the output, the recorder and the scope. Nothing here allocates, waits or touches a file.
#pragma once

#include "base/triple_buffer.h"
#include "device/audio/block_clock.h"
#include "device/audio/command.h"
#include "device/audio/governor.h"
#include "device/audio/midi_queue.h"
#include "device/rig.h"

// The front end's own keyboard, a virtual port on each of two MIDI systems, and the inputs.
#define PERFORMER_QUEUE_COUNT (3 + RIG_MAX_INPUTS)
#define PERFORMER_OWN_QUEUE 0

// Numbers from 120 up are channel modes.
#define PERFORMER_CONTROLLER_COUNT MIDI_CC_ALL_SOUND_OFF

typedef struct {
    uint64_t command_serial; // of the last one carried out
    EngineStatus engine;
    bool silent;
    bool faded_out;
    float peaks[2];
    float load;
    uint64_t dropout_count;
    uint64_t message_count;
    size_t block_frames;

    int last_channel;
    float bend;
    float wheel;
    // One more than the last value of each, or 0 if it has not been sent.
    uint8_t controllers[MIDI_CHANNEL_COUNT][PERFORMER_CONTROLLER_COUNT];

    double played_seconds;
    bool playback_finished;
} PerformerReport;

typedef struct {
    VoiceView voices[ENGINE_MAX_VOICES];
    size_t voice_count;
} VoiceViews;

typedef struct {
    uint8_t controller;
    uint8_t value;
} ControllerMove;

typedef struct {
    // From other threads.
    MidiQueue queues[PERFORMER_QUEUE_COUNT];
    atomic_bool captured[PERFORMER_CONTROLLER_COUNT]; // sent to `moves` in place of the engine
    atomic_bool scope_enabled;

    // To other threads.
    TripleBuffer reports; // PerformerReport
    TripleBuffer views;   // VoiceViews
    Ring scope_frames;    // pairs of floats
    Ring moves;           // ControllerMove
    atomic_bool is_news;  // set when a report is worth waking the front end for

    // The rest belongs to the thread that has set `is_busy`.
    atomic_bool is_busy;
    Command *last_command;
    Engine *engine;
    uint32_t rate_hz;
    Playback *playback;
    Recorder *recorder;
    BlockClock clock;
    Governor governor;
    bool has_news;
    bool is_fading_out;
    float closing_gain;
    float opening_gain;
    PerformerReport report;
} Performer;

// The commands that follow `first_command` are carried out; the first must bring an engine.
// Close it after a failure too.
bool performer_open(Performer *performer, Command *first_command, size_t voice_count);
// Once no thread renders any more. The recorder is left for the caller to finish.
void performer_close(Performer *performer);

// For a sound output's callback. It is silent until it has been given an engine of the same rate.
void performer_render(Performer *performer, float *frames, const BlockShape *block,
                      bool after_dropout, int64_t now_ns);

// Keeps time going while there is no output, by rendering `duration_ns` that nobody hears.
void performer_stand_in(Performer *performer, int64_t duration_ns, int64_t now_ns);
