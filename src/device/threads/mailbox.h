// The latest value of something, from one thread to one other: a triple buffer. Neither ever
// waits, and the reader never sees half of a value.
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
} Mailbox;

// False if memory runs out. A mailbox that is all zeros may be closed too.
bool mailbox_open(Mailbox *mailbox, size_t value_size);
void mailbox_close(Mailbox *mailbox);

// For the writer: fill in the whole draft, then post it.
void *mailbox_draft(Mailbox *mailbox);
void mailbox_post(Mailbox *mailbox);
bool mailbox_is_unread(Mailbox *mailbox);

// For the reader: NULL if nothing is new. A value stays valid until a newer one is taken.
const void *mailbox_take(Mailbox *mailbox);
