#include "base/triple_buffer.h"

#include "base/shared.h"

enum { SLOT_COUNT = 3, SLOT_MASK = 3, UNREAD = 4 };

bool triple_buffer_open(TripleBuffer *triple_buffer, size_t value_size) {
    // Unlike calloc this writes to every page, which spares the audio thread the page faults.
    *triple_buffer =
        (TripleBuffer){shared_create(SLOT_COUNT * value_size, NULL), value_size, 0, 1, 2};
    return triple_buffer->slots != NULL;
}

void triple_buffer_close(TripleBuffer *triple_buffer) {
    shared_release(triple_buffer->slots);
    triple_buffer->slots = NULL;
}

void *triple_buffer_draft(TripleBuffer *triple_buffer) {
    return triple_buffer->slots + triple_buffer->writing * triple_buffer->slot_size;
}

void triple_buffer_post(TripleBuffer *triple_buffer) {
    triple_buffer->writing =
        atomic_exchange(&triple_buffer->posted, triple_buffer->writing | UNREAD) & SLOT_MASK;
}

bool triple_buffer_is_unread(TripleBuffer *triple_buffer) {
    return (atomic_load(&triple_buffer->posted) & UNREAD) != 0;
}

const void *triple_buffer_take(TripleBuffer *triple_buffer) {
    if (!triple_buffer_is_unread(triple_buffer)) {
        return NULL;
    }
    triple_buffer->reading =
        atomic_exchange(&triple_buffer->posted, triple_buffer->reading) & SLOT_MASK;
    return triple_buffer->slots + triple_buffer->reading * triple_buffer->slot_size;
}
