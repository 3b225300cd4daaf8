// What a preset index is made of. Private to preset_index.c and preset_sources.c.
#pragma once

#include "formats/general_midi.h"
#include "formats/preset_index.h"

// Of presets that share a name or a program, the one with the highest rank gets it.
typedef enum {
    RANK_RETIRED, // it is missing, or a later save took its path; a set may still name it
    RANK_OPENED,
    RANK_FACTORY,
    RANK_USER,
} Rank;

typedef enum { BY_NAME, BY_FILE_NAME, BY_PATH, LOOKUP_COUNT } Lookup;
enum { BUCKET_COUNT = 4096, FIRST_CAPACITY = 256 };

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
bool index_add_entry(PresetIndex *index, Preset *preset, const char *path, Rank rank);
// Both give NULL if there is none. A user's preset also answers to the name of its file.
PresetEntry *index_entry_by_name(const PresetIndex *index, const char *name);
PresetEntry *index_entry_by_path(const PresetIndex *index, const char *path);
