// A set: scenes of split and layered parts for a performance. docs/sets.md describes the format.
#pragma once

#include "preset/library.h"

#define SET_FORMAT 1
#define SET_MAX_SCENES 128
#define SCENE_MAX_ZONES 16
#define SET_ANY_CHANNEL (-1)
#define SET_UNUSED (-1)

// Where on the keyboard a preset plays; "parts" in JSON. Channels count from 0 here, from 1 there.
typedef struct {
    const Preset *preset; // borrowed from the library
    int channel;          // or SET_ANY_CHANNEL
    int low_key, high_key;
    int low_velocity, high_velocity;
    int transpose_semitones;
    float level_db;
    float pan_percent;
} Zone;

typedef struct {
    char name[PRESET_NAME_SIZE];
    int program; // the program change that picks it, from 0; its place unless the file says
    int key;     // a key that picks it and makes no sound, or SET_UNUSED
    Zone zones[SCENE_MAX_ZONES];
    size_t zone_count;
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
static inline Zone zone_of_preset(const Preset *preset) {
    return (Zone){.preset = preset,
                  .channel = SET_ANY_CHANNEL,
                  .high_key = 127,
                  .low_velocity = 1,
                  .high_velocity = 127};
}

// Presets are named as for library_find, with paths counted from the set's own folder.
// A failure leaves `set` as it was. Without a library all else is checked, and the presets are
// NULL.
bool set_parse(Set *set, const char *text, const char *origin, Library *library, Problem *problem);
bool set_load(Set *set, const char *path, Library *library, Problem *problem);
// Replaces the file in one step, unless the set has a mistake that would keep it from loading.
bool set_save(const Set *set, const char *path, const Library *library, Problem *problem);

// Whether JSON text is meant as a set rather than a preset.
bool set_recognise(const char *text);
