#include "base/ring.h"

#include "base/numbers.h"
#include "base/shared.h"

#include <string.h>

bool ring_open(Ring *ring, size_t item_size, size_t least_capacity) {
    size_t capacity = 1;
    while (capacity < least_capacity) {
        capacity *= 2;
    }
    // Unlike calloc this writes to every page, which spares the audio thread the page faults.
    *ring = (Ring){.items = shared_create(capacity * item_size, NULL), item_size, capacity, 0, 0};
    return ring->items != NULL;
}

void ring_close(Ring *ring) {
    shared_release(ring->items);
    ring->items = NULL;
}

size_t ring_write(Ring *ring, const void *items, size_t count) {
    const size_t written = atomic_load_explicit(&ring->written, memory_order_relaxed);
    const size_t read = atomic_load_explicit(&ring->read, memory_order_acquire);
    count = min_size(count, ring->capacity - (written - read));

    const size_t start = written & (ring->capacity - 1);
    const size_t head_size = min_size(count, ring->capacity - start) * ring->item_size;
    memcpy(ring->items + start * ring->item_size, items, head_size);
    memcpy(ring->items, (const uint8_t *)items + head_size, count * ring->item_size - head_size);
    atomic_store_explicit(&ring->written, written + count, memory_order_release);
    return count;
}

size_t ring_read(Ring *ring, void *items, size_t count) {
    const size_t read = atomic_load_explicit(&ring->read, memory_order_relaxed);
    const size_t written = atomic_load_explicit(&ring->written, memory_order_acquire);
    count = min_size(count, written - read);

    if (items != NULL) {
        const size_t start = read & (ring->capacity - 1);
        const size_t head_size = min_size(count, ring->capacity - start) * ring->item_size;
        memcpy(items, ring->items + start * ring->item_size, head_size);
        memcpy((uint8_t *)items + head_size, ring->items, count * ring->item_size - head_size);
    }
    atomic_store_explicit(&ring->read, read + count, memory_order_release);
    return count;
}

size_t ring_count(Ring *ring) {
    const size_t read = ring->read;
    return ring->written - read;
}

const void *ring_peek(Ring *ring) {
    const size_t read = atomic_load_explicit(&ring->read, memory_order_relaxed);
    if (atomic_load_explicit(&ring->written, memory_order_acquire) == read) {
        return NULL;
    }
    return ring->items + (read & (ring->capacity - 1)) * ring->item_size;
}
