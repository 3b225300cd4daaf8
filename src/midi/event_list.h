// The events of all of a file's tracks, in one list. Private to this folder.
#pragma once

#include "midi/track.h"

typedef struct {
    uint64_t tick;
    double seconds;
    uint32_t place;                // in the file
    uint32_t quarter_microseconds; // a new tempo, or 0
    uint32_t offset;               // of the message's bytes
    uint8_t size;                  // of the message, or 0 if there is none
    uint8_t layer;                 // of a note-on or note-off
    uint16_t track;
    uint16_t port;   // may be TRACK_NO_PORT until the ports are numbered
    bool goes_first; // at its tick
    bool is_skipped;
} ListedEvent;

// Starts zeroed.
typedef struct {
    ListedEvent *events;
    size_t count;
    size_t capacity;
    uint8_t *bytes;
    size_t byte_count;
    size_t byte_capacity;
} EventList;

// Adds the track's latest event, with its ticks counted from `first_tick`. False if memory runs
// out.
bool event_list_add(EventList *list, const Track *track, uint64_t first_tick);
void event_list_free(EventList *list);
MidiMessage event_list_message(const EventList *list, const ListedEvent *event);

// By time. At one tick, tracks go in the order of the file, except that a reset goes before the
// other tracks' events, which it would wipe out.
void event_list_sort(EventList *list);

// Brings all ports below MIDI_PORT_COUNT, and returns how many there are. Any more than that share
// the first ones.
size_t event_list_number_ports(EventList *list);

// Gives each note-on and its own note-off the same layer. False if memory runs out.
bool event_list_pair_notes(EventList *list);
void event_list_drop_skipped(EventList *list);
