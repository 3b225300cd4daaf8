// Learned controllers, or knobs. Each offsets one parameter in whatever the player plays.
#pragma once

#include "engine/engine.h"

// Numbers from 120 up are channel modes.
#define KNOB_COUNT MIDI_CC_ALL_SOUND_OFF
#define KNOB_NONE (-1)

// By controller; empty for one that is not learned.
typedef struct {
    ParameterName names[KNOB_COUNT];
} LearnedControllers;

// The controller of GROUP.KEY, in any letter case, or KNOB_NONE.
int learned_controller(const LearnedControllers *learned, const char *parameter_name);
void learned_forget(LearnedControllers *learned, const char *parameter_name);

// The rest is for the instrument itself.

// A name's number among each chip's parameters, or KNOB_NONE.
typedef struct {
    int numbers[CHIP_KIND_COUNT];
} KnobTarget;

typedef struct {
    KnobTarget targets[KNOB_COUNT];
    bool is_learning;
    KnobTarget learning;
} KnobMap;

// A shared value; NULL if memory runs out. `learning` is empty unless a name waits for a
// controller.
const KnobMap *knob_map_create(const LearnedControllers *learned, const char *learning);

typedef struct {
    bool has_moved;
    bool has_taken_over;
    float position; // where it last stood, from 0 to 1
    float share;    // the offset, for parameter_shift
} Knob;

// Starts as all zeros, and needs a map. The functions below are for the audio thread.
typedef struct {
    KnobMap map;
    Knob knobs[KNOB_COUNT];
} Knobs;

// Controllers that change their job give up their offsets.
void knobs_set_map(Knobs *knobs, Engine *engine, const KnobMap *map);

typedef enum { KNOB_IGNORED, KNOB_TURNED, KNOB_LEARNED } KnobResult;

// Unless it is ignored, the message is used up.
KnobResult knobs_receive(Knobs *knobs, Engine *engine, const MidiMessage *message);
