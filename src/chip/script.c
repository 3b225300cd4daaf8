// Reads and checks a register script. script_run.c plays it.
#include "chip/script.h"

#include "base/numbers.h"
#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// docs/scripts.md states these limits.
enum { MAX_WRITES = 50000000, MAX_HOURS = 24 };

enum { MAX_WORDS = 3, SHOWN_BYTES = 32, FIRST_CAPACITY = 256 };

typedef struct {
    const char *start;
    size_t length;
} Word;

// Words past MAX_WORDS are counted but not kept.
typedef struct {
    Word words[MAX_WORDS];
    size_t word_count;
} Line;

typedef struct {
    Script *script;
    size_t capacity;
    bool has_ended;
    Error *error;
} Reader;

// A word as a message may show it: short, and with nothing that a terminal would act on.
typedef struct {
    char text[SHOWN_BYTES + sizeof "..."];
} Shown;

static Shown show(Word word) {
    Shown shown = {0};
    size_t length = min_size(word.length, SHOWN_BYTES);
    for (size_t i = 0; i < length; i++) {
        bool is_plain = word.start[i] >= ' ' && word.start[i] <= '~';
        shown.text[i] = (char)(is_plain ? word.start[i] : '?');
    }
    if (word.length > length) {
        memcpy(shown.text + length, "...", sizeof "...");
    }
    return shown;
}

// The bytes of the space at `text`, or 0. Text copied from a web page has no-break spaces.
static size_t space_length(const char *text) {
    if (text[0] == '\xc2' && text[1] == '\xa0') {
        return 2;
    }
    return *text == ' ' || *text == '\t' || *text == '\r';
}

static size_t word_length(const char *text) {
    size_t length = 0;
    while (text[length] != '\0' && text[length] != '\n' && text[length] != '#' &&
           space_length(text + length) == 0) {
        length++;
    }
    return length;
}

// Returns where the next line starts.
static const char *split_line(const char *text, Line *line) {
    *line = (Line){0};
    for (;;) {
        while (space_length(text) > 0) {
            text += space_length(text);
        }
        size_t length = word_length(text);
        if (length == 0) {
            break;
        }
        if (line->word_count < MAX_WORDS) {
            line->words[line->word_count] = (Word){text, length};
        }
        line->word_count++;
        text += length;
    }
    text += strcspn(text, "\n");
    return *text == '\n' ? text + 1 : text;
}

static bool word_is(Word word, const char *text) {
    return text_after(word.start, text) == word.start + word.length;
}

// A number too large for 64 bits becomes the largest that fits, which is past every limit.
static bool read_number(Word word, const char *what, uint64_t *number, Error *error) {
    bool is_hex = word.length > 2 && text_after(word.start, "0x") != NULL;
    size_t prefix = is_hex ? 2 : 0;
    const char *digits = is_hex ? "0123456789abcdefABCDEF" : "0123456789";
    if (prefix + strspn(word.start + prefix, digits) != word.length) {
        return error_set(error,
                         "the %s '%s' is not a whole number from 0 up; write it in decimal "
                         "(63) or hex (0x3f)",
                         what, show(word).text);
    }
    *number = strtoull(word.start, NULL, is_hex ? 16 : 10);
    return true;
}

static bool read_16_bits(Word word, const char *what, uint16_t *result, Error *error) {
    uint64_t number = 0;
    if (!read_number(word, what, &number, error)) {
        return false;
    }
    if (number > UINT16_MAX) {
        return error_set(error, "the %s %s is wider than 16 bits; use 0 to 65535", what,
                         show(word).text);
    }
    *result = (uint16_t)number;
    return true;
}

static bool read_sample(const Reader *reader, Word word, const char *what, uint64_t *sample) {
    uint64_t limit = (uint64_t)reader->script->model->rate_hz * 3600 * MAX_HOURS;
    if (!read_number(word, what, sample, reader->error)) {
        return false;
    }
    if (*sample > limit) {
        return error_set(reader->error,
                         "the %s %s is past the limit of %d hours; use %" PRIu64 " at most", what,
                         show(word).text, MAX_HOURS, limit);
    }
    return true;
}

static uint64_t last_write_sample(const Script *script) {
    return script->write_count > 0 ? script->writes[script->write_count - 1].sample : 0;
}

