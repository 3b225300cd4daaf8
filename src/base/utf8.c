#include "base/utf8.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

size_t utf8_character_length(const char *text) {
    static const uint32_t lowest_code[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    if (bytes[0] < 0x80) {
        return 1;
    }
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8) {
        return 0;
    }
    const size_t length = 2U + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t index = 1; index < length; index++) {
        if ((bytes[index] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[index] & 0x3fU);
    }
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= lowest_code[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

void utf8_copy_printable(char *copy, size_t size, const char *text, size_t length) {
    size_t done = 0;
    while (done < length) {
        const size_t bytes = utf8_character_length(text + done);
        const bool printable = bytes > 0 && (uint8_t)text[done] >= ' ' && text[done] != '\x7f';
        const size_t step = printable ? bytes : 1;
        if (done + step >= size || done + step > length) {
            break;
        }
        memcpy(copy + done, printable ? text + done : "?", step);
        done += step;
    }
    copy[done] = '\0';
}
