// The words of a line of a patch, and the values that they spell.
#pragma once

#include "preset/patch/patch.h"

#define WORD_SIZE 32
#define PATCH_MAX_NAMES 64

typedef struct {
    char text[WORD_SIZE];
} Word;

typedef struct {
    Word word; // the one being looked at; empty at the end of the line
    const char *rest;
    Error *error;
} Words;

// The values that `let` has named.
typedef struct {
    Word names[PATCH_MAX_NAMES];
    PatchValue values[PATCH_MAX_NAMES];
    size_t count;
} NamedValues;

// Moves to the next word. It never passes a comment or the end of the line.
bool words_advance(Words *words);
// Moves past the word if it is this one, in any letter case.
bool words_skip(Words *words, const char *word, bool *was_there);
bool words_read_name(Words *words, const char *what, Word *name);
// Numbers, names and parameters, joined by * and /.
bool words_read_value(Words *words, const NamedValues *named, const char *what, PatchValue *value);

// The place of a name in a list; `count` if it is not there.
size_t word_find(const Word *names, size_t count, const char *name);
// Says that `what` should stand in place of the present word. Returns false.
bool words_expected(const Words *words, const char *what);
