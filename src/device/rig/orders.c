#include "device/rig/orders.h"

#include <stdlib.h>

bool orders_open(Orders *orders) {
    orders->oldest = calloc(1, sizeof *orders->oldest);
    orders->newest = orders->oldest;
    return orders->oldest != NULL;
}

void orders_close(Orders *orders) {
    free(orders->oldest);
}

bool orders_add(Orders *orders, const Command *command) {
    Command *added = malloc(sizeof *added);
    if (added == NULL) {
        return false;
    }
    *added = *command;
    added->serial = orders->newest->serial + 1;
    orders->newest->next = added;
    orders->newest = added;
    return true;
}

// The audio thread still follows `next` from the last one it did, so that node itself stays.
bool orders_take_done(Orders *orders, uint64_t done_serial, Command *command) {
    Command *done = orders->oldest == NULL ? NULL : orders->oldest->next;
    if (done == NULL || done->serial > done_serial) {
        return false;
    }
    free(orders->oldest);
    orders->oldest = done;
    *command = *done;
    return true;
}
