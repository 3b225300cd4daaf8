#include "midi/chunks.h"

enum { TAG_SIZE = 4, CHUNK_HEAD_SIZE = 8, RIFF_HEAD_SIZE = 12, HEADER_SIZE = 6 };

static bool is_riff_midi(Span file) {
    return span_starts_with(span_take(&file, CHUNK_HEAD_SIZE), "RIFF") &&
           span_starts_with(file, "RMID");
}

bool chunks_recognise(Span file) {
    return span_starts_with(file, "MThd") || is_riff_midi(file);
}

// RIFF differs from MIDI: its lengths have the lowest byte first, and its chunks are padded.
static Span riff_data(Span file) {
    span_take(&file, RIFF_HEAD_SIZE);
    while (file.size >= CHUNK_HEAD_SIZE) {
        const Span tag = span_take(&file, TAG_SIZE);
        const uint32_t size = __builtin_bswap32(span_take_number(&file, 4));
        const Span content = span_take(&file, size);
        if (span_starts_with(tag, "data")) {
            return content;
        }
        span_take(&file, size % 2);
    }
    return (Span){file.data, 0};
}

static bool read_division(uint32_t division, FileHeader *header, Error *error) {
    if (division < 0x8000) {
        header->ticks_per_quarter = division;
    } else {
        // The high byte is minus the frame rate, where 29 stands for NTSC's drop-frame rate.
        const uint32_t frames = 256 - (division >> 8);
        header->ticks_per_second = (frames == 29 ? 30000.0 / 1001 : frames) * (division & 0xff);
    }
    return header->ticks_per_quarter > 0 || header->ticks_per_second > 0 ||
           error_set(error, "the header's time division is zero, so nothing in the file has a "
                            "time; export it again");
}

bool chunks_open(Chunks *chunks, Span file, FileHeader *header, Error *error) {
    if (file.size == 0) {
        return error_set(error, "not a MIDI file: it is empty");
    }
    if (is_riff_midi(file)) {
        file = riff_data(file);
    }
    if (!span_starts_with(span_take(&file, TAG_SIZE), "MThd")) {
        return error_set(error, "not a MIDI file: it has no MThd header at its start");
    }
    const uint32_t size = span_take_number(&file, 4);
    if (size < HEADER_SIZE || file.size < HEADER_SIZE) {
        return error_set(error, "the header is cut short; copy or export the file again");
    }
    *header = (FileHeader){.format = (int)span_take_number(&file, 2)};
    header->track_count = span_take_number(&file, 2);
    if (header->format > 2) {
        return error_set(error, "the header says format %d; export it as format 0, 1 or 2",
                         header->format);
    }
    const uint32_t division = span_take_number(&file, 2);
    if (size - HEADER_SIZE <= file.size && !span_starts_with(file, "MTrk")) {
        span_take(&file, size - HEADER_SIZE);
    }
    *chunks = (Chunks){.rest = file, .declared_count = header->track_count};
    return read_division(division, header, error);
}

// All of the span if it has none.
static size_t size_before_next_track(Span span) {
    for (size_t size = 0; size + TAG_SIZE <= span.size; size++) {
        if (memcmp(span.data + size, "MTrk", TAG_SIZE) == 0) {
            return size;
        }
    }
    return span.size;
}

static bool has_end_of_track_at(Span span, size_t size) {
    static const uint8_t end[] = {0xff, 0x2f, 0x00};
    return size >= sizeof end && size <= span.size &&
           memcmp(span.data + size - sizeof end, end, sizeof end) == 0;
}

// Some programs write a wrong length. It is believed if the track or the file ends there, or
// another track starts there; if not, the next track's start is the better guide.
static size_t true_track_size(Span rest, size_t declared) {
    Span after = rest;
    span_take(&after, declared);
    if (declared == rest.size || span_starts_with(after, "MTrk") ||
        has_end_of_track_at(rest, declared)) {
        return declared;
    }
    const size_t available = size_before_next_track(rest);
    return available < declared || has_end_of_track_at(rest, available) ? available : declared;
}

static bool starts_with_whole_chunk(Span span) {
    const Span tag = span_take(&span, TAG_SIZE);
    for (size_t i = 0; i < tag.size; i++) {
        if (tag.data[i] < ' ' || tag.data[i] > '~') {
            return false;
        }
    }
    const uint32_t size = span_take_number(&span, 4);
    return size <= span.size;
}

static bool starts_with_whole_track(Span span) {
    const bool is_track = span_starts_with(span_take(&span, TAG_SIZE), "MTrk");
    const uint32_t size = span_take_number(&span, 4);
    return is_track && has_end_of_track_at(span, size);
}

// A file that was saved over a longer one can end in what is left of that. But headers do miscount,
// so a whole track that follows at once is played.
static bool has_only_leftovers(Chunks *chunks) {
    const Span rest = chunks->rest;
    if (chunks->track_count == 0 || chunks->track_count < chunks->declared_count ||
        starts_with_whole_track(rest)) {
        return false;
    }
    const bool is_padding = rest.size == 0 || memcmp(rest.data, rest.data + 1, rest.size - 1) == 0;
    const bool is_other_chunk = rest.size >= CHUNK_HEAD_SIZE && starts_with_whole_chunk(rest) &&
                                !span_starts_with(rest, "MTrk");
    chunks->damaged |= !is_padding && !is_other_chunk;
    return true;
}

bool chunks_next_track(Chunks *chunks, Span *events) {
    Span *rest = &chunks->rest;
    if (has_only_leftovers(chunks)) {
        return false;
    }
    // A second header starts another file that was joined on to this one.
    while (rest->size >= CHUNK_HEAD_SIZE && !span_starts_with(*rest, "MThd")) {
        const bool is_track = span_starts_with(*rest, "MTrk");
        if (!is_track && !starts_with_whole_chunk(*rest)) {
            span_take(rest, size_before_next_track(*rest));
            continue;
        }
        span_take(rest, TAG_SIZE);
        const uint32_t declared = span_take_number(rest, 4);
        if (is_track) {
            *events = span_take(rest, true_track_size(*rest, declared));
            chunks->damaged |= events->size != declared;
            chunks->track_count++;
            return true;
        }
        span_take(rest, declared);
    }
    return false;
}
