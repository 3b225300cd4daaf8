// Orders from the front end's thread to the audio thread, in a list that cannot fill up.
//
// The front end allocates each command and frees it once it has been carried out. Whatever the
// audio thread gives up, such as an old engine, it leaves in the command, to be freed with it.
#pragma once

#include "device/audio/playback.h"
#include "device/recorder.h"

#include <stdatomic.h>

typedef enum {
    ORDER_NOTHING,
    ORDER_SWAP_ENGINE,   // `engine`, which runs at the rate `number`
    ORDER_SWAP_PLAYBACK, // `playback`, or NULL
    ORDER_SWAP_RECORDER, // `recorder`, or NULL
    ORDER_STOP_PLAYBACK,
    ORDER_FADE_OUT,
    ORDER_PANIC,
    ORDER_RESET,
    ORDER_SELECT_PRESET,  // `preset`, or NULL for General MIDI
    ORDER_REPLACE_PRESET, // `retired` by `preset`; sets `is_in_use`
    ORDER_RECLAIM_PRESET, // `retired`; sets `is_in_use`
    ORDER_SET_BANK,       // `data`
    ORDER_LOAD_SET,       // `data` or NULL, at the scene `number`
    ORDER_SELECT_SCENE,   // `number`
    ORDER_SET_TUNING,     // `data`
    ORDER_LOCK_PROGRAMS,  // `number`
    ORDER_SET_MPE,        // `number`
    ORDER_SET_VOLUME,     // `volume_db`
} Order;

typedef struct Command {
    _Atomic(struct Command *) next;
    uint64_t serial; // counts up from 1
    Order order;

    size_t number;
    float volume_db;
    const Preset *preset;
    bool is_in_use;

    // These belong to the command.
    void *data;
    Preset *retired;
    Engine *engine;
    Playback *playback;
    Recorder *recorder;
} Command;
