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
    const char *rest = text_after(a, b);
    return rest != NULL && *rest == '\0';
}

bool text_contains(const char *text, const char *part) {
    for (; text_after(text, part) == NULL; text++) {
        if (*text == '\0') {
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
