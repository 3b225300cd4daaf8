// Merges a file's tracks into one stream of events, and turns their ticks into seconds.
#include "midi/file.h"

#include "midi/chunks.h"
#include "midi/track.h"

#include <stdlib.h>

// docs/command-line.md states these limits.
enum { MAX_TRACKS = 65535, MAX_EVENTS = 5000000, MAX_HOURS = 24 };

// In one call, so that a long run of text events cannot hold up the audio thread.
enum { MOST_SKIPPED_EVENTS = 64 };

enum { DEFAULT_QUARTER_MICROSECONDS = 500000, SEQUENTIAL_FORMAT = 2 };

// Time is counted from the latest change of tempo, so that rounding errors do not pile up.
typedef struct {
    uint64_t tick;
    double seconds;
    uint32_t quarter_microseconds;
} TempoMark;

struct MidiFile {
    MidiFileSummary summary;
    FileHeader header;
    Chunks first_chunks;

    Chunks chunks; // the tracks that have not begun
    Track *tracks;
    uint32_t *queue; // the tracks being played, as a heap with the earliest event first
    size_t queue_size;
    TempoMark mark;
    double seconds; // of the latest event

    uint8_t bytes[];
};

// At the same tick, tracks go in the order of the file.
static bool comes_before(const MidiFile *file, size_t place, size_t other_place) {
    const uint32_t track = file->queue[place];
    const uint32_t other = file->queue[other_place];
    const uint64_t tick = file->tracks[track].event.tick;
    const uint64_t other_tick = file->tracks[other].event.tick;
    return tick != other_tick ? tick < other_tick : track < other;
}

static void sift_down(MidiFile *file, size_t place) {
    for (size_t child; (child = 2 * place + 1) < file->queue_size; place = child) {
        if (child + 1 < file->queue_size && comes_before(file, child + 1, child)) {
            child++;
        }
        if (!comes_before(file, child, place)) {
            return;
        }
        const uint32_t track = file->queue[place];
        file->queue[place] = file->queue[child];
        file->queue[child] = track;
    }
}

// Begins all tracks together; or in format 2, where each is a piece of its own, the next one.
static bool begin_tracks(MidiFile *file) {
    const size_t limit = file->header.format == SEQUENTIAL_FORMAT ? 1 : file->summary.track_count;
    Span events;
    for (uint32_t i = 0; i < limit && chunks_next_track(&file->chunks, &events); i++) {
        file->tracks[i] = (Track){.rest = events};
        track_advance(&file->tracks[i]);
        file->queue[file->queue_size++] = i;
    }
    for (size_t place = file->queue_size / 2; place > 0; place--) {
        sift_down(file, place - 1);
    }
    file->mark = (TempoMark){0, file->seconds, DEFAULT_QUARTER_MICROSECONDS};
    return file->queue_size > 0;
}

static double seconds_at(const MidiFile *file, uint64_t tick) {
    const double ticks = (double)(tick - file->mark.tick);
    const FileHeader *header = &file->header;
    if (header->ticks_per_quarter == 0) {
        return file->mark.seconds + ticks / header->ticks_per_second;
    }
    return file->mark.seconds +
           ticks * file->mark.quarter_microseconds / (1e6 * header->ticks_per_quarter);
}

// Gives the next event of any kind, and moves the time and the tempo on to it.
static bool take_event(MidiFile *file, TrackEvent *event) {
    if (file->queue_size == 0 && !begin_tracks(file)) {
        return false;
    }
    Track *track = &file->tracks[file->queue[0]];
    *event = track->event;
    file->seconds = seconds_at(file, event->tick);
    if (event->kind == TRACK_TEMPO) {
        file->mark = (TempoMark){event->tick, file->seconds, event->quarter_microseconds};
    }
    if (event->kind == TRACK_END) {
        file->summary.damaged |= track->damaged;
        file->queue[0] = file->queue[--file->queue_size];
    } else {
        track_advance(track);
    }
    sift_down(file, 0);
    return true;
}

bool midi_file_next(MidiFile *file, MidiFileEvent *event) {
    int skipped_count = 0;
    for (TrackEvent found; take_event(file, &found);) {
        if (found.kind == TRACK_MESSAGE || found.kind == TRACK_TEMPO ||
            ++skipped_count == MOST_SKIPPED_EVENTS) {
            *event = (MidiFileEvent){
                .seconds = file->seconds,
                .tempo_bpm = 60e6 / file->mark.quarter_microseconds,
                .message = found.kind == TRACK_MESSAGE ? found.message : (MidiMessage){0},
            };
            return true;
        }
    }
    return false;
}

void midi_file_rewind(MidiFile *file) {
    file->chunks = file->first_chunks;
    file->queue_size = 0;
    file->seconds = 0;
}

static bool count_tracks(MidiFile *file, Error *error) {
    Chunks chunks = file->first_chunks;
    size_t count = 0;
    for (Span events; chunks_next_track(&chunks, &events);) {
        if (++count > MAX_TRACKS) {
            return error_set(error, "more than the limit of %d tracks; merge some", MAX_TRACKS);
        }
    }
    file->summary.format = file->header.format;
    file->summary.track_count = count;
    file->summary.damaged = chunks.damaged || count != file->header.track_count;
    if (count == 0) {
        return error_set(error, "no track follows the header; copy or export the file again");
    }
    file->tracks = calloc(count, sizeof *file->tracks);
    file->queue = calloc(count, sizeof *file->queue);
    return (file->tracks != NULL && file->queue != NULL) || error_set(error, "out of memory");
}

static bool starts_note(const TrackEvent *event) {
    return event->kind == TRACK_MESSAGE && midi_type(&event->message) == MIDI_NOTE_ON &&
           event->message.bytes[2] > 0;
}

static bool survey_events(MidiFile *file, Error *error) {
    size_t event_count = 0;
    midi_file_rewind(file);
    for (TrackEvent event; take_event(file, &event);) {
        if (++event_count > MAX_EVENTS) {
            return error_set(error, "more than the limit of %d events; split the piece",
                             MAX_EVENTS);
        }
        if (file->seconds > MAX_HOURS * 3600) {
            return error_set(error,
                             "longer than the limit of %d hours; split the piece, or remove "
                             "the stray event at %.0f hours",
                             MAX_HOURS, file->seconds / 3600);
        }
        file->summary.note_on_count += starts_note(&event);
    }
    file->summary.seconds = file->seconds;
    midi_file_rewind(file);
    return true;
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
    MidiFile *file = calloc(1, sizeof *file + size);
    if (file == NULL) {
        error_set(error, "%s: out of memory", origin);
        return NULL;
    }
    if (size > 0) {
        memcpy(file->bytes, data, size);
    }
    if (chunks_open(&file->first_chunks, (Span){file->bytes, size}, &file->header, error) &&
        count_tracks(file, error) && survey_events(file, error)) {
        return file;
    }
    midi_file_free(file);
    error_prefix(error, "%s: ", origin);
    return NULL;
}

void midi_file_free(MidiFile *file) {
    if (file != NULL) {
        free(file->tracks);
        free(file->queue);
        free(file);
    }
}

const MidiFileSummary *midi_file_summary(const MidiFile *file) {
    return &file->summary;
}
