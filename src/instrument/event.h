// Something that happens to the instrument, as plain data.
#pragma once

#include "engine/engine.h"

typedef enum {
    EVENT_MIDI,            // `message` from `source`
    EVENT_PANIC,           // silences everything, and stops playback
    EVENT_STOP_PLAYBACK,   //
    EVENT_SCENE,           // `number`
    EVENT_EDIT,            // the stored `value` of parameter `number`, in the edit buffer
    EVENT_OFFSET,          // `value` is added to shared parameter `number` of whatever plays
    EVENT_VOLUME,          // `value` in dB
    EVENT_TEMPO,           // `value` in beats a minute, or 0 for none
    EVENT_MPE,             // `number` of member channels, up to 15
    EVENT_LOCK_PROGRAMS,   // `number` is 0 or 1; a change brings the chosen preset back
    EVENT_DRY,             // `number` is 0 or 1
    EVENT_VELOCITY_CURVE,  // `number`
    EVENT_IGNORE_PROGRAMS, // `number` is 0 or 1
    EVENT_VOICE_LIMIT,     // `number`
} EventKind;

typedef struct {
    EventKind kind;
    size_t frame; // in the block
    EventSource source;
    MidiMessage message;
    size_t number;
    double value;
} Event;
