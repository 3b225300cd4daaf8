#include "base/shared.h"

#include <assert.h>
#include <stdalign.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

// A cache line: it suits vector buffers, and keeps the changing count apart from the value.
enum { ALIGNMENT = 64 };

typedef struct SharedHeader {
    alignas(ALIGNMENT) atomic_size_t count;
    void (*finish)(void *value);
    struct SharedHeader *next_garbage;
} SharedHeader;

static SharedHeader *header_of(const void *value) {
    return (SharedHeader *)value - 1;
}

void *shared_create(size_t size, void (*finish)(void *value)) {
    const size_t whole_size = sizeof(SharedHeader) + (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    SharedHeader *header = aligned_alloc(ALIGNMENT, whole_size);
    if (header == NULL) {
        return NULL;
    }
    memset(header, 0, whole_size);
    header->count = 1;
    header->finish = finish;
    return header + 1;
}

void *shared_retain(const void *value) {
    if (value != NULL) {
        assert(header_of(value)->count > 0);
        header_of(value)->count++;
    }
    return (void *)value;
}

static bool drop_last_reference(const void *value) {
    assert(value == NULL || header_of(value)->count > 0);
    return value != NULL && --header_of(value)->count == 0;
}

static void destroy(SharedHeader *header) {
    if (header->finish != NULL) {
        header->finish(header + 1);
    }
    free(header);
}

void shared_release(const void *value) {
    if (drop_last_reference(value)) {
        destroy(header_of(value));
    }
}

// The list runs through the values themselves, so it can never be full.
void shared_retire(Garbage *garbage, const void *value) {
    if (drop_last_reference(value)) {
        SharedHeader *header = header_of(value);
        header->next_garbage = garbage->first;
        while (!atomic_compare_exchange_weak(&garbage->first, &header->next_garbage, header)) {
        }
    }
}

void *shared_exchange(Garbage *garbage, const void *old, const void *value) {
    shared_retain(value);
    shared_retire(garbage, old);
    return (void *)value;
}

void garbage_collect(Garbage *garbage) {
    for (SharedHeader *header = atomic_exchange(&garbage->first, NULL); header != NULL;) {
        SharedHeader *next = header->next_garbage;
        destroy(header);
        header = next;
    }
}
