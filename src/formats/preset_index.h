// The presets at hand: the factory's, which are compiled in, the user's, and any opened by path.
// The preset index owns them all. Use it from one thread, and never from the audio thread.
#pragma once

#include "preset/bank.h"

#include <limits.h>

typedef struct PresetIndex PresetIndex;

// The factory presets alone. Touches no file. NULL on failure.
PresetIndex *preset_index_create(Error *error);
void preset_index_free(PresetIndex *preset_index);

// $XDG_DATA_HOME/pwlsynth/presets, whether or not it exists. False if there is no home folder.
bool preset_index_user_folder(char folder[PATH_MAX]);
// For a path as realpath gives it.
bool preset_index_is_in_user_folder(const char *resolved_path);

// Adds every preset in the user's folder; one with a factory preset's name takes its place.
// A broken file is reported to `warn`, which may be NULL, and left out; asking for it by name later
// gives its error. Calling this again adds only files that are new.
void preset_index_add_user_presets(PresetIndex *preset_index,
                                   void (*warn)(void *context, const Error *error), void *context);

// Listed by chip, then category, then name. Adding a preset may move the others.
size_t preset_index_count(const PresetIndex *preset_index);
const Preset *preset_index_at(const PresetIndex *preset_index, size_t index);

// By name in any letter case, or by path, in which case the file is loaded once and listed from
// then on. For an unknown name the error suggests the nearest.
const Preset *preset_index_find(PresetIndex *preset_index, const char *name_or_path, Error *error);

// The same for a name or path written in the file `origin`, from whose folder a path counts.
const Preset *preset_index_find_beside(PresetIndex *preset_index, const char *name_or_path,
                                       const char *origin, Error *error);
// Whether the preset's name finds it, in this run and the next. Otherwise it takes its path.
bool preset_index_knows_by_name(const PresetIndex *preset_index, const Preset *preset);

// The file that a preset came from; NULL for a factory preset.
const char *preset_index_path(const PresetIndex *preset_index, const Preset *preset);

// Takes over a preset that was saved at `path`. False, and not taken, if memory runs out.
bool preset_index_add(PresetIndex *preset_index, Preset *preset, const char *path);

// Takes over `replacement` in the place of `old`, and gives `old` back for the caller to free once
// nothing plays it. `old` must be one of the preset index's.
Preset *preset_index_replace(PresetIndex *preset_index, const Preset *old, Preset *replacement);

// The General MIDI map and the chips' banks, as the preset index stands now.
void preset_index_fill_bank(const PresetIndex *preset_index, Bank *bank);
