#include "voice/keys.h"

#include <string.h>

HeldKey *keys_find(Keys *keys, int channel, int key) {
    for (HeldKey *held = keys->list; held < keys->list + keys->count; held++) {
        if (held->channel == channel && held->key == key) {
            return held;
        }
    }
    return NULL;
}

static bool outranks(const HeldKey *later, const HeldKey *earlier, NotePriority priority) {
    if (priority == PRIORITY_LOW) {
        return later->key <= earlier->key;
    }
    return priority == PRIORITY_LAST || later->key >= earlier->key;
}

const HeldKey *keys_leader(const Keys *keys, NotePriority priority) {
    const HeldKey *leader = NULL;
    for (const HeldKey *held = keys->list; held < keys->list + keys->count; held++) {
        if (held->is_down && (leader == NULL || outranks(held, leader, priority))) {
            leader = held;
        }
    }
    return leader;
}

const HeldKey *keys_caught(const Keys *keys) {
    for (size_t index = keys->count; index-- > 0;) {
        if (keys->list[index].is_caught) {
            return &keys->list[index];
        }
    }
    return NULL;
}

void keys_remove(Keys *keys, HeldKey *held) {
    keys->count--;
    memmove(held, held + 1, (size_t)(keys->list + keys->count - held) * sizeof *held);
}
