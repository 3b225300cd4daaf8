// An engine with a tape running: tests send it MIDI and measure what comes out.
#pragma once

#include "engine/engine.h"
#include "formats/preset_index.h"
#include "midi/parser.h"
#include "support/measure.h"

// It is dry unless asked. Whatever else is left out is as the program has it.
typedef struct {
    const char *preset; // a factory preset's name or a preset's JSON; General MIDI without one
    uint32_t rate_hz;
    size_t voice_count;
    size_t block_frames;
    bool has_effects;
    ChipObserver observer;
} TakeSettings;

typedef struct {
    Engine *engine;
    Preset *preset; // the take's own copy, for tests to edit
    size_t block_frames;
    MidiParser parser;
    Tape tape;
} Take;

// The factory presets, loaded once.
PresetIndex *take_index(void);

Take *take_open(TakeSettings settings);
// With a preset for that chip, whose other JSON members are made as printf would.
Take *take_open_chip(const char *chip, const char *members, ...);
void take_close(Take *take);

// Plays a draft from its first scene.
void take_load_set(Take *take, const Set *draft);

// Sends bytes as hex_parse reads them.
void take_send(Take *take, const char *hex);
void take_note(Take *take, int key, int velocity);
// Records on, and returns that stretch.
Span take_run(Take *take, double seconds);
// Both in turn.
Span take_play(Take *take, const char *hex, double seconds);
Span take_whole(const Take *take);
EngineStatus take_status(const Take *take);
