// The latest value of something, from one thread to one other. Neither ever waits, and the reader
// never sees half of a value.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t *slots;
    size_t slot_size;
    unsigned writing;   // the writer's slot
    unsigned reading;   // the reader's
    atomic_uint posted; // the third, and whether it is still unread
} TripleBuffer;

// False if memory runs out. A triple buffer that is all zeros may be closed too.
bool triple_buffer_open(TripleBuffer *triple_buffer, size_t value_size);
void triple_buffer_close(TripleBuffer *triple_buffer);

// For the writer: fill in the whole draft, then post it.
void *triple_buffer_draft(TripleBuffer *triple_buffer);
void triple_buffer_post(TripleBuffer *triple_buffer);
bool triple_buffer_is_unread(TripleBuffer *triple_buffer);

// For the reader: NULL if nothing is new. A value stays valid until a newer one is taken.
const void *triple_buffer_take(TripleBuffer *triple_buffer);
