#include "preset/library.h"

#include "base/path.h"
#include "base/suggestion.h"
#include "base/text.h"
#include "preset/factory.h"
#include "preset/general_midi.h"
#include "preset/preset_json.h"
#include "preset/shelf.h"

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

struct Library {
    Shelf shelf;
    GeneralMidiMap general_midi;
    BrokenFile *broken_files;
};

// Takes the result of a reader, which may be NULL.
static bool shelve(Library *library, Preset *preset, const char *path, Rank rank,
                   Problem *problem) {
    if (preset != NULL && !shelf_add(&library->shelf, preset, path, rank)) {
        preset_free(preset);
        return problem_set(problem, "out of memory");
    }
    return preset != NULL;
}

static const Preset *preset_named(const Library *library, const char *name) {
    const ShelfEntry *entry = shelf_by_name(&library->shelf, name);
    return entry == NULL ? NULL : entry->preset;
}

static bool unknown_name(const Library *library, const char *name, Problem *problem) {
    Suggestion suggestion = {.typed = name};
    for (size_t index = 0; index < library_count(library); index++) {
        suggestion_offer(&suggestion, library_at(library, index)->name);
    }
    if (suggestion.best == NULL) {
        return problem_set(problem, "no preset is named \"%.200s\"; `pwlsynth presets` lists them",
                           name);
    }
    return problem_set(problem, "no preset is named \"%.200s\"; did you mean \"%s\"?", name,
                       suggestion.best);
}

static bool check_mapped(const Library *library, const char *name, Problem *problem) {
    if (name[0] == '\0' || preset_named(library, name) != NULL) {
        return true;
    }
    unknown_name(library, name, problem);
    return problem_prefix(problem, "%s: ", factory_general_midi.origin);
}

static bool add_factory(Library *library, Problem *problem) {
    for (size_t index = 0; index < factory_preset_count; index++) {
        const FactoryFile *file = &factory_presets[index];
        Preset *preset = preset_parse(file->text, file->origin, problem);
        if (!shelve(library, preset, NULL, RANK_FACTORY, problem)) {
            return false;
        }
    }
    shelf_arrange(&library->shelf);
    GeneralMidiMap *map = &library->general_midi;
    bool valid =
        general_midi_parse(map, factory_general_midi.text, factory_general_midi.origin, problem);
    for (size_t program = 0; valid && program < BANK_PROGRAM_COUNT; program++) {
        valid = check_mapped(library, map->programs[program], problem) &&
                check_mapped(library, map->kits[program], problem);
    }
    return valid;
}

Library *library_create(Problem *problem) {
    Library *library = calloc(1, sizeof *library);
    if (library == NULL) {
        problem_set(problem, "out of memory");
    } else if (!add_factory(library, problem)) {
        library_free(library);
        return NULL;
    }
    return library;
}

void library_free(Library *library) {
    if (library == NULL) {
        return;
    }
    while (library->broken_files != NULL) {
        BrokenFile *file = library->broken_files;
        library->broken_files = file->next;
        free(file);
    }
    shelf_release(&library->shelf);
    free(library);
}

bool library_user_folder(char folder[PATH_MAX]) {
    return path_of_user(PATH_USER_DATA, "/presets", folder);
}

// One spelling for each file, which holds in any working folder. A pipe keeps the name it was
// given.
static void resolve(const char *path, char resolved[PATH_MAX]) {
    if (realpath(path, resolved) == NULL) {
        snprintf(resolved, PATH_MAX, "%s", path);
    }
}

bool library_is_in_user_folder(const char *resolved_path) {
    char folder[PATH_MAX];
    char resolved_folder[PATH_MAX];
    return library_user_folder(folder) && realpath(folder, resolved_folder) != NULL &&
           path_below(resolved_folder, resolved_path) != NULL;
}

static Rank rank_of(const char *resolved_path) {
    return library_is_in_user_folder(resolved_path) ? RANK_USER : RANK_OPENED;
}

// Loads the file unless it is there already, and leaves the shelf to be arranged.
static const Preset *open_file(Library *library, const char *path, Rank least_rank,
                               Problem *problem) {
    char resolved[PATH_MAX];
    resolve(path, resolved);
    ShelfEntry *entry = shelf_by_path(&library->shelf, resolved);
    if (entry != NULL) {
        entry->rank = least_rank == RANK_USER ? RANK_USER : entry->rank;
        return entry->preset;
    }
    const Rank rank = least_rank == RANK_USER ? RANK_USER : rank_of(resolved);
    Preset *preset = preset_load(path, problem);
    return shelve(library, preset, resolved, rank, problem) ? preset : NULL;
}

