#include "base/text.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

// Our formats all start with an ASCII character, so its zero bytes tell even without a mark.
static const char *wide_encoding(const uint8_t *data, size_t size) {
    if (size >= 4 && data[2] == 0 && data[3] == 0 && (data[1] == 0 || data[1] == 0xfe)) {
        return "UTF-32LE";
    }
    if (size >= 4 && data[0] == 0 && data[1] == 0) {
        return "UTF-32BE";
    }
    if (size >= 2 && (data[1] == 0 || (data[0] == 0xff && data[1] == 0xfe))) {
        return "UTF-16LE";
    }
    if (size >= 2 && (data[0] == 0 || (data[0] == 0xfe && data[1] == 0xff))) {
        return "UTF-16BE";
    }
    return NULL;
}

// `text` has room for twice `size`, more than UTF-8 can need.
static bool convert(const char *encoding, const uint8_t *data, size_t size, char *text,
                    size_t *length) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *input = (char *)data;
    char *output = text;
    size_t room = 2 * size;
    const size_t result = iconv(converter, &input, &size, &output, &room);
    iconv_close(converter);
    *length = (size_t)(output - text);
    return result != (size_t)-1;
}

static void drop_mark_and_returns(char *text) {
    const char *from = text;
    while (strncmp(from, "\xef\xbb\xbf", 3) == 0) {
        from += 3;
    }
    for (; *from != '\0'; from++) {
        if (*from != '\r') {
            *text++ = *from;
        } else if (from[1] != '\n') {
            *text++ = '\n';
        }
    }
    *text = '\0';
}

char *text_decode(const uint8_t *data, size_t size, const char *origin, Error *error) {
    const char *encoding = wide_encoding(data, size);
    char *text = calloc((encoding == NULL ? size : 2 * size) + 1, 1);
    if (text == NULL) {
        error_set(error, "%s: out of memory", origin);
        return NULL;
    }
    size_t length = size;
    if (encoding == NULL && size > 0) {
        memcpy(text, data, size);
    }
    if ((encoding != NULL && !convert(encoding, data, size, text, &length)) ||
        memchr(text, 0, length) != NULL) {
        error_set(error, "%s: not a text file; save it as UTF-8", origin);
        free(text);
        return NULL;
    }
    text[length] = '\0';
    drop_mark_and_returns(text);
    return text;
}

char *text_read(const char *path, size_t size_limit, Error *error) {
    Bytes bytes;
    if (!file_read(path, size_limit, &bytes, error)) {
        return NULL;
    }
    char *text = text_decode(bytes.data, bytes.size, path, error);
    free(bytes.data);
    return text;
}

const char *text_after(const char *text, const char *start) {
    for (; *start != '\0'; text++, start++) {
        if (text_lower(*text) != text_lower(*start)) {
            return NULL;
        }
    }
    return text;
}

bool text_same_name(const char *a, const char *b) {
    return text_compare_names(a, b) == 0;
}

bool text_contains(const char *text, const char *part) {
    for (const char *end = text + strlen(text); text_after(text, part) == NULL; text++) {
        if (text == end) {
            return false;
        }
    }
    return true;
}

int text_compare_names(const char *a, const char *b) {
    while (*a != '\0' && text_lower(*a) == text_lower(*b)) {
        a++;
        b++;
    }
    return (unsigned char)text_lower(*a) - (unsigned char)text_lower(*b);
}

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

bool utf8_is_control(const char *text) {
    const uint8_t *bytes = (const uint8_t *)text;
    return bytes[0] < ' ' || bytes[0] == 0x7f ||
           (bytes[0] == 0xc2 && bytes[1] >= 0x80 && bytes[1] <= 0x9f);
}

void utf8_make_printable(char *text) {
    while (*text != '\0') {
        const size_t length = utf8_character_length(text);
        if (length == 0 || utf8_is_control(text)) {
            *text++ = '?';
        } else {
            text += length;
        }
    }
}

void utf8_copy_printable(char *copy, size_t size, const char *text, size_t length) {
    size_t done = 0;
    while (done < length) {
        const size_t bytes = utf8_character_length(text + done);
        const bool printable = bytes > 0 && !utf8_is_control(text + done);
        const size_t step = printable ? bytes : 1;
        if (done + step >= size || done + step > length) {
            break;
        }
        memcpy(copy + done, printable ? text + done : "?", step);
        done += step;
    }
    copy[done] = '\0';
}
