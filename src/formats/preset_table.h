// What the preset index is made of. Private to this folder.
#pragma once

#include "formats/general_midi.h"
#include "formats/preset_index.h"

// Of presets that share a name or a program, the one with the highest rank gets it.
typedef enum {
    RANK_RETIRED, // a later save took its path; kept because a set may still name it
    RANK_OPENED,
    RANK_FACTORY,
    RANK_USER,
} Rank;

typedef enum { BY_NAME, BY_FILE_NAME, BY_PATH, LOOKUP_COUNT } Lookup;
enum { BUCKET_COUNT = 4096 };

typedef struct PresetEntry {
    const Preset *preset; // the newest version
    Rank rank;
    struct PresetEntry *next[LOOKUP_COUNT]; // in each hash bucket
    char file_name[PRESET_NAME_SIZE];       // without folders or ending
    char path[];                            // empty for a factory preset
} PresetEntry;

// A file in the user's folder that did not load.
typedef struct BrokenFile {
    struct BrokenFile *next;
    char path[];
} BrokenFile;

struct PresetIndex {
    PresetEntry **entries; // by id, less one
    size_t count;
    size_t capacity;
    PresetEntry *buckets[LOOKUP_COUNT][BUCKET_COUNT];

    // Sorted only when it is asked for, so that adding many stays cheap. It leaves out factory
    // presets whose names the user's have taken.
    PresetEntry **listed;
    size_t listed_count;
    bool is_sorted; // clear it after changing a rank

    GeneralMidiMap general_midi;
    BrokenFile *broken_files;
};

// Gives the preset the next id, and takes a reference. False if memory runs out.
bool preset_table_add(PresetIndex *index, Preset *preset, const char *path, Rank rank);
// Both give NULL if there is none. A user's preset also answers to the name of its file.
PresetEntry *preset_table_by_name(const PresetIndex *index, const char *name);
PresetEntry *preset_table_by_path(const PresetIndex *index, const char *path);

static inline const Preset *preset_of_entry(const PresetEntry *entry) {
    return entry == NULL ? NULL : entry->preset;
}
