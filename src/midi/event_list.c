#include "midi/event_list.h"

#include "midi/exclusive.h"

#include <stdlib.h>

// Returns the block, which may have moved; or NULL, and leaves it as it was.
static void *with_room(void *block, size_t *capacity, size_t needed, size_t item_size) {
    if (needed <= *capacity) {
        return block;
    }
    void *grown = realloc(block, 2 * needed * item_size);
    *capacity = grown != NULL ? 2 * needed : *capacity;
    return grown;
}

static bool make_room(EventList *list) {
    ListedEvent *events = with_room(list->events, &list->capacity, list->count + 1, sizeof *events);
    list->events = events != NULL ? events : list->events;
    uint8_t *bytes =
        with_room(list->bytes, &list->byte_capacity, list->byte_count + MIDI_MESSAGE_MAX_SIZE, 1);
    list->bytes = bytes != NULL ? bytes : list->bytes;
    return events != NULL && bytes != NULL;
}

// What its own track has at that tick stays in front of it. The search stops at the end of
// the track before, which is a skipped event.
static void put_reset_first(EventList *list) {
    const uint64_t tick = list->events[list->count - 1].tick;
    for (size_t index = list->count; index-- > 0;) {
        ListedEvent *event = &list->events[index];
        if (event->tick != tick || event->is_skipped || event->goes_first) {
            return;
        }
        event->goes_first = true;
    }
}

bool event_list_add(EventList *list, const Track *track, uint64_t first_tick) {
    if (!make_room(list)) {
        return false;
    }
    const TrackEvent *event = &track->event;
    const uint8_t size = event->kind == TRACK_MESSAGE ? event->message.size : 0;
    list->events[list->count] = (ListedEvent){
        .tick = first_tick + event->tick,
        .place = (uint32_t)list->count,
        .quarter_microseconds = event->kind == TRACK_TEMPO ? event->quarter_microseconds : 0,
        .offset = (uint32_t)list->byte_count,
        .size = size,
        .track = track->number,
        .port = track->port,
        .is_skipped = event->kind == TRACK_END,
    };
    list->count++;
    memcpy(list->bytes + list->byte_count, event->message.bytes, size);
    list->byte_count += size;
    if (size > 0 && midi_reset_standard(&event->message) != STANDARD_NONE) {
        put_reset_first(list);
    }
    return true;
}

void event_list_free(EventList *list) {
    free(list->events);
    free(list->bytes);
}

MidiMessage event_list_message(const EventList *list, const ListedEvent *event) {
    MidiMessage message = {.size = event->size};
    memcpy(message.bytes, list->bytes + event->offset, event->size);
    return message;
}

static int compare_events(const void *first, const void *second) {
    const ListedEvent *a = first;
    const ListedEvent *b = second;
    if (a->tick != b->tick) {
        return a->tick < b->tick ? -1 : 1;
    }
    if (a->goes_first != b->goes_first) {
        return a->goes_first ? -1 : 1;
    }
    return (a->place > b->place) - (a->place < b->place);
}

void event_list_sort(EventList *list) {
    qsort(list->events, list->count, sizeof *list->events, compare_events);
}

// Notes with no port are on port 0. A track of settings with no port is meant for the first in use.
size_t event_list_number_ports(EventList *list) {
    bool is_used[TRACK_NO_PORT] = {false};
    for (const ListedEvent *event = list->events; event < list->events + list->count; event++) {
        if (event->size > 0 &&
            (event->port != TRACK_NO_PORT || list->bytes[event->offset] < MIDI_SYSTEM_EXCLUSIVE)) {
            is_used[event->port % TRACK_NO_PORT] = true;
        }
    }
    // XG's part numbers count through the ports, so these keep their numbers if they can.
    const bool has_high_ports =
        memchr(is_used + MIDI_PORT_COUNT, true, TRACK_NO_PORT - MIDI_PORT_COUNT) != NULL;
    uint16_t numbers[TRACK_NO_PORT + 1] = {0};
    size_t count = 0;
    for (size_t port = 0; port < TRACK_NO_PORT; port++) {
        if (is_used[port]) {
            numbers[port] = (uint16_t)((has_high_ports ? count : port) % MIDI_PORT_COUNT);
            numbers[TRACK_NO_PORT] = count++ == 0 ? numbers[port] : numbers[TRACK_NO_PORT];
        }
    }
    for (ListedEvent *event = list->events; event < list->events + list->count; event++) {
        event->port = numbers[event->port];
    }
    return count;
}

void event_list_drop_skipped(EventList *list) {
    size_t count = 0;
    for (size_t index = 0; index < list->count; index++) {
        if (!list->events[index].is_skipped) {
            list->events[count++] = list->events[index];
        }
    }
    list->count = count;
}
