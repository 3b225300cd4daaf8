#include "preset/preset_list.h"

#include <stdlib.h>

static size_t place_of(const PresetList *list, PresetId id) {
    size_t place = 0;
    while (place < list->count && list->items[place]->id != id) {
        place++;
    }
    return place;
}

const Preset *preset_list_find(const PresetList *list, PresetId id) {
    const size_t place = place_of(list, id);
    return place < list->count ? list->items[place] : NULL;
}

bool preset_list_put(PresetList *list, const Preset *preset) {
    const size_t place = place_of(list, preset->id);
    if (place == list->count) {
        const Preset **items = realloc(list->items, (list->count + 1) * sizeof(const Preset *));
        if (items == NULL) {
            return false;
        }
        list->items = items;
        list->items[list->count++] = NULL;
    }
    shared_retain(preset);
    shared_release(list->items[place]);
    list->items[place] = preset;
    return true;
}

void preset_list_clear(PresetList *list) {
    for (size_t place = 0; place < list->count; place++) {
        shared_release(list->items[place]);
    }
    free(list->items);
    *list = (PresetList){0};
}
