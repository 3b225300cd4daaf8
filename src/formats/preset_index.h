// The presets at hand: the factory's, which are compiled in, the user's, and any opened by path.
// Use it from one thread, and never from the audio thread.
//
// It holds the newest version of each. A preset that it returns is borrowed until that one is
// updated: keep its id, or take a reference.
#pragma once

#include "preset/bank.h"

#include <limits.h>

typedef struct PresetIndex PresetIndex;
typedef void Warn(void *context, const Error *error);

static inline void warn_nobody(void *context, const Error *error) {
    (void)context, (void)error;
}

// The factory presets alone. Touches no file. NULL on failure.
PresetIndex *preset_index_create(Error *error);
void preset_index_free(PresetIndex *index);

// $XDG_DATA_HOME/pwlsynth/presets, whether or not it exists. False if there is no home folder.
bool preset_index_user_folder(char folder[PATH_MAX]);
// Whether a path lies in it, spelt as it is, and is not hidden.
bool preset_index_is_user_path(const char *path);

// Adds every preset in the user's folder; one with a factory preset's name takes its place.
// A broken file is reported to `warn`, which may be NULL, and left out; asking for it by name later
// gives its error. Calling this again adds only files that are new.
void preset_index_add_user_presets(PresetIndex *index, Warn *warn, void *context);
// The same for a file or folder that has just appeared there.
void preset_index_add_user_path(PresetIndex *index, const char *path, Warn *warn, void *context);

// Listed by chip, then category, then name. Adding a preset may move the others.
size_t preset_index_count(const PresetIndex *index);
const Preset *preset_index_at(const PresetIndex *index, size_t place);

// These read no file, and give NULL if there is none. Ids count up from 1 as presets are added.
const Preset *preset_index_by_id(const PresetIndex *index, PresetId id);
const Preset *preset_index_by_name(const PresetIndex *index, const char *name);
const Preset *preset_index_by_path(const PresetIndex *index, const char *path);
const Preset *preset_index_factory_namesake(const PresetIndex *index, const Preset *preset);
PresetId preset_index_last_id(const PresetIndex *index);

// By name in any letter case, or by path, in which case the file is loaded once and listed from
// then on. For an unknown name the error suggests the nearest.
const Preset *preset_index_find(PresetIndex *index, const char *name_or_path, Error *error);
// The same for a name or path written in the file `origin`, from whose folder a path counts.
const Preset *preset_index_find_beside(PresetIndex *index, const char *name_or_path,
                                       const char *origin, Error *error);

// Whether the preset's name finds it, in this run and the next. Otherwise it takes its path.
bool preset_index_knows_by_name(const PresetIndex *index, const Preset *preset);
// What a stored file should call it; NULL if only its path will do. For a user's preset this is its
// file's name if that finds it, as renaming leaves it alone.
const char *preset_index_lasting_name(const PresetIndex *index, const Preset *preset);
// The file that a preset came from; NULL for a factory preset.
const char *preset_index_path(const PresetIndex *index, const Preset *preset);

// Gives an id to a preset that was saved at `path`, and takes a reference. False if memory runs
// out.
bool preset_index_add(PresetIndex *index, Preset *preset, const char *path);
// The same for a stand-in for what preset_index_find_beside has not found. It is not listed.
const Preset *preset_index_add_missing(PresetIndex *index, const char *name_or_path,
                                       const char *origin, Error *error);
// From now on only its id finds it.
void preset_index_retire(PresetIndex *index, PresetId id);
// Takes a reference to a new version of one of its presets.
void preset_index_update(PresetIndex *index, const Preset *preset);

// A draft of the General MIDI map and the chips' banks, as the index stands now.
void preset_index_fill_bank(const PresetIndex *index, Bank *bank);
