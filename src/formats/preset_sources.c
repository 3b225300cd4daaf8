// Filling a preset index: from the factory's presets, the user's folder and files named by path.
#include "formats/preset_entries.h"

#include "base/file.h"
#include "base/path.h"
#include "base/suggestion.h"
#include "base/text.h"
#include "formats/factory.h"
#include "formats/preset_json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Takes over the result of a reader, which may be NULL.
static bool add(PresetIndex *index, Preset *preset, const char *path, Rank rank, Error *error) {
    const bool is_added = preset != NULL && (index_add_entry(index, preset, path, rank) ||
                                             error_set(error, "out of memory"));
    shared_release(preset);
    return is_added;
}

static bool unknown_name(const PresetIndex *index, const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    for (size_t place = 0; place < preset_index_count(index); place++) {
        suggestion_offer(&suggestion, preset_index_at(index, place)->name);
    }
    error_set(error, "no preset is named \"%.200s\"", name);
    return suggestion_advise(suggestion, "`pwlsynth presets` lists them", error);
}

static bool check_mapped(const PresetIndex *index, const char *name, Error *error) {
    if (name[0] == '\0' || preset_index_by_name(index, name) != NULL) {
        return true;
    }
    unknown_name(index, name, error);
    return error_prefix(error, "%s: ", factory_general_midi.origin);
}

static bool add_factory(PresetIndex *index, Error *error) {
    for (size_t place = 0; place < factory_preset_count; place++) {
        const FactoryFile *file = &factory_presets[place];
        Preset *preset = preset_parse(file->text, file->origin, error);
        if (!add(index, preset, "", RANK_FACTORY, error)) {
            return false;
        }
    }
    GeneralMidiMap *map = &index->general_midi;
    bool valid =
        general_midi_parse(map, factory_general_midi.text, factory_general_midi.origin, error);
    for (size_t program = 0; valid && program < BANK_PROGRAM_COUNT; program++) {
        valid = check_mapped(index, map->programs[program], error) &&
                check_mapped(index, map->kits[program], error);
    }
    return valid;
}

PresetIndex *preset_index_create(Error *error) {
    PresetIndex *index = calloc(1, sizeof *index);
    if (index == NULL) {
        error_set(error, "out of memory");
    } else if (!add_factory(index, error)) {
        preset_index_free(index);
        return NULL;
    }
    return index;
}

bool preset_index_user_folder(char folder[PATH_MAX]) {
    return path_of_user(PATH_USER_DATA, "/presets", folder);
}

// One spelling for each file, whatever the working folder. A pipe keeps the name it was given.
static void resolve(const char *path, char resolved[PATH_MAX]) {
    if (realpath(path, resolved) == NULL) {
        snprintf(resolved, PATH_MAX, "%s", path);
    }
}

const Preset *preset_index_by_path(const PresetIndex *index, const char *path) {
    char resolved[PATH_MAX];
    resolve(path, resolved);
    const PresetEntry *entry = index_entry_by_path(index, resolved);
    return entry == NULL ? NULL : entry->preset;
}

static Rank rank_of(const char *resolved_path) {
    char folder[PATH_MAX];
    char resolved_folder[PATH_MAX];
    const bool is_users = preset_index_user_folder(folder) &&
                          realpath(folder, resolved_folder) != NULL &&
                          path_below(resolved_folder, resolved_path) != NULL;
    return is_users ? RANK_USER : RANK_OPENED;
}

// Loads the file unless it is there already.
static const Preset *open_file(PresetIndex *index, const char *path, bool is_users, Error *error) {
    char resolved[PATH_MAX];
    resolve(path, resolved);
    PresetEntry *entry = index_entry_by_path(index, resolved);
    if (entry == NULL) {
        Preset *preset = preset_load(path, error);
        return add(index, preset, resolved, is_users ? RANK_USER : rank_of(resolved), error)
                   ? preset
                   : NULL;
    }
    if (is_users) {
        entry->rank = RANK_USER;
        index->is_sorted = false;
    }
    return entry->preset;
}

// False if it was known to be broken.
static bool note_broken(PresetIndex *index, const char *path) {
    for (const BrokenFile *file = index->broken_files; file != NULL; file = file->next) {
        if (strcmp(file->path, path) == 0) {
            return false;
        }
    }
    const size_t path_size = strlen(path) + 1;
    BrokenFile *file = malloc(sizeof *file + path_size);
    if (file != NULL) {
        file->next = index->broken_files;
        memcpy(file->path, path, path_size);
        index->broken_files = file;
    }
    return true;
}

