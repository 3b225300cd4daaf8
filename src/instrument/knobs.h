// Learned controllers, or knobs. Each offsets one parameter in whatever the player plays.
#pragma once

#include "engine/engine.h"
#include "instrument/knob_kind.h"

// Numbers from 120 up are channel modes.
#define KNOB_COUNT MIDI_CC_ALL_SOUND_OFF
#define KNOB_NONE (-1)
#define KNOB_LOW_BYTE_DISTANCE 32

// All zeros is an ordinary knob over the whole range.
typedef struct {
    KnobKind kind;
    bool is_reversed;
    bool has_range;
    float minimum; // these two in the parameter's own unit
    float maximum;
} KnobOptions;

// By controller. The name is empty for one that is not learned.
typedef struct {
    ParameterName names[KNOB_COUNT];
    KnobOptions options[KNOB_COUNT];
} LearnedControllers;

// The controller of GROUP.KEY, in any letter case, or KNOB_NONE.
int learned_controller(const LearnedControllers *learned, const char *parameter_name);
void learned_forget(LearnedControllers *learned, const char *parameter_name);
bool learned_are_same(const LearnedControllers *a, const LearnedControllers *b);

// The rest is for the instrument itself.

// A name's number among each chip's parameters, or KNOB_NONE.
typedef struct {
    int numbers[CHIP_KIND_COUNT];
} KnobTarget;

typedef struct {
    KnobTarget targets[KNOB_COUNT];
    KnobOptions options[KNOB_COUNT];
    uint64_t lesson; // numbers each time that a name waits for a controller; 0 while none does
    KnobTarget learning;
} KnobMap;

// A shared value; NULL if memory runs out. `learning` is empty unless a name waits for a
// controller.
const KnobMap *knob_map_create(const LearnedControllers *learned, const char *learning,
                               uint64_t lesson);

// What the audio thread has found out about the knob that was learned last. Its first moves can
// change both the controller and the kind.
typedef struct {
    uint64_t lesson;
    int controller;
    KnobKind kind;
} KnobDiscovery;

typedef struct {
    bool has_moved;
    bool has_taken_over;
    float position; // where it last stood, from 0 to 1
    float share;    // the offset, for parameter_shift
    bool has_high_byte;
    int bytes[2]; // of a 14-bit knob: high, low
} Knob;

// Starts as all zeros, and needs a map. The functions below are for the audio thread.
typedef struct {
    KnobMap map;
    Knob knobs[KNOB_COUNT];
    KnobDiscovery discovery;
    bool is_watching; // the kind of that knob is still open
    bool may_pair;    // no other controller has moved since it was learned
    KnobEvidence evidence;
} Knobs;

// Controllers that change their job give up their offsets.
void knobs_set_map(Knobs *knobs, Engine *engine, const KnobMap *map);

// Returns the knob that the message has moved, which uses it up; or KNOB_NONE.
int knobs_receive(Knobs *knobs, Engine *engine, const MidiMessage *message);