static bool read_chip(Reader *reader, const Line *line) {
    if (reader->script->model != NULL) {
        return error_set(reader->error,
                         "a second 'chip' line; a script plays one chip, so remove it");
    }
    if (line->word_count != 2) {
        return error_set(reader->error, "'chip' takes one name, as in 'chip pwl'");
    }
    reader->script->model = chip_model_find(show(line->words[1]).text);
    return reader->script->model != NULL ||
           error_set(reader->error, "there is no chip called '%s'; use one of: %s",
                     show(line->words[1]).text, chip_names());
}

static bool read_end(Reader *reader, const Line *line) {
    Script *script = reader->script;
    if (line->word_count != 2) {
        return error_set(reader->error, "'end' takes the number of samples, as in 'end 1000'");
    }
    if (!read_sample(reader, line->words[1], "length", &script->sample_count)) {
        return false;
    }
    if (script->sample_count < last_write_sample(script)) {
        return error_set(reader->error,
                         "the script ends at sample %" PRIu64 ", before its write at %" PRIu64
                         "; end it later or remove the late writes",
                         script->sample_count, last_write_sample(script));
    }
    reader->has_ended = true;
    return true;
}

static bool append_write(Reader *reader, RegisterWrite write) {
    Script *script = reader->script;
    if (script->write_count == MAX_WRITES) {
        return error_set(reader->error, "more than %d writes; split the script", MAX_WRITES);
    }
    if (script->write_count == reader->capacity) {
        size_t capacity = reader->capacity > 0 ? 2 * reader->capacity : FIRST_CAPACITY;
        RegisterWrite *writes = realloc(script->writes, capacity * sizeof *writes);
        if (writes == NULL) {
            return error_set(reader->error, "out of memory; split the script");
        }
        script->writes = writes;
        reader->capacity = capacity;
    }
    script->writes[script->write_count++] = write;
    return true;
}

static bool read_write(Reader *reader, const Line *line) {
    if (line->word_count != 3) {
        return error_set(reader->error,
                         "a line of %zu word%s that starts with '%s'; write 'SAMPLE ADDRESS "
                         "VALUE' or 'end SAMPLES', and start comments with #",
                         line->word_count, line->word_count == 1 ? "" : "s",
                         show(line->words[0]).text);
    }
    RegisterWrite write = {0};
    if (!read_sample(reader, line->words[0], "sample", &write.sample) ||
        !read_16_bits(line->words[1], "address", &write.address, reader->error) ||
        !read_16_bits(line->words[2], "value", &write.value, reader->error)) {
        return false;
    }
    if (write.sample < last_write_sample(reader->script)) {
        return error_set(reader->error,
                         "sample %" PRIu64 " follows sample %" PRIu64
                         "; put the writes in order of time",
                         write.sample, last_write_sample(reader->script));
    }
    return append_write(reader, write);
}

static bool read_line(Reader *reader, const Line *line) {
    if (line->word_count == 0) {
        return true;
    }
    Word first = line->words[0];
    if (reader->has_ended) {
        return error_set(reader->error, "'%s' follows 'end'; make 'end' the last line",
                         show(first).text);
    }
    if (word_is(first, "chip")) {
        return read_chip(reader, line);
    }
    if (reader->script->model == NULL) {
        return error_set(reader->error,
                         "found '%s', but a register script starts by naming its chip, as in "
                         "'chip pwl'",
                         show(first).text);
    }
    return word_is(first, "end") ? read_end(reader, line) : read_write(reader, line);
}

static bool check_complete(const Reader *reader) {
    if (reader->script->model == NULL) {
        return error_set(reader->error,
                         "the script is empty; start it by naming its chip, as in 'chip pwl'");
    }
    return reader->has_ended ||
           error_set(reader->error, "the script has no 'end' line, so it may be cut short; "
                                    "finish it with 'end SAMPLES'");
}

bool script_parse(Script *script, const char *text, const char *origin, Error *error) {
    *script = (Script){0};
    Reader reader = {.script = script, .error = error};
    size_t line_number = 0;
    bool is_valid = true;
    do {
        Line line;
        text = split_line(text, &line);
        line_number++;
        is_valid = read_line(&reader, &line);
    } while (is_valid && *text != '\0');

    if (is_valid && check_complete(&reader)) {
        return true;
    }
    script_free(script);
    return error_prefix(error, "%s:%zu: ", origin, line_number);
}

bool script_load(Script *script, const char *path, Error *error) {
    *script = (Script){0};
    char *text = text_read(path, SCRIPT_MAX_BYTES, error);
    bool is_loaded = text != NULL && script_parse(script, text, path, error);
    free(text);
    return is_loaded;
}

void script_free(Script *script) {
    free(script->writes);
    *script = (Script){0};
}