typedef struct {
    PresetIndex *index;
    Warn *warn;
    void *context;
    const char *saved_path; // what has just appeared; NULL when the whole folder is searched
} Search;

static void add_user_file(void *context, const char *path, const struct stat *status) {
    const Search *search = context;
    const bool is_saved = search->saved_path != NULL && strcmp(path, search->saved_path) == 0;
    // In a folder that is still being copied, an empty file has yet to be written.
    const bool is_unwritten = search->saved_path != NULL && !is_saved && status->st_size == 0;
    Error error;
    if (!S_ISREG(status->st_mode) || !path_has_ending(path, ".json") || is_unwritten ||
        open_file(search->index, path, true, &error) != NULL) {
        return;
    }
    if ((note_broken(search->index, path) || is_saved) && search->warn != NULL) {
        search->warn(search->context, &error);
    }
}

void preset_index_add_user_presets(PresetIndex *index, Warn *warn, void *context) {
    char folder[PATH_MAX];
    if (preset_index_user_folder(folder)) {
        file_walk(folder, add_user_file, &(Search){index, warn, context, NULL});
    }
}

bool preset_index_is_user_path(const char *path) {
    char folder[PATH_MAX];
    const char *below = preset_index_user_folder(folder) ? path_below(folder, path) : NULL;
    return below != NULL && path_file_name(below)[0] != '.';
}

void preset_index_add_user_path(PresetIndex *index, const char *path, Warn *warn, void *context) {
    file_walk(path, add_user_file, &(Search){index, warn, context, path});
}

static const char *broken_file_named(const PresetIndex *index, const char *name) {
    for (const BrokenFile *file = index->broken_files; file != NULL; file = file->next) {
        char stem[PRESET_NAME_SIZE];
        path_stem(file->path, stem, sizeof stem);
        if (text_same_name(stem, name) && access(file->path, F_OK) == 0) {
            return file->path;
        }
    }
    return NULL;
}

static bool is_path(const char *name_or_path) {
    return strchr(name_or_path, '/') != NULL || path_has_ending(name_or_path, ".json");
}

const Preset *preset_index_find_beside(PresetIndex *index, const char *name_or_path,
                                       const char *origin, Error *error) {
    const PresetEntry *named = index_entry_by_name(index, name_or_path);
    const char *broken = broken_file_named(index, name_or_path);
    if (named != NULL && (broken == NULL || named->rank == RANK_USER)) {
        return named->preset;
    }
    if (broken != NULL) {
        // Reading it again gives its error, or the preset if it has been fixed.
        return open_file(index, broken, true, error);
    }
    char path[PATH_MAX];
    if (path_beside(origin, name_or_path, path) &&
        (is_path(name_or_path) || file_is_regular(path))) {
        return open_file(index, path, false, error);
    }
    unknown_name(index, name_or_path, error);
    return NULL;
}

const Preset *preset_index_find(PresetIndex *index, const char *name_or_path, Error *error) {
    return preset_index_find_beside(index, name_or_path, "", error);
}

bool preset_index_add(PresetIndex *index, Preset *preset, const char *path) {
    char resolved[PATH_MAX];
    resolve(path, resolved);
    return index_add_entry(index, preset, resolved, rank_of(resolved));
}

// realpath cannot spell a file that is not there, so this starts from the folder of `origin`.
static bool place_missing(const char *name, const char *origin, char path[PATH_MAX]) {
    char resolved[PATH_MAX];
    resolve(origin, resolved);
    return path_beside(resolved, strncmp(name, "./", 2) == 0 ? name + 2 : name, path);
}

const Preset *preset_index_add_missing(PresetIndex *index, const char *name_or_path,
                                       const char *origin, Error *error) {
    char path[PATH_MAX] = "";
    char name[PRESET_NAME_SIZE];
    utf8_copy_printable(name, sizeof name, name_or_path, strlen(name_or_path));
    if (is_path(name_or_path) && place_missing(name_or_path, origin, path)) {
        path_stem(path, name, sizeof name);
    }
    // A set is read again at every edit of its file.
    for (size_t place = 0; place < index->count; place++) {
        const PresetEntry *entry = index->entries[place];
        if (entry->preset->is_missing && strcmp(entry->preset->name, name) == 0 &&
            strcmp(entry->path, path) == 0) {
            return entry->preset;
        }
    }
    Preset *preset = preset_create_missing(name);
    if (preset == NULL) {
        error_set(error, "out of memory");
    }
    return add(index, preset, path, RANK_RETIRED, error) ? preset : NULL;
}
