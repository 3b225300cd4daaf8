// Telling UTF-8 from other bytes.
#pragma once

#include <stddef.h>

// The bytes in the character that `text` starts with, or 0 if they are not UTF-8.
size_t utf8_character_length(const char *text);

// Copies as many whole characters of the first `length` bytes as fit in `size` with a closing zero.
// Control characters and bytes that are not UTF-8 become question marks.
void utf8_copy_printable(char *copy, size_t size, const char *text, size_t length);
