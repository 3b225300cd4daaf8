// The preset index's store: which presets there are, in what order, and which one a name or a path
// stands for. It touches no file, and a look-up takes the same time however many there are.
#pragma once

#include "preset/preset.h"

// Of presets that share a name or a program, the one with the highest rank gets it.
typedef enum {
    RANK_RETIRED, // a later save took its path; kept because a set may still name it
    RANK_OPENED,
    RANK_FACTORY,
    RANK_USER,
} Rank;

typedef enum { BY_NAME, BY_FILE_NAME, BY_PATH, LOOKUP_COUNT } Lookup;

typedef struct PresetEntry {
    const Preset *preset; // the newest version
    Rank rank;
    struct PresetEntry *next[LOOKUP_COUNT]; // in each hash bucket
    char file_name[PRESET_NAME_SIZE];       // without folders or ending
    char path[];                            // empty for a factory preset
} PresetEntry;

typedef struct PresetTable PresetTable;

// NULL if memory runs out.
PresetTable *preset_table_create(void);
void preset_table_free(PresetTable *table);

// Gives the preset the next id, and takes a reference. False if memory runs out.
bool preset_table_add(PresetTable *table, Preset *preset, const char *path, Rank rank);
// Takes a reference to a new version of a preset that is there.
void preset_table_update(PresetTable *table, const Preset *preset);
void preset_table_set_rank(PresetTable *table, PresetEntry *entry, Rank rank);

// By chip, category and name, without factory presets whose names the user's have taken.
PresetEntry *const *preset_table_list(PresetTable *table, size_t *count);

// Each gives NULL if there is none. A user's preset also answers to the name of its file.
PresetEntry *preset_table_by_id(const PresetTable *table, PresetId id);
PresetEntry *preset_table_by_name(const PresetTable *table, const char *name);
PresetEntry *preset_table_by_path(const PresetTable *table, const char *path);
PresetEntry *preset_table_factory_entry(const PresetTable *table, const char *name);
PresetId preset_table_last_id(const PresetTable *table);
