// Reference-counted values, and the queue by which the audio thread gets rid of them.
//
// Whoever creates a value may change it until it is first shared; after that nobody does. The
// count is stored in front of the value, so only what shared_create made may be passed here.
#pragma once

#include <stdatomic.h>
#include <stddef.h>

// Zeroed, with one reference. `finish`, unless it is NULL, releases what the value owns when the
// last reference goes. NULL if memory runs out.
void *shared_create(size_t size, void (*finish)(void *value));

// NULL is harmless in all that follows.

// [any thread] Takes another reference, and returns `value`.
void *shared_retain(const void *value);
// [not the audio thread] Gives a reference up.
void shared_release(const void *value);

// Values that have lost their last reference on the audio thread. Starts as all zeros.
typedef struct {
    _Atomic(struct SharedHeader *) first;
} Garbage;

// [any thread] Gives a reference up, but leaves any freeing to garbage_collect.
void shared_retire(Garbage *garbage, const void *value);
// [any thread] Retires `old` for `value`, which it retains and returns. The two may be the same.
void *shared_exchange(Garbage *garbage, const void *old, const void *value);
// [not the audio thread]
void garbage_collect(Garbage *garbage);
