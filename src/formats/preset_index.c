#include "formats/preset_index.h"

#include "base/file.h"
#include "base/path.h"
#include "base/suggestion.h"
#include "base/text.h"
#include "formats/factory.h"
#include "formats/general_midi.h"
#include "formats/preset_json.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Of presets that share a name or a program, the one with the highest rank gets it.
typedef enum {
    RANK_RETIRED, // a later save took its path; kept because a set may still name it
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

// The index in memory. A look-up takes the same time however many presets there are.

static const Preset *preset_of_entry(const PresetEntry *entry) {
    return entry == NULL ? NULL : entry->preset;
}

void preset_index_free(PresetIndex *index) {
    if (index == NULL) {
        return;
    }
    while (index->broken_files != NULL) {
        BrokenFile *file = index->broken_files;
        index->broken_files = file->next;
        free(file);
    }
    for (size_t place = 0; place < index->count; place++) {
        shared_release(index->entries[place]->preset);
        free(index->entries[place]);
    }
    free(index->entries);
    free(index->listed);
    free(index);
}

static PresetEntry *entry_by_id(const PresetIndex *index, PresetId id) {
    return id == PRESET_NO_ID || id > index->count ? NULL : index->entries[id - 1];
}

// FNV-1a, blind to letter case.
static size_t bucket_of(const char *text) {
    uint32_t hash = 2166136261U;
    for (; *text != '\0'; text++) {
        hash = (hash ^ (unsigned char)text_lower(*text)) * 16777619U;
    }
    return hash % BUCKET_COUNT;
}

static void link_entry(PresetIndex *index, PresetEntry *entry, Lookup lookup, const char *text) {
    PresetEntry **bucket = &index->buckets[lookup][bucket_of(text)];
    entry->next[lookup] = *bucket;
    *bucket = entry;
}

#define FOR_EACH_CANDIDATE(entry, index, lookup, text)                                             \
    for (PresetEntry * (entry) = (index)->buckets[lookup][bucket_of(text)]; (entry) != NULL;       \
         (entry) = (entry)->next[lookup])

static PresetEntry *entry_by_path(const PresetIndex *index, const char *path) {
    FOR_EACH_CANDIDATE (entry, index, BY_PATH, path) {
        if (entry->rank != RANK_RETIRED && strcmp(entry->path, path) == 0) {
            return entry;
        }
    }
    return NULL;
}

static bool grow(PresetEntry ***list, size_t capacity) {
    PresetEntry **grown = realloc(*list, capacity * sizeof(PresetEntry *));
    if (grown != NULL) {
        *list = grown;
    }
    return grown != NULL;
}

// Gives the preset the next id, and takes a reference. False if memory runs out.
static bool add_entry(PresetIndex *index, Preset *preset, const char *path, Rank rank) {
    if (index->count == index->capacity) {
        const size_t capacity = 2 * index->capacity + FIRST_CAPACITY;
        if (!grow(&index->entries, capacity) || !grow(&index->listed, capacity)) {
            return false;
        }
        index->capacity = capacity;
    }
    PresetEntry *entry = calloc(1, sizeof *entry + strlen(path) + 1);
    if (entry == NULL) {
        return false;
    }
    index->entries[index->count++] = entry;
    preset->id = preset_index_last_id(index);
    entry->preset = shared_retain(preset);
    entry->rank = rank;
    index->is_sorted = false;
    link_entry(index, entry, BY_NAME, preset->name);
    if (path[0] != '\0') {
        PresetEntry *earlier = entry_by_path(index, path);
        if (earlier != NULL) {
            earlier->rank = RANK_RETIRED;
        }
        memcpy(entry->path, path, strlen(path) + 1);
        path_stem(path, entry->file_name, sizeof entry->file_name);
        link_entry(index, entry, BY_PATH, path);
        link_entry(index, entry, BY_FILE_NAME, entry->file_name);
    }
    return true;
}

void preset_index_update(PresetIndex *index, const Preset *preset) {
    PresetEntry *entry = entry_by_id(index, preset->id);
    assert(entry != NULL);
    const Preset *old = entry->preset;
    if (strcmp(old->name, preset->name) != 0) {
        PresetEntry **link = &index->buckets[BY_NAME][bucket_of(old->name)];
        while (*link != entry) {
            link = &(*link)->next[BY_NAME];
        }
        *link = entry->next[BY_NAME];
        link_entry(index, entry, BY_NAME, preset->name);
        index->is_sorted = false;
    }
    index->is_sorted &= old->sound.chip == preset->sound.chip && old->category == preset->category;
    entry->preset = shared_retain(preset);
    shared_release(old);
}

static int compare_entries(const void *first, const void *second) {
    const PresetEntry *a = *(PresetEntry *const *)first;
    const PresetEntry *b = *(PresetEntry *const *)second;
    // The showpieces of all chips come first, where a newcomer meets them.
    const bool is_first = a->preset->category == CATEGORY_SHOWPIECE;
    if (is_first != (b->preset->category == CATEGORY_SHOWPIECE)) {
        return is_first ? -1 : 1;
    }
    if (a->preset->sound.chip != b->preset->sound.chip) {
        return (int)a->preset->sound.chip - (int)b->preset->sound.chip;
    }
    if (a->preset->category != b->preset->category) {
        return (int)a->preset->category - (int)b->preset->category;
    }
    const int order = text_compare_names(a->preset->name, b->preset->name);
    return order != 0 ? order : strcmp(a->path, b->path);
}

static PresetEntry *find_of_rank(const PresetIndex *index, const char *name, Rank rank) {
    FOR_EACH_CANDIDATE (entry, index, BY_NAME, name) {
        if (entry->rank == rank && text_same_name(entry->preset->name, name)) {
            return entry;
        }
    }
    return NULL;
}

const Preset *preset_index_factory_namesake(const PresetIndex *index, const Preset *preset) {
    return preset_of_entry(find_of_rank(index, preset->name, RANK_FACTORY));
}

static bool is_listed(const PresetIndex *index, const PresetEntry *entry) {
    if (entry->rank == RANK_FACTORY) {
        return find_of_rank(index, entry->preset->name, RANK_USER) == NULL;
    }
    return entry->rank != RANK_RETIRED;
}

// The list is only a cache, so this leaves the index as its callers see it.
static void sort_if_needed(const PresetIndex *unsorted) {
    PresetIndex *index = (PresetIndex *)unsorted;
    if (index->is_sorted) {
        return;
    }
    index->listed_count = 0;
    for (size_t place = 0; place < index->count; place++) {
        if (is_listed(index, index->entries[place])) {
            index->listed[index->listed_count++] = index->entries[place];
        }
    }
    qsort(index->listed, index->listed_count, sizeof(PresetEntry *), compare_entries);
    index->is_sorted = true;
}

size_t preset_index_count(const PresetIndex *index) {
    sort_if_needed(index);
    return index->listed_count;
}

const Preset *preset_index_at(const PresetIndex *index, size_t place) {
    sort_if_needed(index);
    assert(place < index->listed_count);
    return index->listed[place]->preset;
}

const Preset *preset_index_by_id(const PresetIndex *index, PresetId id) {
    return preset_of_entry(entry_by_id(index, id));
}

PresetId preset_index_last_id(const PresetIndex *index) {
    return (PresetId)index->count;
}

// How well an entry answers to a name; 0 if not at all. People copy a preset's file and forget the
// name inside, so the file's own name decides between equals, and counts if nothing else does.
static int claim(const PresetEntry *entry, const char *name) {
    const bool by_file = entry->rank == RANK_USER && text_same_name(entry->file_name, name);
    return by_file + (text_same_name(entry->preset->name, name) ? 2 * (int)entry->rank : 0);
}

// A user's preset also answers to the name of its file.
static PresetEntry *entry_by_name(const PresetIndex *index, const char *name) {
    PresetEntry *best = NULL;
    int best_claim = 0;
    for (Lookup lookup = BY_NAME; lookup <= BY_FILE_NAME; lookup++) {
        FOR_EACH_CANDIDATE (entry, index, lookup, name) {
            const int strength = claim(entry, name);
            if (strength > best_claim ||
                (strength == best_claim && best != NULL && compare_entries(&entry, &best) < 0)) {
                best = entry;
                best_claim = strength;
            }
        }
    }
    return best;
}

const Preset *preset_index_by_name(const PresetIndex *index, const char *name) {
    return preset_of_entry(entry_by_name(index, name));
}

bool preset_index_knows_by_name(const PresetIndex *index, const Preset *preset) {
    const PresetEntry *entry = entry_by_name(index, preset->name);
    return entry != NULL && entry->preset->id == preset->id && entry->rank >= RANK_FACTORY;
}

const char *preset_index_path(const PresetIndex *index, const Preset *preset) {
    const PresetEntry *entry = entry_by_id(index, preset->id);
    return entry == NULL || entry->path[0] == '\0' ? NULL : entry->path;
}

void preset_index_fill_bank(const PresetIndex *index, Bank *bank) {
    *bank = (Bank){0};
    for (size_t program = 0; program < BANK_PROGRAM_COUNT; program++) {
        bank->general_midi[program] =
            preset_index_by_name(index, index->general_midi.programs[program]);
        bank->kits[program] = preset_index_by_name(index, index->general_midi.kits[program]);
    }
    sort_if_needed(index);
    for (Rank rank = RANK_OPENED; rank <= RANK_USER; rank++) {
        for (size_t place = 0; place < index->listed_count; place++) {
            const Preset *preset = index->listed[place]->preset;
            if (index->listed[place]->rank == rank && preset->program != 0) {
                bank->by_chip[preset->sound.chip][preset->program - 1] = preset;
            }
        }
    }
}

// Filling it: from the factory's presets, the user's folder and files named by path.

// Takes over the result of a reader, which may be NULL.
static bool add(PresetIndex *index, Preset *preset, const char *path, Rank rank, Error *error) {
    const bool is_added = preset != NULL && (add_entry(index, preset, path, rank) ||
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
    return preset_of_entry(entry_by_path(index, resolved));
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
    PresetEntry *entry = entry_by_path(index, resolved);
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

const Preset *preset_index_find_beside(PresetIndex *index, const char *name_or_path,
                                       const char *origin, Error *error) {
    const PresetEntry *named = entry_by_name(index, name_or_path);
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
        (strchr(name_or_path, '/') != NULL || path_has_ending(path, ".json") ||
         file_is_regular(path))) {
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
    return add_entry(index, preset, resolved, rank_of(resolved));
}
