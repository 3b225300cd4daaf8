// The presets at hand: the factory's, which are compiled in, the user's, and any opened by path.
// The library owns them all. Use it from one thread, and never from the audio thread.
#pragma once

#include "preset/bank.h"

#include <limits.h>

typedef struct Library Library;

// The factory presets alone. Touches no file. NULL on failure.
Library *library_create(Problem *problem);
void library_free(Library *library);

// $XDG_DATA_HOME/pwlsynth/presets, whether or not it exists. False if there is no home folder.
bool library_user_folder(char folder[PATH_MAX]);
// For a path as realpath gives it.
bool library_is_in_user_folder(const char *resolved_path);

// Adds every preset in the user's folder; one with a factory preset's name takes its place.
// A broken file is reported to `warn`, which may be NULL, and left out; asking for it by name later
// gives its problem. Calling this again adds only files that are new.
void library_add_user_presets(Library *library, void (*warn)(void *context, const Problem *problem),
                              void *context);

// Listed by chip, then category, then name. Adding a preset may move the others.
size_t library_count(const Library *library);
const Preset *library_at(const Library *library, size_t index);

// By name in any letter case, or by path, in which case the file is loaded once and listed from
// then on. For an unknown name the problem suggests the nearest.
const Preset *library_find(Library *library, const char *name_or_path, Problem *problem);

// The same for a name or path written in the file `origin`, from whose folder a path counts.
const Preset *library_find_beside(Library *library, const char *name_or_path, const char *origin,
                                  Problem *problem);
// Whether the preset's name finds it, in this run and the next. Otherwise it takes its path.
bool library_knows_by_name(const Library *library, const Preset *preset);

// The file that a preset came from; NULL for a factory preset.
const char *library_path(const Library *library, const Preset *preset);

// Takes over a preset that was saved at `path`. False, and not taken, if memory runs out.
bool library_add(Library *library, Preset *preset, const char *path);

// Takes over `replacement` in the place of `old`, and gives `old` back for the caller to free once
// nothing plays it. `old` must be one of the library's.
Preset *library_replace(Library *library, const Preset *old, Preset *replacement);

// The General MIDI map and the chips' banks, as the library stands now.
void library_fill_bank(const Library *library, Bank *bank);
