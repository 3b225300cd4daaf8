// A set: scenes of split and layered parts for a performance.
#pragma once

#include "preset/preset.h"

#define SET_MAX_SCENES 128
#define SCENE_MAX_PARTS 16
#define SET_ANY_CHANNEL (-1)
#define SET_UNUSED (-1)

// Where on the keyboard a preset plays; "parts" in JSON. Channels count from 0 here, from 1 there.
typedef struct {
    const Preset *preset; // borrowed from the preset index
    int channel;          // or SET_ANY_CHANNEL
    int low_key, high_key;
    int low_velocity, high_velocity;
    int transpose_semitones;
    float level_db;
    float pan_percent;
} PartSettings;

typedef struct {
    char name[PRESET_NAME_SIZE];
    int program; // the program change that picks it, from 0; its place unless the file says
    int key;     // a key that picks it and makes no sound, or SET_UNUSED
    PartSettings parts[SCENE_MAX_PARTS];
    size_t part_count;
} Scene;

// Ways to step through the scenes. Each is a number or SET_UNUSED.
typedef struct {
    int controller; // a pedal: it steps as it goes down
    int key;
} SceneSwitch;

// Plain data of some 100 kB that owns nothing: keep it off the stack, and copy it by assignment.
typedef struct {
    char name[PRESET_NAME_SIZE];
    char description[PRESET_DESCRIPTION_SIZE];
    SceneSwitch next;
    SceneSwitch previous;
    int control_channel; // where program changes, pedals and keys pick scenes; or SET_ANY_CHANNEL
    Scene scenes[SET_MAX_SCENES];
    size_t scene_count; // at least 1
} Set;

// A preset over the whole keyboard, on any channel.
static inline PartSettings part_of_preset(const Preset *preset) {
    return (PartSettings){.preset = preset,
                          .channel = SET_ANY_CHANNEL,
                          .high_key = 127,
                          .low_velocity = 1,
                          .high_velocity = 127};
}
