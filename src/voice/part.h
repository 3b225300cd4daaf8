// A part: one preset played from one channel. It turns keys and pedals into notes.
//
// A part keeps its preset for life. A new preset or scene gets a new part, and the old one goes on
// with the keys that it has, so every note ends as it began.
#pragma once

#include "preset/set.h"
#include "voice/arpeggiator.h"
#include "voice/voice_pool.h"

typedef enum { STYLE_POLY, STYLE_MONO, STYLE_LEGATO, STYLE_ARPEGGIO, STYLE_CHIP_CHORD } Style;

typedef struct {
    VoicePool *pool;
    VoiceContext *context;
    uint32_t id;
    int channel;
    size_t scene_index;
    PartSettings settings;
    bool is_retired; // its preset or scene has been left, so it may not latch

    Style style;
    Keys keys;
    Arpeggiator arpeggiator;

    // The latest note: the only one in mono, and where a glide comes from.
    uint64_t last_serial;
    float last_pitch;
    bool has_leader; // in mono, whether that note's key is still held
    HeldKey leader;
} Part;

// `channel` is where the key is: under MPE that is not the part's own.
void part_press_key(Part *part, int channel, int key, int velocity);
// `key` may be PART_ALL_KEYS, and then a `channel` that is the part's own means any.
void part_lift_key(Part *part, int channel, int key);
#define PART_ALL_KEYS (-1)

void part_set_sostenuto(Part *part, bool is_down);
// Lets go of what is no longer held, after a change of pedal, voicing or preset.
void part_review(Part *part);
// Forgets every key, whatever holds it, and releases the notes.
void part_release_all(Part *part);

// Runs the arpeggiator at the start of a tick. Inside one, it only starts one that is waiting.
void part_advance(Part *part, bool is_new_tick);
