#include "panel/model/typing.h"

#include "base/numbers.h"

#include <linux/input-event-codes.h>

enum { NO_KEY = -1, OCTAVE_DOWN = KEY_MINUS, OCTAVE_UP = KEY_EQUAL };

// Each row rises by semitones from a C.
static const unsigned char lower_row[] = {KEY_Z,     KEY_S, KEY_X,   KEY_D,         KEY_C,    KEY_V,
                                          KEY_G,     KEY_B, KEY_H,   KEY_N,         KEY_J,    KEY_M,
                                          KEY_COMMA, KEY_L, KEY_DOT, KEY_SEMICOLON, KEY_SLASH};
static const unsigned char upper_row[] = {KEY_Q, KEY_2, KEY_W, KEY_3, KEY_E, KEY_R,
                                          KEY_5, KEY_T, KEY_6, KEY_Y, KEY_7, KEY_U,
                                          KEY_I, KEY_9, KEY_O, KEY_0, KEY_P};
_Static_assert(12 + COUNT_OF(upper_row) == TYPING_SPAN_SEMITONES, "the span of the two rows");

int typing_lowest_key(const Typing *typing) {
    return 12 * (typing->octave + 1);
}

bool typing_is_down(const Typing *typing, unsigned code) {
    return code < TYPING_CODE_COUNT && typing->is_down[code];
}

static int key_of(const Typing *typing, unsigned code) {
    for (int step = 0; step < (int)COUNT_OF(lower_row); step++) {
        if (code == lower_row[step] || code == upper_row[step]) {
            return typing_lowest_key(typing) + step + (code == upper_row[step] ? 12 : 0);
        }
    }
    return NO_KEY;
}

// The rows overlap, so two keys can hold one note.
static bool is_held(const Typing *typing, int key) {
    for (size_t code = 0; code < TYPING_CODE_COUNT; code++) {
        if (typing->is_down[code] && typing->keys[code] == key) {
            return true;
        }
    }
    return false;
}

bool typing_press(Typing *typing, unsigned code) {
    const int key = key_of(typing, code);
    if (key == NO_KEY && code != OCTAVE_DOWN && code != OCTAVE_UP) {
        return false;
    }
    if (typing->is_down[code]) {
        return true;
    }
    if (key == NO_KEY) {
        typing->octave = clamp_int(typing->octave + (code == OCTAVE_UP ? 1 : -1), TYPING_MIN_OCTAVE,
                                   TYPING_MAX_OCTAVE);
    } else if (!is_held(typing, key)) {
        typing->play(typing->context, key, true);
    }
    typing->is_down[code] = true;
    typing->keys[code] = key;
    return true;
}

void typing_release(Typing *typing, unsigned code) {
    if (!typing_is_down(typing, code)) {
        return;
    }
    typing->is_down[code] = false;
    const int key = typing->keys[code];
    if (key != NO_KEY && !is_held(typing, key)) {
        typing->play(typing->context, key, false);
    }
}

void typing_release_all(Typing *typing) {
    for (unsigned code = 0; code < TYPING_CODE_COUNT; code++) {
        typing_release(typing, code);
    }
}
