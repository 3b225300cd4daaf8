#include "formats/shelf.h"

#include "base/path.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

bool shelf_add(Shelf *shelf, Preset *preset, const char *path, Rank rank) {
    ShelfEntry *entries = realloc(shelf->entries, (shelf->count + 1) * sizeof *entries);
    if (entries == NULL) {
        return false;
    }
    shelf->entries = entries;
    char *own_path = path == NULL ? NULL : strdup(path);
    if (path != NULL && own_path == NULL) {
        return false;
    }
    ShelfEntry *earlier = path == NULL ? NULL : shelf_by_path(shelf, path);
    if (earlier != NULL) {
        earlier->rank = RANK_RETIRED;
    }
    entries[shelf->count++] = (ShelfEntry){.preset = preset, .path = own_path, .rank = rank};
    return true;
}

static bool user_has_name(const Shelf *shelf, const char *name) {
    for (size_t index = 0; index < shelf->count; index++) {
        const ShelfEntry *entry = &shelf->entries[index];
        if (entry->rank == RANK_USER && text_same_name(entry->preset->name, name)) {
            return true;
        }
    }
    return false;
}

static int compare_names(const char *a, const char *b) {
    while (*a != '\0' && text_lower(*a) == text_lower(*b)) {
        a++;
        b++;
    }
    return (unsigned char)text_lower(*a) - (unsigned char)text_lower(*b);
}

static int compare_entries(const void *first, const void *second) {
    const ShelfEntry *a = first;
    const ShelfEntry *b = second;
    if (a->listed != b->listed) {
        return a->listed ? -1 : 1;
    }
    if (a->preset->sound.chip != b->preset->sound.chip) {
        return (int)a->preset->sound.chip - (int)b->preset->sound.chip;
    }
    if (a->preset->category != b->preset->category) {
        return (int)a->preset->category - (int)b->preset->category;
    }
    const int order = compare_names(a->preset->name, b->preset->name);
    return order != 0 ? order
                      : strcmp(a->path == NULL ? "" : a->path, b->path == NULL ? "" : b->path);
}

void shelf_arrange(Shelf *shelf) {
    shelf->listed_count = 0;
    for (size_t index = 0; index < shelf->count; index++) {
        ShelfEntry *entry = &shelf->entries[index];
        entry->listed = entry->rank == RANK_FACTORY ? !user_has_name(shelf, entry->preset->name)
                                                    : entry->rank != RANK_RETIRED;
        shelf->listed_count += entry->listed;
    }
    qsort(shelf->entries, shelf->count, sizeof *shelf->entries, compare_entries);
}

void shelf_release(Shelf *shelf) {
    for (size_t index = 0; index < shelf->count; index++) {
        preset_free(shelf->entries[index].preset);
        free(shelf->entries[index].path);
    }
    free(shelf->entries);
    *shelf = (Shelf){0};
}

// How well an entry answers to a name; 0 if not at all. People copy a preset's file and forget the
// name inside, so the file's own name decides between equals, and counts if nothing else does.
static int claim(const ShelfEntry *entry, const char *name) {
    char stem[PRESET_NAME_SIZE];
    int by_file = 0;
    if (entry->rank == RANK_USER) {
        path_stem(entry->path, stem, sizeof stem);
        by_file = text_same_name(stem, name);
    }
    return by_file + (text_same_name(entry->preset->name, name) ? 2 * (int)entry->rank : 0);
}

ShelfEntry *shelf_by_name(const Shelf *shelf, const char *name) {
    ShelfEntry *best = NULL;
    int best_claim = 0;
    for (size_t index = 0; index < shelf->listed_count; index++) {
        const int strength = claim(&shelf->entries[index], name);
        if (strength > best_claim) {
            best = &shelf->entries[index];
            best_claim = strength;
        }
    }
    return best;
}

ShelfEntry *shelf_by_path(const Shelf *shelf, const char *path) {
    for (size_t index = 0; index < shelf->count; index++) {
        ShelfEntry *entry = &shelf->entries[index];
        if (entry->rank != RANK_RETIRED && entry->path != NULL && strcmp(entry->path, path) == 0) {
            return entry;
        }
    }
    return NULL;
}

ShelfEntry *shelf_by_preset(const Shelf *shelf, const Preset *preset) {
    for (size_t index = 0; index < shelf->count; index++) {
        if (shelf->entries[index].preset == preset) {
            return &shelf->entries[index];
        }
    }
    return NULL;
}
