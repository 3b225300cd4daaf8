// All that a host's project holds of the plug-in beside its chosen preset, as one JSON document. It
// needs no other file. docs/plugin.md describes it.
#pragma once

#include "instrument/instrument.h"
#include "preset/preset_list.h"

#define PROJECT_FORMAT 1

// Of the set in the editor, which it keeps while a single preset plays in its place.
typedef struct {
    bool exists;
    bool is_unsaved;
    char origin[PATH_MAX];
} SetRemarks;

// It holds references to its set and its presets.
typedef struct {
    // Of this it has the programs, the scene, the tuning, the transposition and what is learned.
    InstrumentState state;
    PresetId home;              // what the chosen preset is a version of
    char home_origin[PATH_MAX]; // only as read
    const Set *set;             // or NULL
    bool plays_set;
    SetRemarks set_remarks;
    PresetList presets; // those that it holds whole
} Project;

// For the caller to free; NULL if memory runs out.
char *project_print(const Project *project, const PresetIndex *preset_index);
// Adds the presets that the index lacks, and leaves its others as they are. `home` is none if the
// index lacks that one. Release the project after a failure too.
bool project_parse(Project *project, const char *text, PresetIndex *preset_index, Error *error);
void project_release(Project *project);
