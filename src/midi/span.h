// A run of a file's bytes that shrinks as it is read. Private to this folder.
#pragma once

#include "base/numbers.h"

#include <stdbool.h>
#include <string.h>

typedef struct {
    const uint8_t *data;
    size_t size;
} Span;

// Splits off the first `size` bytes, or all if there are fewer.
static inline Span span_take(Span *span, size_t size) {
    const Span taken = {span->data, min_size(size, span->size)};
    span->data += taken.size;
    span->size -= taken.size;
    return taken;
}

// Takes a number of up to four bytes, the highest first. Missing bytes are left out.
static inline uint32_t span_take_number(Span *span, size_t size) {
    const Span bytes = span_take(span, size);
    uint32_t number = 0;
    for (size_t i = 0; i < bytes.size; i++) {
        number = number << 8 | bytes.data[i];
    }
    return number;
}

static inline bool span_starts_with(Span span, const char *tag) {
    return span.size >= strlen(tag) && memcmp(span.data, tag, strlen(tag)) == 0;
}
