// A queue of equal items from one thread to one other. Neither ever waits for the other.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t *items;
    size_t item_size;
    size_t capacity;       // a power of two, so that the counts may wrap
    atomic_size_t written; // items so far
    atomic_size_t read;
} Ring;

// False if memory runs out. A ring that is all zeros may be closed too.
bool ring_open(Ring *ring, size_t item_size, size_t least_capacity);
void ring_close(Ring *ring);

// Both return how many items they moved. Reading into NULL discards.
size_t ring_write(Ring *ring, const void *items, size_t count);
size_t ring_read(Ring *ring, void *items, size_t count);

// How many items are waiting.
size_t ring_count(Ring *ring);

// For the reader: the oldest item, left in place; NULL if there is none.
const void *ring_peek(Ring *ring);
