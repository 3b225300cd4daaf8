// The keys that a part is holding, by finger, pedal or latch, in the order they were struck.
#pragma once

#include "midi/message.h"
#include "preset/tables/common.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    uint8_t channel;
    uint8_t key;
    uint8_t velocity;
    bool is_down;
    bool is_caught; // by the sostenuto pedal
} HeldKey;

typedef struct {
    HeldKey list[MIDI_KEY_COUNT];
    size_t count;
} Keys;

// These three return NULL if there is none.
HeldKey *keys_find(Keys *keys, int channel, int key);
const HeldKey *keys_leader(const Keys *keys, NotePriority priority); // of those that are down
const HeldKey *keys_caught(const Keys *keys);                        // the latest

void keys_remove(Keys *keys, HeldKey *held);
