#include "device/threads/mailbox.h"

#include <stdlib.h>
#include <string.h>

enum { SLOT_COUNT = 3, SLOT_MASK = 3, UNREAD = 4 };

bool mailbox_open(Mailbox *mailbox, size_t value_size) {
    *mailbox = (Mailbox){malloc(SLOT_COUNT * value_size), value_size, 0, 1, 2};
    if (mailbox->slots != NULL) {
        // Touching every page now spares the audio thread the page faults.
        explicit_bzero(mailbox->slots, SLOT_COUNT * value_size);
    }
    return mailbox->slots != NULL;
}

void mailbox_close(Mailbox *mailbox) {
    free(mailbox->slots);
    mailbox->slots = NULL;
}

void *mailbox_draft(Mailbox *mailbox) {
    return mailbox->slots + mailbox->writing * mailbox->slot_size;
}

void mailbox_post(Mailbox *mailbox) {
    mailbox->writing = atomic_exchange(&mailbox->posted, mailbox->writing | UNREAD) & SLOT_MASK;
}

bool mailbox_is_unread(Mailbox *mailbox) {
    return (atomic_load(&mailbox->posted) & UNREAD) != 0;
}

const void *mailbox_take(Mailbox *mailbox) {
    if (!mailbox_is_unread(mailbox)) {
        return NULL;
    }
    mailbox->reading = atomic_exchange(&mailbox->posted, mailbox->reading) & SLOT_MASK;
    return mailbox->slots + mailbox->reading * mailbox->slot_size;
}
