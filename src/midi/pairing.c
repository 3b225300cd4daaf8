// Which note-off ends which note, where a file has several on one key at once.
//
// Notes are paired inside each track, and what is left over is then paired across tracks. Read
// backward, a note-on has an end of its own if a note-off is still waiting for one. Read forward,
// each note-off then ends the oldest such note. Each pair gets a layer that no other open note on
// its key has. Notes and note-offs that stay single are on layer 0, which every note-off ends.
#include "midi/event_list.h"

#include "midi/exclusive.h"

#include <stdlib.h>

#define SINGLE UINT32_MAX

// A note-on or a note-off.
typedef struct {
    uint64_t key;     // with its port and channel, and how often all notes have been ended there
    uint32_t track;   // 0 while pairing across tracks
    uint32_t index;   // in the list
    uint32_t partner; // the index of a note-on's note-off; anything but SINGLE for that note-off
    bool is_on;
    bool has_end;
    bool is_echo; // a note-off that repeats the one before it
} Mark;

static size_t collect_marks(const EventList *list, Mark *marks) {
    uint64_t endings[MIDI_PORT_COUNT][MIDI_CHANNEL_COUNT] = {0};
    size_t count = 0;
    for (uint32_t index = 0; index < list->count; index++) {
        const ListedEvent *event = &list->events[index];
        const MidiMessage message = event_list_message(list, event);
        const bool is_reset = midi_reset_standard(&message) != STANDARD_NONE;
        for (int channel = 0; is_reset && channel < MIDI_CHANNEL_COUNT; channel++) {
            endings[event->port][channel]++;
        }
        uint64_t *ending = &endings[event->port][midi_channel(&message)];
        *ending += midi_ends_all_notes(&message);
        if (midi_starts_note(&message) || midi_ends_note(&message)) {
            const int key = event->port << 12 | midi_channel(&message) << 8 | message.bytes[1];
            marks[count++] = (Mark){*ending << 16 | (uint64_t)key, event->track, index, SINGLE,
                                    .is_on = midi_starts_note(&message)};
        }
    }
    return count;
}

static int compare_marks(const void *first, const void *second) {
    const Mark *a = first;
    const Mark *b = second;
    if (a->key != b->key) {
        return a->key < b->key ? -1 : 1;
    }
    if (a->track != b->track) {
        return a->track < b->track ? -1 : 1;
    }
    return (a->index > b->index) - (a->index < b->index);
}

// Some programs write every note-off twice. That is taken to be so if there are enough without.
static void drop_echoes(EventList *list, Mark *marks, size_t count) {
    size_t on_count = 0;
    size_t echo_count = 0;
    for (Mark *mark = marks; mark < marks + count; mark++) {
        mark->is_echo = mark > marks && !mark->is_on && !mark[-1].is_on &&
                        list->events[mark->index].tick == list->events[mark[-1].index].tick;
        on_count += mark->is_on;
        echo_count += mark->is_echo;
    }
    for (Mark *mark = marks; count >= 2 * on_count + echo_count && mark < marks + count; mark++) {
        if (mark->is_echo && on_count > 0) {
            mark->partner = mark->index;
            list->events[mark->index].is_skipped = true;
        }
    }
}

static void pair_singles(Mark *marks, size_t count) {
    size_t waiting_count = 0;
    for (size_t place = count; place-- > 0;) {
        Mark *mark = &marks[place];
        const bool is_single = mark->partner == SINGLE;
        mark->has_end = is_single && mark->is_on && waiting_count > 0;
        waiting_count = waiting_count + (is_single && !mark->is_on) - mark->has_end;
    }
    Mark *oldest = marks;
    for (Mark *mark = marks; mark < marks + count; mark++) {
        while (oldest < mark && !oldest->has_end) {
            oldest++;
        }
        if (!mark->is_on && mark->partner == SINGLE && oldest < mark) {
            oldest->partner = mark->partner = mark->index;
            oldest++;
        }
    }
}

static void pair_in_track(EventList *list, Mark *marks, size_t count) {
    drop_echoes(list, marks, count);
    pair_singles(marks, count);
    for (Mark *mark = marks; mark < marks + count; mark++) {
        mark->track = 0;
    }
}

static void pair_across_tracks(EventList *list, Mark *marks, size_t count) {
    pair_singles(marks, count);
    bool is_open[MIDI_LAYER_COUNT] = {false};
    for (const Mark *mark = marks; mark < marks + count; mark++) {
        uint8_t *layer = &list->events[mark->index].layer;
        if (mark->is_on && mark->partner != SINGLE) {
            // With all layers in use, it comes round to 0.
            do {
                *layer = (uint8_t)((*layer + 1) % MIDI_LAYER_COUNT);
            } while (*layer != 0 && is_open[*layer]);
            list->events[mark->partner].layer = *layer;
        }
        is_open[*layer] = mark->is_on;
    }
}

static void for_each_key(EventList *list, Mark *marks, size_t count,
                         void (*act)(EventList *list, Mark *marks, size_t count)) {
    qsort(marks, count, sizeof *marks, compare_marks);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && marks[end].key == marks[first].key &&
               marks[end].track == marks[first].track) {
            end++;
        }
        act(list, marks + first, end - first);
    }
}

bool event_list_pair_notes(EventList *list) {
    Mark *marks = calloc(list->count + 1, sizeof *marks);
    if (marks == NULL) {
        return false;
    }
    const size_t count = collect_marks(list, marks);
    for_each_key(list, marks, count, pair_in_track);
    for_each_key(list, marks, count, pair_across_tracks);
    free(marks);
    return true;
}
