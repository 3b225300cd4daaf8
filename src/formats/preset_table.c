#include "formats/preset_table.h"

#include "base/path.h"
#include "base/text.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum { BUCKET_COUNT = 4096, FIRST_CAPACITY = 256 };

struct PresetTable {
    PresetEntry **entries; // by id, less one
    PresetEntry **listed;  // sorted only when it is asked for, so that adding many stays cheap
    size_t count;
    size_t capacity;
    size_t listed_count;
    bool is_sorted;
    PresetEntry *buckets[LOOKUP_COUNT][BUCKET_COUNT];
};

PresetTable *preset_table_create(void) {
    return calloc(1, sizeof(PresetTable));
}

void preset_table_free(PresetTable *table) {
    if (table == NULL) {
        return;
    }
    for (size_t index = 0; index < table->count; index++) {
        shared_release(table->entries[index]->preset);
        free(table->entries[index]);
    }
    free(table->entries);
    free(table->listed);
    free(table);
}

// FNV-1a, blind to letter case.
static size_t bucket_of(const char *text) {
    uint32_t hash = 2166136261U;
    for (; *text != '\0'; text++) {
        hash = (hash ^ (unsigned char)text_lower(*text)) * 16777619U;
    }
    return hash % BUCKET_COUNT;
}

static void link_entry(PresetTable *table, PresetEntry *entry, Lookup lookup, const char *text) {
    PresetEntry **bucket = &table->buckets[lookup][bucket_of(text)];
    entry->next[lookup] = *bucket;
    *bucket = entry;
}

#define FOR_EACH_CANDIDATE(entry, table, lookup, text)                                             \
    for (PresetEntry * (entry) = (table)->buckets[lookup][bucket_of(text)]; (entry) != NULL;       \
         (entry) = (entry)->next[lookup])

static bool grow(PresetEntry ***list, size_t capacity) {
    PresetEntry **grown = realloc(*list, capacity * sizeof(PresetEntry *));
    if (grown != NULL) {
        *list = grown;
    }
    return grown != NULL;
}

bool preset_table_add(PresetTable *table, Preset *preset, const char *path, Rank rank) {
    if (table->count == table->capacity) {
        const size_t capacity = 2 * table->capacity + FIRST_CAPACITY;
        if (!grow(&table->entries, capacity) || !grow(&table->listed, capacity)) {
            return false;
        }
        table->capacity = capacity;
    }
    PresetEntry *entry = calloc(1, sizeof *entry + strlen(path) + 1);
    if (entry == NULL) {
        return false;
    }
    table->entries[table->count++] = entry;
    preset->id = preset_table_last_id(table);
    entry->preset = shared_retain(preset);
    preset_table_set_rank(table, entry, rank);
    link_entry(table, entry, BY_NAME, preset->name);
    if (path[0] != '\0') {
        PresetEntry *earlier = preset_table_by_path(table, path);
        if (earlier != NULL) {
            earlier->rank = RANK_RETIRED;
        }
        memcpy(entry->path, path, strlen(path) + 1);
        path_stem(path, entry->file_name, sizeof entry->file_name);
        link_entry(table, entry, BY_PATH, path);
        link_entry(table, entry, BY_FILE_NAME, entry->file_name);
    }
    return true;
}

void preset_table_update(PresetTable *table, const Preset *preset) {
    PresetEntry *entry = preset_table_by_id(table, preset->id);
    assert(entry != NULL);
    const Preset *old = entry->preset;
    if (strcmp(old->name, preset->name) != 0) {
        PresetEntry **link = &table->buckets[BY_NAME][bucket_of(old->name)];
        while (*link != entry) {
            link = &(*link)->next[BY_NAME];
        }
        *link = entry->next[BY_NAME];
        link_entry(table, entry, BY_NAME, preset->name);
        table->is_sorted = false;
    }
    table->is_sorted &= old->sound.chip == preset->sound.chip && old->category == preset->category;
    entry->preset = shared_retain(preset);
    shared_release(old);
}

void preset_table_set_rank(PresetTable *table, PresetEntry *entry, Rank rank) {
    entry->rank = rank;
    table->is_sorted = false;
}

static int compare_entries(const void *first, const void *second) {
    const PresetEntry *a = *(PresetEntry *const *)first;
    const PresetEntry *b = *(PresetEntry *const *)second;
    if (a->preset->sound.chip != b->preset->sound.chip) {
        return (int)a->preset->sound.chip - (int)b->preset->sound.chip;
    }
    if (a->preset->category != b->preset->category) {
        return (int)a->preset->category - (int)b->preset->category;
    }
    const int order = text_compare_names(a->preset->name, b->preset->name);
    return order != 0 ? order : strcmp(a->path, b->path);
}

static PresetEntry *find_of_rank(const PresetTable *table, const char *name, Rank rank) {
    FOR_EACH_CANDIDATE (entry, table, BY_NAME, name) {
        if (entry->rank == rank && text_same_name(entry->preset->name, name)) {
            return entry;
        }
    }
    return NULL;
}

PresetEntry *preset_table_factory_entry(const PresetTable *table, const char *name) {
    return find_of_rank(table, name, RANK_FACTORY);
}

static bool is_listed(const PresetTable *table, const PresetEntry *entry) {
    if (entry->rank == RANK_FACTORY) {
        return find_of_rank(table, entry->preset->name, RANK_USER) == NULL;
    }
    return entry->rank != RANK_RETIRED;
}

PresetEntry *const *preset_table_list(PresetTable *table, size_t *count) {
    if (!table->is_sorted && table->count > 0) {
        table->listed_count = 0;
        for (size_t index = 0; index < table->count; index++) {
            if (is_listed(table, table->entries[index])) {
                table->listed[table->listed_count++] = table->entries[index];
            }
        }
        qsort(table->listed, table->listed_count, sizeof(PresetEntry *), compare_entries);
        table->is_sorted = true;
    }
    *count = table->listed_count;
    return table->listed;
}

PresetEntry *preset_table_by_id(const PresetTable *table, PresetId id) {
    return id == PRESET_NO_ID || id > table->count ? NULL : table->entries[id - 1];
}

PresetId preset_table_last_id(const PresetTable *table) {
    return (PresetId)table->count;
}

// How well an entry answers to a name; 0 if not at all. People copy a preset's file and forget the
// name inside, so the file's own name decides between equals, and counts if nothing else does.
static int claim(const PresetEntry *entry, const char *name) {
    const bool by_file = entry->rank == RANK_USER && text_same_name(entry->file_name, name);
    return by_file + (text_same_name(entry->preset->name, name) ? 2 * (int)entry->rank : 0);
}

PresetEntry *preset_table_by_name(const PresetTable *table, const char *name) {
    PresetEntry *best = NULL;
    int best_claim = 0;
    for (Lookup lookup = BY_NAME; lookup <= BY_FILE_NAME; lookup++) {
        FOR_EACH_CANDIDATE (entry, table, lookup, name) {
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

PresetEntry *preset_table_by_path(const PresetTable *table, const char *path) {
    FOR_EACH_CANDIDATE (entry, table, BY_PATH, path) {
        if (entry->rank != RANK_RETIRED && strcmp(entry->path, path) == 0) {
            return entry;
        }
    }
    return NULL;
}
