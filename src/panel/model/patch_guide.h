// What the Patch page has at hand: working examples, and the words of the language.
#pragma once

#include <stddef.h>

typedef struct {
    const char *title;
    const char *text;
} PatchExample;

typedef struct {
    const char *form; // with its operands in capitals
    const char *meaning;
    const char *line; // one that works after the first example
} PatchWord;

extern const PatchExample patch_examples[];
extern const size_t patch_example_count;
extern const PatchWord patch_words[];
extern const size_t patch_word_count;
