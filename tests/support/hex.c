#include "support/hex.h"

#include "support/test.h"

#include <stdlib.h>

size_t hex_parse(const char *text, uint8_t *bytes, size_t capacity) {
    size_t size = 0;
    for (int is_quoted = 0; *text != '\0'; text++) {
        if (*text == '\'') {
            is_quoted = !is_quoted;
        } else if (is_quoted || *text != ' ') {
            assert_true(size < capacity);
            const char pair[] = {text[0], text[1], '\0'};
            bytes[size++] = is_quoted ? (uint8_t)*text : (uint8_t)strtoul(pair, NULL, 16);
            text += !is_quoted;
        }
    }
    return size;
}
