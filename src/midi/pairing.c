// Which note-off ends which note, where a file has several on one key at once.
//
// Notes pair like brackets. Read backward, a note-on has an end of its own if a note-off is still
// waiting for one; if not, its note-off is missing. Read forward, a key then comes up at the first
// note-off that leaves no such note open. So no note is cut short, and none is left stuck.
#include "midi/event_list.h"

#include "midi/exclusive.h"

#include <stdlib.h>

typedef struct {
    uint32_t counts[MIDI_PORT_COUNT][MIDI_CHANNEL_COUNT][MIDI_KEY_COUNT];
} Tally;

static bool ends_all_notes(const MidiMessage *message) {
    return midi_type(message) == MIDI_CONTROL_CHANGE &&
           (message->bytes[1] == MIDI_CC_ALL_SOUND_OFF ||
            message->bytes[1] >= MIDI_CC_ALL_NOTES_OFF);
}

// The count for the message's key, if it has one. No pair reaches across the end of all notes.
static uint32_t *follow(Tally *tally, int port, const MidiMessage *message) {
    uint32_t *keys = tally->counts[port][midi_channel(message)];
    if (ends_all_notes(message)) {
        memset(keys, 0, MIDI_KEY_COUNT * sizeof *keys);
    } else if (midi_reset_standard(message) != STANDARD_NONE) {
        memset(tally->counts[port], 0, sizeof tally->counts[port]);
    }
    return &keys[message->bytes[1] % MIDI_KEY_COUNT];
}

static void find_ends(const EventList *list, Tally *waiting, bool *has_end) {
    for (size_t index = list->count; index-- > 0;) {
        const MidiMessage message = event_list_message(list, &list->events[index]);
        uint32_t *count = follow(waiting, list->events[index].port, &message);
        has_end[index] = midi_starts_note(&message) && *count > 0;
        *count = *count + midi_ends_note(&message) - has_end[index];
    }
}

static void skip_early_ends(EventList *list, Tally *open, const bool *has_end) {
    for (size_t index = 0; index < list->count; index++) {
        const MidiMessage message = event_list_message(list, &list->events[index]);
        uint32_t *count = follow(open, list->events[index].port, &message);
        *count += has_end[index];
        if (midi_ends_note(&message) && *count > 0) {
            list->events[index].is_skipped = --*count > 0;
        }
    }
}

bool event_list_pair_notes(EventList *list) {
    Tally *tallies = calloc(2, sizeof *tallies);
    bool *has_end = calloc(list->count + 1, sizeof *has_end);
    const bool has_memory = tallies != NULL && has_end != NULL;
    if (has_memory) {
        find_ends(list, &tallies[0], has_end);
        skip_early_ends(list, &tallies[1], has_end);
    }
    free(tallies);
    free(has_end);
    return has_memory;
}
