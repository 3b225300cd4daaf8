// Bytes written as MIDI's documents write them.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Reads pairs of hex digits and 'quoted text', with spaces between. Returns how many bytes it made.
size_t hex_parse(const char *text, uint8_t *bytes, size_t capacity);
