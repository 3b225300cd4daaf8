#include "formats/preset_index.h"

#include "base/path.h"
#include "base/suggestion.h"
#include "base/text.h"
#include "formats/factory.h"
#include "formats/general_midi.h"
#include "formats/preset_json.h"
#include "formats/shelf.h"

#include <assert.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Also ends the walk through a folder that links to itself.
enum { MAX_FOLDER_DEPTH = 4 };

// A file in the user's folder that did not load.
typedef struct BrokenFile {
    struct BrokenFile *next;
    char path[];
} BrokenFile;

struct PresetIndex {
    Shelf shelf;
    GeneralMidiMap general_midi;
    BrokenFile *broken_files;
};

// Takes the result of a reader, which may be NULL.
static bool shelve(PresetIndex *preset_index, Preset *preset, const char *path, Rank rank,
                   Error *error) {
    if (preset != NULL && !shelf_add(&preset_index->shelf, preset, path, rank)) {
        preset_free(preset);
        return error_set(error, "out of memory");
    }
    return preset != NULL;
}

static const Preset *preset_named(const PresetIndex *preset_index, const char *name) {
    const ShelfEntry *entry = shelf_by_name(&preset_index->shelf, name);
    return entry == NULL ? NULL : entry->preset;
}

static bool unknown_name(const PresetIndex *preset_index, const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    for (size_t index = 0; index < preset_index_count(preset_index); index++) {
        suggestion_offer(&suggestion, preset_index_at(preset_index, index)->name);
    }
    if (suggestion.best == NULL) {
        return error_set(error, "no preset is named \"%.200s\"; `pwlsynth presets` lists them",
                         name);
    }
    return error_set(error, "no preset is named \"%.200s\"; did you mean \"%s\"?", name,
                     suggestion.best);
}

static bool check_mapped(const PresetIndex *preset_index, const char *name, Error *error) {
    if (name[0] == '\0' || preset_named(preset_index, name) != NULL) {
        return true;
    }
    unknown_name(preset_index, name, error);
    return error_prefix(error, "%s: ", factory_general_midi.origin);
}

static bool add_factory(PresetIndex *preset_index, Error *error) {
    for (size_t index = 0; index < factory_preset_count; index++) {
        const FactoryFile *file = &factory_presets[index];
        Preset *preset = preset_parse(file->text, file->origin, error);
        if (!shelve(preset_index, preset, NULL, RANK_FACTORY, error)) {
            return false;
        }
    }
    shelf_arrange(&preset_index->shelf);
    GeneralMidiMap *map = &preset_index->general_midi;
    bool valid =
        general_midi_parse(map, factory_general_midi.text, factory_general_midi.origin, error);
    for (size_t program = 0; valid && program < BANK_PROGRAM_COUNT; program++) {
        valid = check_mapped(preset_index, map->programs[program], error) &&
                check_mapped(preset_index, map->kits[program], error);
    }
    return valid;
}

PresetIndex *preset_index_create(Error *error) {
    PresetIndex *preset_index = calloc(1, sizeof *preset_index);
    if (preset_index == NULL) {
        error_set(error, "out of memory");
    } else if (!add_factory(preset_index, error)) {
        preset_index_free(preset_index);
        return NULL;
    }
    return preset_index;
}

void preset_index_free(PresetIndex *preset_index) {
    if (preset_index == NULL) {
        return;
    }
    while (preset_index->broken_files != NULL) {
        BrokenFile *file = preset_index->broken_files;
        preset_index->broken_files = file->next;
        free(file);
    }
    shelf_release(&preset_index->shelf);
    free(preset_index);
}

bool preset_index_user_folder(char folder[PATH_MAX]) {
    return path_of_user(PATH_USER_DATA, "/presets", folder);
}

// One spelling for each file, which holds in any working folder. A pipe keeps the name it was
// given.
static void resolve(const char *path, char resolved[PATH_MAX]) {
    if (realpath(path, resolved) == NULL) {
        snprintf(resolved, PATH_MAX, "%s", path);
    }
}

bool preset_index_is_in_user_folder(const char *resolved_path) {
    char folder[PATH_MAX];
    char resolved_folder[PATH_MAX];
    return preset_index_user_folder(folder) && realpath(folder, resolved_folder) != NULL &&
           path_below(resolved_folder, resolved_path) != NULL;
}

static Rank rank_of(const char *resolved_path) {
    return preset_index_is_in_user_folder(resolved_path) ? RANK_USER : RANK_OPENED;
}

// Loads the file unless it is there already, and leaves the shelf to be arranged.
static const Preset *open_file(PresetIndex *preset_index, const char *path, Rank least_rank,
                               Error *error) {
    char resolved[PATH_MAX];
    resolve(path, resolved);
    ShelfEntry *entry = shelf_by_path(&preset_index->shelf, resolved);
    if (entry != NULL) {
        entry->rank = least_rank == RANK_USER ? RANK_USER : entry->rank;
        return entry->preset;
    }
    const Rank rank = least_rank == RANK_USER ? RANK_USER : rank_of(resolved);
    Preset *preset = preset_load(path, error);
    return shelve(preset_index, preset, resolved, rank, error) ? preset : NULL;
}

// False if it was known to be broken.
static bool note_broken(PresetIndex *preset_index, const char *path) {
    for (const BrokenFile *file = preset_index->broken_files; file != NULL; file = file->next) {
        if (strcmp(file->path, path) == 0) {
            return false;
        }
    }
    const size_t path_size = strlen(path) + 1;
    BrokenFile *file = malloc(sizeof *file + path_size);
    if (file != NULL) {
        file->next = preset_index->broken_files;
        memcpy(file->path, path, path_size);
        preset_index->broken_files = file;
    }
    return true;
}

