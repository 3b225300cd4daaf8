#include "lv2/store.h"

#include "base/text.h"

#include <stdlib.h>

static void free_loaded(LoadedPreset *loaded) {
    preset_free(loaded->original);
    preset_free(loaded->played);
    free(loaded);
}

bool store_open(Store *store, Error *error) {
    *store = (Store){.preset_index = preset_index_create(error)};
    pthread_mutex_init(&store->lock, NULL);
    if (store->preset_index == NULL) {
        return false;
    }
    preset_index_fill_bank(store->preset_index, &store->factory_bank);
    LoadedPreset *first =
        store_prepare(store, preset_copy(store->factory_bank.general_midi[0]), error);
    if (first == NULL) {
        return false;
    }
    first->follows_programs = true;
    store_offer(store, first);
    return true;
}

void store_close(Store *store) {
    while (store->newest != NULL) {
        LoadedPreset *loaded = store->newest;
        store->newest = loaded->older;
        free_loaded(loaded);
    }
    pthread_mutex_destroy(&store->lock);
    preset_index_free(store->preset_index);
}

LoadedPreset *store_prepare(const Store *store, Preset *preset, Error *error) {
    LoadedPreset *loaded = calloc(1, sizeof *loaded);
    Preset *played = preset == NULL ? NULL : preset_copy(preset);
    if (loaded == NULL || played == NULL) {
        free(loaded);
        preset_free(played);
        preset_free(preset);
        error_set(error, "out of memory");
        return NULL;
    }
    loaded->original = preset;
    loaded->played = played;
    for (size_t number = 0; number < PARAMETER_MAX_COUNT; number++) {
        loaded->values[number] = preset->sound.values[number];
    }
    loaded->bank = store->factory_bank;
    for (size_t program = 0; program < BANK_PROGRAM_COUNT; program++) {
        const Preset **entry = &loaded->bank.general_midi[program];
        if (*entry != NULL && text_same_name((*entry)->name, preset->name)) {
            *entry = played;
        }
    }
    return loaded;
}

void store_offer(Store *store, LoadedPreset *loaded) {
    pthread_mutex_lock(&store->lock);
    loaded->older = store->newest;
    store->newest = loaded;
    LoadedPreset *passed_over = atomic_exchange(&store->offered, loaded);
    if (passed_over != NULL) {
        passed_over->is_retired = true;
    }
    pthread_mutex_unlock(&store->lock);
    store_collect(store);
}

void store_collect(Store *store) {
    pthread_mutex_lock(&store->lock);
    for (LoadedPreset **link = &store->newest; *link != NULL;) {
        LoadedPreset *loaded = *link;
        if (loaded->is_retired) {
            *link = loaded->older;
            free_loaded(loaded);
        } else {
            link = &loaded->older;
        }
    }
    pthread_mutex_unlock(&store->lock);
}

Snapshot store_snapshot(Store *store) {
    pthread_mutex_lock(&store->lock);
    const LoadedPreset *newest = store->newest;
    Snapshot snapshot = {.original = preset_copy(newest->original),
                         .follows_programs = newest->follows_programs};
    for (size_t number = 0; number < PARAMETER_MAX_COUNT; number++) {
        snapshot.values[number] = newest->values[number];
    }
    pthread_mutex_unlock(&store->lock);
    return snapshot;
}
