// The preset index's store: which presets there are, in what order, and which one a name stands
// for. It touches no file.
#pragma once

#include "preset/preset.h"

// Of presets that share a name or a program, the one with the highest rank gets it.
typedef enum {
    RANK_RETIRED, // a later save took its path; kept because it may still be playing
    RANK_OPENED,
    RANK_FACTORY,
    RANK_USER,
} Rank;

typedef struct {
    Preset *preset;
    char *path; // NULL for a factory preset
    Rank rank;
    bool listed;
} ShelfEntry;

// Starts as all zeros. The listed entries come first, by chip, category and name.
typedef struct {
    ShelfEntry *entries;
    size_t count;
    size_t listed_count;
} Shelf;

// Takes over the preset, unless memory runs out. Call shelf_arrange after any number of changes.
bool shelf_add(Shelf *shelf, Preset *preset, const char *path, Rank rank);
void shelf_arrange(Shelf *shelf);
void shelf_release(Shelf *shelf);

// Each gives NULL if there is none. A user's preset also answers to the name of its file.
ShelfEntry *shelf_by_name(const Shelf *shelf, const char *name);
ShelfEntry *shelf_by_path(const Shelf *shelf, const char *path);
ShelfEntry *shelf_by_preset(const Shelf *shelf, const Preset *preset);
