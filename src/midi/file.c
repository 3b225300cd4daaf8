// Merges a file's tracks into one stream of events, and turns their ticks into seconds.
#include "midi/file.h"

#include "midi/chunks.h"
#include "midi/event_list.h"

#include <stdlib.h>

// docs/command-line.md states these limits.
enum { MAX_TRACKS = 65535, MAX_EVENTS = 5000000, MAX_HOURS = 24 };
enum { LONGEST_CLOSING_REST_HOURS = 2, LONGEST_DRONE_HOURS = 12 };

enum { DEFAULT_QUARTER_MICROSECONDS = 500000, SEQUENTIAL_FORMAT = 2 };

struct MidiFile {
    MidiFileSummary summary;
    EventList list; // from its loading on, each event has the tempo that is in force
    size_t position;
};

typedef struct {
    MidiFile *file;
    size_t event_count;
    uint64_t first_tick; // of the next track
} Reader;

static bool read_track(Reader *reader, Span events, size_t number, Error *error) {
    EventList *list = &reader->file->list;
    Track track = {.rest = events, .number = (uint16_t)number, .port = TRACK_NO_PORT};
    do {
        track_advance(&track);
        if (++reader->event_count > MAX_EVENTS) {
            return error_set(error, "more than the limit of %d events; split the piece",
                             MAX_EVENTS);
        }
        if (track.event.kind != TRACK_OTHER && !event_list_add(list, &track, reader->first_tick)) {
            return error_set(error, "out of memory");
        }
    } while (track.event.kind != TRACK_END);
    reader->file->summary.damaged |= track.damaged;
    // In format 2 each track is a piece of its own.
    if (reader->file->summary.format == SEQUENTIAL_FORMAT) {
        reader->first_tick += track.event.tick;
        list->events[list->count - 1].quarter_microseconds = DEFAULT_QUARTER_MICROSECONDS;
    }
    return true;
}

static bool read_tracks(MidiFile *file, Chunks *chunks, Error *error) {
    Reader reader = {.file = file};
    for (Span events; chunks_next_track(chunks, &events);) {
        if (chunks->track_count > MAX_TRACKS) {
            return error_set(error, "more than the limit of %d tracks; merge some", MAX_TRACKS);
        }
        if (!read_track(&reader, events, chunks->track_count - 1, error)) {
            return false;
        }
    }
    file->summary.track_count = chunks->track_count;
    file->summary.damaged |= chunks->damaged || chunks->track_count != chunks->declared_count;
    return chunks->track_count > 0 ||
           error_set(error, "no track follows the header; copy or export the file again");
}

static double seconds_of(const FileHeader *header, uint64_t ticks, uint32_t quarter_microseconds) {
    if (header->ticks_per_quarter == 0) {
        return (double)ticks / header->ticks_per_second;
    }
    return (double)ticks * quarter_microseconds / (1e6 * header->ticks_per_quarter);
}

// Time is counted from the latest change of tempo, so that rounding errors do not pile up.
static void find_times(EventList *list, const FileHeader *header) {
    ListedEvent mark = {.quarter_microseconds = DEFAULT_QUARTER_MICROSECONDS};
    for (ListedEvent *event = list->events; event < list->events + list->count; event++) {
        event->seconds =
            mark.seconds + seconds_of(header, event->tick - mark.tick, mark.quarter_microseconds);
        if (event->quarter_microseconds != 0) {
            mark = *event;
        }
        event->quarter_microseconds = mark.quarter_microseconds;
    }
}

// Hours of nothing after the last note come from a wrong delta. Only a drone may be that long.
static void cut_wild_ending(MidiFile *file) {
    EventList *list = &file->list;
    for (size_t index = list->count; index-- > 0;) {
        const ListedEvent *event = &list->events[index];
        const MidiMessage message = event_list_message(list, event);
        const double rest_s = event->seconds - (index > 0 ? event[-1].seconds : 0);
        if (midi_starts_note(&message) ||
            (event->layer != 0 && rest_s < LONGEST_DRONE_HOURS * 3600)) {
            return;
        }
        if (rest_s > LONGEST_CLOSING_REST_HOURS * 3600) {
            list->count = index;
            file->summary.damaged = true;
        }
    }
}

static bool summarise(MidiFile *file, Error *error) {
    const EventList *list = &file->list;
    for (const ListedEvent *event = list->events; event < list->events + list->count; event++) {
        if (event->seconds > MAX_HOURS * 3600) {
            return error_set(error,
                             "longer than the limit of %d hours; split the piece, or remove "
                             "the stray event at %.0f hours",
                             MAX_HOURS, event->seconds / 3600);
        }
        const MidiMessage message = event_list_message(list, event);
        file->summary.note_on_count += midi_starts_note(&message);
        file->summary.seconds = event->seconds;
    }
    return true;
}

static bool read_file(MidiFile *file, Span bytes, Error *error) {
    Chunks chunks;
    FileHeader header;
    if (!chunks_open(&chunks, bytes, &header, error)) {
        return false;
    }
    file->summary.format = header.format;
    if (!read_tracks(file, &chunks, error)) {
        return false;
    }
    if (header.format != SEQUENTIAL_FORMAT) {
        event_list_sort(&file->list);
    }
    find_times(&file->list, &header);
    file->summary.port_count = event_list_number_ports(&file->list);
    if (!event_list_pair_notes(&file->list)) {
        return error_set(error, "out of memory");
    }
    cut_wild_ending(file);
    return summarise(file, error);
}

bool midi_file_recognise(const uint8_t *data, size_t size) {
    return size > 0 && chunks_recognise((Span){data, size});
}

MidiFile *midi_file_parse(const uint8_t *data, size_t size, const char *origin, Error *error) {
    if (size > MIDI_FILE_MAX_BYTES) {
        error_set(error, "%s: larger than the limit of %zu MiB for a MIDI file", origin,
                  MIDI_FILE_MAX_BYTES >> 20);
        return NULL;
    }
    MidiFile *file = calloc(1, sizeof *file);
    if (file == NULL) {
        error_set(error, "%s: out of memory", origin);
        return NULL;
    }
    if (read_file(file, (Span){data, size}, error)) {
        event_list_drop_skipped(&file->list);
        return file;
    }
    midi_file_free(file);
    error_prefix(error, "%s: ", origin);
    return NULL;
}

void midi_file_free(MidiFile *file) {
    if (file != NULL) {
        event_list_free(&file->list);
        free(file);
    }
}

const MidiFileSummary *midi_file_summary(const MidiFile *file) {
    return &file->summary;
}

bool midi_file_next(MidiFile *file, MidiFileEvent *event) {
    if (file->position == file->list.count) {
        return false;
    }
    const ListedEvent *listed = &file->list.events[file->position++];
    *event = (MidiFileEvent){listed->seconds, 60e6 / listed->quarter_microseconds,
                             event_list_message(&file->list, listed), listed->port, listed->layer};
    return true;
}

void midi_file_rewind(MidiFile *file) {
    file->position = 0;
}
