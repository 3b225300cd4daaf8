// Text: files as editors save them, names in any letter case, and UTF-8.
#pragma once

#include "base/file.h"

// Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark and with any line endings.
// Gives UTF-8 with \n endings and no mark, for the caller to free; or NULL. Bytes that are not
// UTF-8 pass unchanged, as they are harmless in a comment. `origin` names the text in messages.
char *text_decode(const uint8_t *data, size_t size, const char *origin, Error *error);

// file_read, then text_decode.
char *text_read(const char *path, size_t size_limit, Error *error);

// Letter case for ASCII alone: in a Turkish locale, tolower and strcasecmp do not pair I with i.
static inline char text_lower(char letter) {
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

// What follows `start`, in any letter case, in `text`; NULL if it starts otherwise.
const char *text_after(const char *text, const char *start);
bool text_same_name(const char *a, const char *b);
bool text_contains(const char *text, const char *part);
// As strcmp.
int text_compare_names(const char *a, const char *b);

// The bytes in the character that `text` starts with, or 0 if they are not UTF-8.
size_t utf8_character_length(const char *text);

// Whether it starts with a character that a terminal may take for a command, such as ESC or U+009B.
bool utf8_is_control(const char *text);
// Turns control characters, and bytes that are not UTF-8, into question marks.
void utf8_make_printable(char *text);

// Copies as many whole characters of the first `length` bytes as fit in `size` with a closing zero.
// They are made printable likewise.
void utf8_copy_printable(char *copy, size_t size, const char *text, size_t length);
