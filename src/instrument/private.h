// What an instrument is made of. Private to this folder.
#pragma once

#include "base/triple_buffer.h"
#include "instrument/commands.h"
#include "instrument/instrument.h"

typedef struct {
    uint64_t command_serial; // of the last one applied
    KnobDiscovery discovery;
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
    uint64_t lesson;         // how often learning has been begun
    KnobDiscovery discovery; // as far as the state has it
} ControlSide;

typedef struct {
    Engine *engine;
    Playback *playback; // or NULL
    VelocityCurve velocity_curve;
    bool ignores_programs;
    Knobs knobs;
    unsigned capture;   // a mask of what is waited for
    bool is_pedal_down; // the one that was captured last
    Block block;        // of no frames between blocks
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
