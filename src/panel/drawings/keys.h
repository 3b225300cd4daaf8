// Where the keys of a piano lie.
#pragma once

#include "panel/drawings/paint.h"

enum { LOWEST_KEY = 21, HIGHEST_KEY = 108, WHITE_KEY_COUNT = 52 };
enum { IVORY = 0xc9cdd4, EBONY = 0x16191d };

static inline bool key_is_black(int key) {
    return (0x54a >> key % 12 & 1) != 0;
}

// When all 88 fill the area.
Box key_box(Box area, int key);
// Draws one in its box, with a front edge that is lower while it is down.
void paint_key(const Paint *paint, Box box, int key, Colour colour, bool is_down);
