// The computer's keyboard as a musical one. Keys are known by where they are, not by their letter:
// the codes are the Linux kernel's, which are those of X11 and Wayland less 8.
#pragma once

#include <stdbool.h>

#define TYPING_CODE_COUNT 64
#define TYPING_SPAN_SEMITONES 29
#define TYPING_MIN_OCTAVE 0
#define TYPING_MAX_OCTAVE 7
#define TYPING_DEFAULT_OCTAVE 3

typedef struct {
    void (*play)(void *context, int key, bool is_down);
    void *context;
    int octave; // of the Z row's C; the Q row is one higher
    bool is_down[TYPING_CODE_COUNT];
    int keys[TYPING_CODE_COUNT]; // what each began, so that it ends the same after an octave change
} Typing;

int typing_lowest_key(const Typing *typing);
bool typing_is_down(const Typing *typing, unsigned code);

// False if the key has no musical meaning. A press of a key that is down does nothing.
bool typing_press(Typing *typing, unsigned code);
void typing_release(Typing *typing, unsigned code);
void typing_release_all(Typing *typing);
