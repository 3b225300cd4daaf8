#include "preset/patch/words.h"

#include "base/decimal.h"
#include "base/suggestion.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#define BLANKS " \t"
#define SIGNS "*/="
#define LINE_ENDS "#\n"
#define LARGEST_FACTOR 1e6F

bool words_advance(Words *words) {
    const char *start = words->rest + strspn(words->rest, BLANKS);
    const size_t length = strspn(start, SIGNS) > 0 ? 1 : strcspn(start, BLANKS SIGNS LINE_ENDS);
    utf8_copy_printable(words->word.text, WORD_SIZE, start, length);
    words->rest = start + length;
    return length < WORD_SIZE ||
           error_set(words->error, "\"%s...\" is too long; a word has at most %d bytes",
                     words->word.text, WORD_SIZE - 1);
}

bool words_skip(Words *words, const char *word, bool *was_there) {
    *was_there = text_same_name(words->word.text, word);
    return !*was_there || words_advance(words);
}

size_t word_find(const Word *names, size_t count, const char *name) {
    size_t place = 0;
    while (place < count && !text_same_name(names[place].text, name)) {
        place++;
    }
    return place;
}

bool words_expected(const Words *words, const char *what) {
    if (words->word.text[0] == '\0') {
        return error_set(words->error, "expected %s, but the line ends", what);
    }
    return error_set(words->error, "expected %s, not \"%s\"", what, words->word.text);
}

static bool is_letter(char character) {
    return text_lower(character) >= 'a' && text_lower(character) <= 'z';
}

bool words_read_name(Words *words, const char *what, Word *name) {
    *name = words->word;
    if (!is_letter(name->text[0])) {
        return words_expected(words, what);
    }
    for (const char *next = name->text; *next != '\0'; next++) {
        if (!is_letter(*next) && strchr("0123456789_", *next) == NULL) {
            return error_set(words->error, "\"%s\" is no name; use letters, digits and _",
                             name->text);
        }
    }
    return words_advance(words);
}

static bool look_up(const Words *words, const NamedValues *named, PatchValue *value) {
    const char *name = words->word.text;
    const size_t place = word_find(named->names, named->count, name);
    if (place < named->count) {
        *value = named->values[place];
        return true;
    }
    Suggestion suggestion = {.typed = name};
    for (size_t index = 0; index < named->count; index++) {
        suggestion_offer(&suggestion, named->names[index].text);
    }
    const ChipParameters *chip = chip_parameters(CHIP_KIND_fmicro);
    ParameterName names[CHIP_PARAMETER_MAX_COUNT];
    for (size_t row = 0; row < chip->parameter_count; row++) {
        if (!parameter_is_continuous(&chip->parameters[row])) {
            continue;
        }
        names[row] = parameter_name(&chip->parameters[row]);
        if (text_same_name(names[row].text, name)) {
            *value = (PatchValue){1, .parameters = {(uint8_t)(COMMON_PARAMETER_COUNT + row)}};
            return true;
        }
        suggestion_offer(&suggestion, names[row].text);
    }
    error_set(words->error, "unknown value \"%s\"", name);
    return suggestion_advise(
        suggestion,
        "use a number, a number's key from wave, fm or knobs such as fm.ratio, "
        "or a name from a \"let\" above",
        words->error);
}

static bool read_factor(Words *words, const NamedValues *named, const char *what,
                        PatchValue *value) {
    const char *text = words->word.text;
    if (is_letter(text[0])) {
        return look_up(words, named, value) && words_advance(words);
    }
    char *end = NULL;
    const double number = decimal_parse(text, &end);
    if (end == text || !(fabs(number) <= LARGEST_FACTOR)) {
        return words_expected(words, what);
    }
    if (*end != '\0') {
        return error_set(words->error,
                         "\"%s\" is no number; write it like 1.5, with a space after it", text);
    }
    *value = (PatchValue){.factor = (float)number};
    return words_advance(words);
}

static bool multiply(PatchValue *product, PatchValue factor, Error *error) {
    product->factor *= factor.factor;
    size_t used = 0;
    for (size_t index = 0; index < PATCH_VALUE_PARAMETERS && factor.parameters[index] != 0;
         index++) {
        while (used < PATCH_VALUE_PARAMETERS && product->parameters[used] != 0) {
            used++;
        }
        if (used == PATCH_VALUE_PARAMETERS) {
            return error_set(error, "a value can hold at most %d parameters",
                             PATCH_VALUE_PARAMETERS);
        }
        product->parameters[used] = factor.parameters[index];
    }
    return true;
}

static bool divide(PatchValue *quotient, PatchValue divisor, Error *error) {
    if (divisor.parameters[0] != 0 || divisor.factor == 0) {
        return error_set(error, "a value can only be divided by a number other than 0");
    }
    quotient->factor /= divisor.factor;
    return true;
}

bool words_read_value(Words *words, const NamedValues *named, const char *what, PatchValue *value) {
    if (!read_factor(words, named, what, value)) {
        return false;
    }
    while (words->word.text[0] == '*' || words->word.text[0] == '/') {
        const bool divides = words->word.text[0] == '/';
        PatchValue operand = {0};
        if (!words_advance(words) || !read_factor(words, named, "a number or a name", &operand) ||
            !(divides ? divide : multiply)(value, operand, words->error)) {
            return false;
        }
        if (fabsf(value->factor) > LARGEST_FACTOR) {
            return error_set(words->error, "the value is too large; keep it under a million");
        }
    }
    return true;
}
