// The index in memory. A look-up takes the same time however many presets there are.
#include "formats/preset_entries.h"

#include "base/path.h"
#include "base/text.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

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

PresetEntry *index_entry_by_path(const PresetIndex *index, const char *path) {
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

bool index_add_entry(PresetIndex *index, Preset *preset, const char *path, Rank rank) {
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
        PresetEntry *earlier = index_entry_by_path(index, path);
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

void preset_index_retire(PresetIndex *index, PresetId id) {
    entry_by_id(index, id)->rank = RANK_RETIRED;
    index->is_sorted = false;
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

PresetEntry *index_entry_by_name(const PresetIndex *index, const char *name) {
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
    return preset_of_entry(index_entry_by_name(index, name));
}

bool preset_index_knows_by_name(const PresetIndex *index, const Preset *preset) {
    const PresetEntry *entry = index_entry_by_name(index, preset->name);
    return entry != NULL && entry->preset->id == preset->id && entry->rank >= RANK_FACTORY;
}

const char *preset_index_lasting_name(const PresetIndex *index, const Preset *preset) {
    const PresetEntry *entry = entry_by_id(index, preset->id);
    if (entry != NULL && entry->rank == RANK_USER &&
        index_entry_by_name(index, entry->file_name) == entry) {
        return entry->file_name;
    }
    return preset_index_knows_by_name(index, preset) ? preset->name : NULL;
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
