// The presets that an instance has loaded, and their way to the audio thread and back.
//
// The store makes and frees them, under a lock that the audio thread never takes. That thread
// picks up the newest with one atomic exchange, and hands one back by marking it as retired.
#pragma once

#include "formats/preset_index.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct LoadedPreset {
    Preset *original; // never changes
    bool is_from_file;

    // The host's edits. The audio thread writes them while another may be saving them.
    _Atomic float values[PARAMETER_MAX_COUNT];
    atomic_bool follows_programs;

    // The audio thread's own, once it is offered.
    Preset *played; // with the edits and the trims
    Bank bank;      // has `played` in the place of its namesake
    struct LoadedPreset *next_ringing;
    atomic_bool is_retired;

    struct LoadedPreset *older;
} LoadedPreset;

typedef struct {
    PresetIndex *preset_index;
    Bank factory_bank;
    pthread_mutex_t lock;
    LoadedPreset *newest;
    _Atomic(LoadedPreset *) offered;
} Store;

// Offers General MIDI's first preset, with program changes followed. Close it even on failure.
bool store_open(Store *store, Error *error);
void store_close(Store *store);

// Takes over `preset`, also on failure; it may be NULL if memory has run out. The result must be
// offered next.
LoadedPreset *store_prepare(const Store *store, Preset *preset, Error *error);
void store_offer(Store *store, LoadedPreset *loaded);
// Frees those that are retired.
void store_collect(Store *store);

// The newest preset at one moment.
typedef struct {
    Preset *original; // a copy for the caller to free; NULL if memory ran out
    float values[PARAMETER_MAX_COUNT];
    bool follows_programs;
} Snapshot;

Snapshot store_snapshot(Store *store);

// For the audio thread. NULL if nothing new is on offer.
static inline LoadedPreset *store_take(Store *store) {
    return atomic_exchange(&store->offered, NULL);
}
