// What an instrument is made of. Private to this folder.
#pragma once

#include "base/triple_buffer.h"
#include "instrument/commands.h"
#include "instrument/instrument.h"

typedef struct {
    uint64_t command_serial; // of the last one applied
    uint64_t learned_serial; // of the last COMMAND_SET_KNOBS that was given a controller
    int learned_controller;
    float values[PARAMETER_MAX_COUNT]; // of the edit buffer
    InstrumentStatus status;
} Snapshot;

// A snapshot that is older than a command must not undo it, so each thing that both threads can
// change remembers the serial of the last command that did.
typedef struct {
    PresetIndex *preset_index;
    EngineSettings settings;
    InstrumentState state;     // holds references to its preset and set
    const Preset *edit_buffer; // or NULL; only the audio thread may look inside
    InstrumentStatus status;
    ParameterName learning; // or empty
    uint64_t choice_serial;
    uint64_t playback_serial;
    uint64_t knobs_serial;
} ControlSide;

typedef struct {
    Engine *engine;
    Playback *playback; // or NULL
    VelocityCurve velocity_curve;
    Knobs knobs;
    uint64_t knobs_serial;
    Block block; // of no frames between blocks
    size_t filled_count;
    bool has_news;
    Snapshot snapshot;
} AudioSide;

struct Instrument {
    ControlSide control;
    AudioSide audio;
    CommandQueue commands;
    TripleBuffer snapshots;
    Garbage *garbage;
};
