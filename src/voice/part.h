// A part: one preset played from one channel. It turns keys and pedals into notes.
//
// A newly chosen preset or scene gets a new part, and the old one goes on with the keys that it
// has, so every note ends as it began. Only an edit changes a part's settings.
//
// A key stays in the part's list for as long as anything holds it: a finger, the sustain pedal,
// the sostenuto pedal that caught it, or an arpeggio's latch. part_review alone weighs these, so
// call it after any of them has changed.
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
    size_t scene_index;    // among the parts of the scene; at SCENE_NO_PART it gets no new keys
    PartSettings settings; // the part holds a reference to the preset
    Sound sound;           // the preset's, with offsets; up to date while the part has keys
    bool is_retired;       // its preset or scene has been left, so it may not latch

    Style style;
    Keys keys;
    Arpeggiator arpeggiator;

    // The latest note: the only one in mono, and where a glide comes from.
    uint64_t last_serial;
    float last_pitch;
    bool has_leader; // in mono, whether that note's key is still held
    HeldKey leader;
} Part;

static inline bool part_plays_in(const Part *part, const Scene *scene) {
    return part->scene_index < scene->part_count &&
           parts_sound_alike(&part->settings, &scene->parts[part->scene_index]);
}

// `channel` is where the key is: under MPE that is not the part's own.
void part_press_key(Part *part, uint64_t holder, int channel, int key, int velocity);
// Lifts the keys that no source holds any more.
void part_follow_keys(Part *part);
// For when the sostenuto pedal goes down.
void part_catch_keys(Part *part);

// Takes up the present offsets and edits.
void part_follow_values(Part *part);
// Its sounding notes take the new preset, level, pan and sends, and new ones the transposition too.
void part_edit(Part *part, const PartSettings *settings);

// Lets go of what is no longer held, after a change of pedal, voicing or preset.
void part_review(Part *part);
// Forgets every key, whatever holds it, and releases the notes.
void part_release_all(Part *part);
// The same, but the notes fade out in milliseconds.
void part_cut(Part *part);

// Runs the arpeggiator at the start of a tick. Inside one, it only starts one that is waiting.
void part_advance(Part *part, bool is_new_tick);
