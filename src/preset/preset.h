// A preset: a named sound, or a kit of them. It is a shared value (base/shared.h), so an edit is a
// new version, made from a copy.
#pragma once

#include "base/shared.h"
#include "preset/sound.h"

#define PRESET_NAME_SIZE 64
#define PRESET_DESCRIPTION_SIZE 256
#define PRESET_KEY_COUNT 128

typedef enum {
    CATEGORY_SHOWPIECE,
    CATEGORY_BASIC,
    CATEGORY_LEAD,
    CATEGORY_BASS,
    CATEGORY_KEYS,
    CATEGORY_PAD,
    CATEGORY_PLUCK,
    CATEGORY_BELL,
    CATEGORY_CHIP,
    CATEGORY_EFFECT,
    CATEGORY_KIT,
    CATEGORY_COUNT
} Category;

// The names above in lower case, without CATEGORY_.
const char *category_name(Category category);

// One key of a kit. It ignores the key's release.
typedef struct {
    char name[PRESET_NAME_SIZE];
    int key;
    float note;      // the pitch it is played at, as a MIDI key; 60 unless the file says
    int choke_group; // drums of one group cut each other off; 0 for none
    Sound sound;
} Drum;

// The same for all versions of one preset. The preset index gives them out.
typedef uint32_t PresetId;
#define PRESET_NO_ID 0

typedef struct {
    PresetId id;
    char name[PRESET_NAME_SIZE];
    char description[PRESET_DESCRIPTION_SIZE];
    Category category;
    int program; // 1 to 256 in its chip's MIDI banks, or 0 for none
    Sound sound; // of a kit, only the chip and the mix values count; the mix adds to each drum's
    Drum *drums; // in order of key, no key twice; NULL unless it is a kit
    size_t drum_count;
    bool is_missing; // it only keeps the place of one that a set names, and is never played
} Preset;

// These return a reference for the caller to release; NULL if memory runs out.
Preset *preset_create(ChipKind chip);
Preset *preset_create_missing(const char *name);
Preset *preset_copy(const Preset *preset);

// As sound_check, for its sound or each of its drums.
bool preset_check(const Preset *preset, Error *error);

// NULL if the preset has no drum on that key. Safe on the audio thread.
const Drum *preset_drum(const Preset *preset, int key);