// False if it was known to be broken.
static bool note_broken(Library *library, const char *path) {
    for (const BrokenFile *file = library->broken_files; file != NULL; file = file->next) {
        if (strcmp(file->path, path) == 0) {
            return false;
        }
    }
    const size_t path_size = strlen(path) + 1;
    BrokenFile *file = malloc(sizeof *file + path_size);
    if (file != NULL) {
        file->next = library->broken_files;
        memcpy(file->path, path, path_size);
        library->broken_files = file;
    }
    return true;
}

typedef struct {
    Library *library;
    void (*warn)(void *context, const Problem *problem);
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
        Problem problem;
        if (open_file(search->library, path, RANK_USER, &problem) == NULL &&
            note_broken(search->library, path) && search->warn != NULL) {
            search->warn(search->context, &problem);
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

void library_add_user_presets(Library *library, void (*warn)(void *context, const Problem *problem),
                              void *context) {
    char folder[PATH_MAX];
    if (library_user_folder(folder)) {
        search_path(&(Search){library, warn, context}, folder, 0);
        shelf_arrange(&library->shelf);
    }
}

size_t library_count(const Library *library) {
    return library->shelf.listed_count;
}

const Preset *library_at(const Library *library, size_t index) {
    return library->shelf.entries[index].preset;
}

static const char *broken_file_named(const Library *library, const char *name) {
    for (const BrokenFile *file = library->broken_files; file != NULL; file = file->next) {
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

const Preset *library_find_beside(Library *library, const char *name_or_path, const char *origin,
                                  Problem *problem) {
    const ShelfEntry *named = shelf_by_name(&library->shelf, name_or_path);
    const char *broken = broken_file_named(library, name_or_path);
    if (named != NULL && (broken == NULL || named->rank == RANK_USER)) {
        return named->preset;
    }
    const Preset *preset = NULL;
    char path[PATH_MAX];
    if (broken != NULL) {
        // Reading it again gives its problem, or the preset if it has been mended.
        preset = open_file(library, broken, RANK_USER, problem);
    } else if (path_beside(origin, name_or_path, path) &&
               (strchr(name_or_path, '/') != NULL || path_has_ending(path, ".json") ||
                is_file(path))) {
        preset = open_file(library, path, RANK_OPENED, problem);
    } else {
        unknown_name(library, name_or_path, problem);
    }
    shelf_arrange(&library->shelf);
    return preset;
}

const Preset *library_find(Library *library, const char *name_or_path, Problem *problem) {
    return library_find_beside(library, name_or_path, "", problem);
}

bool library_knows_by_name(const Library *library, const Preset *preset) {
    const ShelfEntry *entry = shelf_by_name(&library->shelf, preset->name);
    return entry != NULL && entry->preset == preset && entry->rank >= RANK_FACTORY;
}

const char *library_path(const Library *library, const Preset *preset) {
    const ShelfEntry *entry = shelf_by_preset(&library->shelf, preset);
    return entry == NULL ? NULL : entry->path;
}

bool library_add(Library *library, Preset *preset, const char *path) {
    char resolved[PATH_MAX];
    resolve(path, resolved);
    const bool added = shelf_add(&library->shelf, preset, resolved, rank_of(resolved));
    shelf_arrange(&library->shelf);
    return added;
}

Preset *library_replace(Library *library, const Preset *old, Preset *replacement) {
    ShelfEntry *entry = shelf_by_preset(&library->shelf, old);
    assert(entry != NULL);
    Preset *replaced = entry->preset;
    entry->preset = replacement;
    shelf_arrange(&library->shelf);
    return replaced;
}

void library_fill_bank(const Library *library, Bank *bank) {
    *bank = (Bank){0};
    for (size_t program = 0; program < BANK_PROGRAM_COUNT; program++) {
        bank->general_midi[program] =
            preset_named(library, library->general_midi.programs[program]);
        bank->kits[program] = preset_named(library, library->general_midi.kits[program]);
    }
    for (Rank rank = RANK_OPENED; rank <= RANK_USER; rank++) {
        for (size_t index = 0; index < library_count(library); index++) {
            const ShelfEntry *entry = &library->shelf.entries[index];
            if (entry->rank == rank && entry->preset->program != 0) {
                bank->by_chip[entry->preset->sound.chip][entry->preset->program - 1] =
                    entry->preset;
            }
        }
    }
}
