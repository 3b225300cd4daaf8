// A set: scenes of split and layered parts for a performance.
#pragma once

#include "preset/preset.h"

#define SET_MAX_SCENES 128
#define SCENE_MAX_PARTS 16
#define SCENE_NO_PART SCENE_MAX_PARTS
#define SCENE_NOTES_SIZE 512
#define SET_ANY_CHANNEL (-1)
#define SET_UNUSED (-1)

// Where on the keyboard a preset plays, and how. Channels count from 0 here, from 1 in JSON.
typedef struct {
    const Preset *preset;
    int channel; // or SET_ANY_CHANNEL
    int low_key, high_key;
    int low_velocity, high_velocity;
    int transpose_semitones;
    float level_db;
    float pan_percent;
    float send_percents[EFFECT_COUNT]; // added to the preset's
    bool is_muted;
    bool is_solo; // while a scene has such parts, no others play
} PartSettings;

typedef struct {
    char name[PRESET_NAME_SIZE];
    char notes[SCENE_NOTES_SIZE]; // for the player; lines joined by \n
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

// About 200 kB. Change one as a draft, which is a plain copy that owns nothing, and then share it.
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

#define FOR_EACH_SET_PART(part, set)                                                               \
    for (Scene *scene_ = (set)->scenes; scene_ < (set)->scenes + (set)->scene_count; scene_++)     \
        for (PartSettings * (part) = scene_->parts; (part) < scene_->parts + scene_->part_count;   \
             (part)++)

// A shared value that equals the draft and holds on to its presets; NULL if memory runs out.
const Set *set_share(const Set *draft);
// False if no part plays a version of `old`.
bool set_swap_preset(Set *draft, PresetId old, const Preset *replacement);
bool set_uses_preset(const Set *set, PresetId id);
bool set_misses_presets(const Set *set);

// The rest is safe on the audio thread.

static inline bool part_listens(const PartSettings *part, int channel) {
    return part->channel == SET_ANY_CHANNEL || part->channel == channel;
}

// False if it is muted, its preset is missing, or other parts are solo.
bool scene_plays_part(const Scene *scene, size_t part);

// Whatever their channels and ranges, which only decide which keys reach them.
bool parts_sound_alike(const PartSettings *a, const PartSettings *b);
// Says what has become of each part in an edit: its index in `edited`, or SCENE_NO_PART.
void scene_match_parts(const Scene *old, const Scene *edited, size_t matches[SCENE_MAX_PARTS]);