typedef struct {
    PresetIndex *preset_index;
    void (*warn)(void *context, const Error *error);
    void *context;
} Search;

// Editors and other systems leave hidden files behind, such as .#name.json and ._name.json.
static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static void search_path(const Search *search, const char *path, int depth) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return;
    }
    if (S_ISREG(status.st_mode) && path_has_ending(path, ".json")) {
        Error error;
        if (open_file(search->preset_index, path, RANK_USER, &error) == NULL &&
            note_broken(search->preset_index, path) && search->warn != NULL) {
            search->warn(search->context, &error);
        }
    } else if (S_ISDIR(status.st_mode) && depth <= MAX_FOLDER_DEPTH) {
        struct dirent **entries = NULL;
        const int count = scandir(path, &entries, is_visible, versionsort);
        for (int index = 0; index < count; index++) {
            char inner[PATH_MAX];
            if (snprintf(inner, sizeof inner, "%s/%s", path, entries[index]->d_name) < PATH_MAX) {
                search_path(search, inner, depth + 1);
            }
            free(entries[index]);
        }
        free(entries);
    }
}

void preset_index_add_user_presets(PresetIndex *preset_index,
                                   void (*warn)(void *context, const Error *error), void *context) {
    char folder[PATH_MAX];
    if (preset_index_user_folder(folder)) {
        search_path(&(Search){preset_index, warn, context}, folder, 0);
        shelf_arrange(&preset_index->shelf);
    }
}

size_t preset_index_count(const PresetIndex *preset_index) {
    return preset_index->shelf.listed_count;
}

const Preset *preset_index_at(const PresetIndex *preset_index, size_t index) {
    return preset_index->shelf.entries[index].preset;
}

static const char *broken_file_named(const PresetIndex *preset_index, const char *name) {
    for (const BrokenFile *file = preset_index->broken_files; file != NULL; file = file->next) {
        char stem[PRESET_NAME_SIZE];
        path_stem(file->path, stem, sizeof stem);
        if (text_same_name(stem, name) && access(file->path, F_OK) == 0) {
            return file->path;
        }
    }
    return NULL;
}

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

const Preset *preset_index_find_beside(PresetIndex *preset_index, const char *name_or_path,
                                       const char *origin, Error *error) {
    const ShelfEntry *named = shelf_by_name(&preset_index->shelf, name_or_path);
    const char *broken = broken_file_named(preset_index, name_or_path);
    if (named != NULL && (broken == NULL || named->rank == RANK_USER)) {
        return named->preset;
    }
    const Preset *preset = NULL;
    char path[PATH_MAX];
    if (broken != NULL) {
        // Reading it again gives its error, or the preset if it has been mended.
        preset = open_file(preset_index, broken, RANK_USER, error);
    } else if (path_beside(origin, name_or_path, path) &&
               (strchr(name_or_path, '/') != NULL || path_has_ending(path, ".json") ||
                is_file(path))) {
        preset = open_file(preset_index, path, RANK_OPENED, error);
    } else {
        unknown_name(preset_index, name_or_path, error);
    }
    shelf_arrange(&preset_index->shelf);
    return preset;
}

const Preset *preset_index_find(PresetIndex *preset_index, const char *name_or_path, Error *error) {
    return preset_index_find_beside(preset_index, name_or_path, "", error);
}

bool preset_index_knows_by_name(const PresetIndex *preset_index, const Preset *preset) {
    const ShelfEntry *entry = shelf_by_name(&preset_index->shelf, preset->name);
    return entry != NULL && entry->preset == preset && entry->rank >= RANK_FACTORY;
}

const char *preset_index_path(const PresetIndex *preset_index, const Preset *preset) {
    const ShelfEntry *entry = shelf_by_preset(&preset_index->shelf, preset);
    return entry == NULL ? NULL : entry->path;
}

bool preset_index_add(PresetIndex *preset_index, Preset *preset, const char *path) {
    char resolved[PATH_MAX];
    resolve(path, resolved);
    const bool added = shelf_add(&preset_index->shelf, preset, resolved, rank_of(resolved));
    shelf_arrange(&preset_index->shelf);
    return added;
}

Preset *preset_index_replace(PresetIndex *preset_index, const Preset *old, Preset *replacement) {
    ShelfEntry *entry = shelf_by_preset(&preset_index->shelf, old);
    assert(entry != NULL);
    Preset *replaced = entry->preset;
    entry->preset = replacement;
    shelf_arrange(&preset_index->shelf);
    return replaced;
}

void preset_index_fill_bank(const PresetIndex *preset_index, Bank *bank) {
    *bank = (Bank){0};
    for (size_t program = 0; program < BANK_PROGRAM_COUNT; program++) {
        bank->general_midi[program] =
            preset_named(preset_index, preset_index->general_midi.programs[program]);
        bank->kits[program] = preset_named(preset_index, preset_index->general_midi.kits[program]);
    }
    for (Rank rank = RANK_OPENED; rank <= RANK_USER; rank++) {
        for (size_t index = 0; index < preset_index_count(preset_index); index++) {
            const ShelfEntry *entry = &preset_index->shelf.entries[index];
            if (entry->rank == rank && entry->preset->program != 0) {
                bank->by_chip[entry->preset->sound.chip][entry->preset->program - 1] =
                    entry->preset;
            }
        }
    }
}
