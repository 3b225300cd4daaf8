// The two file formats of Scala: scales (.scl) and keyboard mappings (.kbm).
#include "formats/tuning_file.h"

#include "base/decimal.h"
#include "base/text.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SCALA_MAX_NOTES 4096
#define SCALA_UNMAPPED INT_MIN

typedef struct {
    int note_count;
    double cents[SCALA_MAX_NOTES + 1]; // of each degree: 0 first, and last the period
} ScalaScale;

typedef struct {
    int size; // keys after which the pattern repeats; 0 puts one degree after another
    int first_key, last_key;
    int middle_key; // where the pattern starts
    int reference_key;
    int reference_line;
    double reference_hz;
    int octave_degree;            // the interval from one pattern to the next
    int degrees[SCALA_MAX_NOTES]; // or SCALA_UNMAPPED
} ScalaMapping;

#define DIGITS "0123456789"

enum { DEGREE_LIMIT = 100000, CENTS_LIMIT = 120000, HIGHEST_REFERENCE_HZ = 100000 };

typedef struct {
    const char *rest;
    const char *value; // where the current line's first word starts; NULL past the last line
    int line;
    const char *origin;
    Error *error;
} Reader;

// Also skips the no-break spaces of text pasted from a web page.
static const char *skip_blanks(const char *text) {
    while (*text == ' ' || *text == '\t' || strncmp(text, "\xc2\xa0", 2) == 0) {
        text += *text == '\xc2' ? 2 : 1;
    }
    return text;
}

// Moves to the next line that is no comment; it may be empty.
static bool next_line(Reader *reader) {
    do {
        // The second is the end-of-file mark of DOS.
        if (*reader->rest == '\0' || *reader->rest == '\x1a') {
            reader->value = NULL;
            return false;
        }
        reader->value = skip_blanks(reader->rest);
        reader->rest += strcspn(reader->rest, "\n");
        reader->rest += *reader->rest == '\n';
        reader->line++;
    } while (*reader->value == '!');
    return true;
}

static bool next_value(Reader *reader) {
    while (next_line(reader)) {
        if (*reader->value != '\n' && *reader->value != '\0') {
            return true;
        }
    }
    return false;
}

static bool expected(const Reader *reader, const char *what, const char *form) {
    if (reader->value == NULL) {
        error_set(reader->error, "%s:%d: the file ends before %s, %s", reader->origin,
                  reader->line > 0 ? reader->line : 1, what, form);
        return false;
    }
    char found[32];
    utf8_copy_printable(found, sizeof found, reader->value, strcspn(reader->value, "\n"));
    error_set(reader->error, "%s:%d: %s must be %s, not \"%s\"", reader->origin, reader->line, what,
              form, found);
    return false;
}

// Takes a number made of `characters` alone from the front of the text. NAN if there is none.
static double take_number(const char **text, const char *characters) {
    char number[128] = "";
    const size_t length = strspn(*text, characters);
    char *end = number;
    if (length < sizeof number) {
        memcpy(number, *text, length);
    }
    const double value = decimal_parse(number, &end);
    *text += end - number;
    return end == number ? NAN : value;
}

// Whatever follows a value is a remark. But in 701,955, 3:2 or 7\12 it is the rest of the value,
// and dropping it would silently give another pitch.
static bool ends_value(const char *rest) {
    return rest[0] == '\0' || strchr(",.:/\\", rest[0]) == NULL ||
           (rest[0] != '/' && strspn(rest + 1, DIGITS) == 0);
}

static bool take_integer(Reader *reader, const char *what, int minimum, int maximum, int *value) {
    const char *rest = reader->value == NULL ? "" : reader->value;
    const double number = take_number(&rest, DIGITS "+-");
    if (!(number >= minimum && number <= maximum) || !ends_value(rest)) {
        char form[64];
        snprintf(form, sizeof form, "a whole number from %d to %d", minimum, maximum);
        return expected(reader, what, form);
    }
    *value = (int)number;
    return true;
}

static bool read_integer(Reader *reader, const char *what, int minimum, int maximum, int *value) {
    next_value(reader);
    return take_integer(reader, what, minimum, maximum, value);
}

// A number with a point is in cents, and any other is a ratio. NAN if it is neither.
static double parse_pitch(const char *text) {
    double cents = NAN;
    if (text[strspn(text, DIGITS "+-")] == '.') {
        cents = take_number(&text, DIGITS "+-.eE");
    } else {
        double ratio = take_number(&text, DIGITS "+");
        if (*skip_blanks(text) == '/') {
            text = skip_blanks(skip_blanks(text) + 1);
            ratio /= take_number(&text, DIGITS);
        }
        cents = 1200 * log2(ratio);
    }
    return ends_value(text) && fabs(cents) <= CENTS_LIMIT ? cents : NAN;
}

static bool parse_scale(ScalaScale *scale, ScalaText file, Error *error) {
    Reader reader = {.rest = file.text, .origin = file.origin, .error = error};
    next_line(&reader); // the description
    if (!read_integer(&reader, "the number of notes after the description line", 1, SCALA_MAX_NOTES,
                      &scale->note_count)) {
        return false;
    }
    scale->cents[0] = 0;
    for (int degree = 1; degree <= scale->note_count; degree++) {
        scale->cents[degree] = next_value(&reader) ? parse_pitch(reader.value) : NAN;
        if (isnan(scale->cents[degree])) {
            char what[48];
            snprintf(what, sizeof what, "pitch %d of %d", degree, scale->note_count);
            return expected(&reader, what,
                            "cents with a point such as 701.955, or a ratio above 0 such as 3/2, "
                            "within 100 octaves");
        }
    }
    return true;
}

static bool read_reference(Reader *reader, ScalaMapping *mapping) {
    if (!read_integer(reader, "the reference key", 0, TUNING_KEY_COUNT - 1,
                      &mapping->reference_key)) {
        return false;
    }
    mapping->reference_line = reader->line;
    const char *rest = next_value(reader) ? reader->value : "";
    mapping->reference_hz = take_number(&rest, DIGITS "+.eE");
    return (mapping->reference_hz > 0 && mapping->reference_hz <= HIGHEST_REFERENCE_HZ &&
            ends_value(rest)) ||
           expected(reader, "the reference frequency",
                    "in Hz, above 0 and up to 100000, such as 440.0");
}

static bool parse_mapping(ScalaMapping *mapping, ScalaText file, Error *error) {
    Reader reader = {.rest = file.text, .origin = file.origin, .error = error};
    const int top_key = TUNING_KEY_COUNT - 1;
    if (!read_integer(&reader, "the size of the map", 0, SCALA_MAX_NOTES, &mapping->size) ||
        !read_integer(&reader, "the first key", 0, top_key, &mapping->first_key) ||
        !read_integer(&reader, "the last key", mapping->first_key, top_key, &mapping->last_key) ||
        !read_integer(&reader, "the middle key", 0, top_key, &mapping->middle_key) ||
        !read_reference(&reader, mapping) ||
        !read_integer(&reader, "the degree of the formal octave", -DEGREE_LIMIT, DEGREE_LIMIT,
                      &mapping->octave_degree)) {
        return false;
    }
    // Unmapped keys at the end may be left out.
    for (int index = 0; index < mapping->size; index++) {
        mapping->degrees[index] = SCALA_UNMAPPED;
        if (next_value(&reader) && text_lower(*reader.value) != 'x' &&
            !take_integer(&reader, "a key's degree, unless it is x,", -DEGREE_LIMIT, DEGREE_LIMIT,
                          &mapping->degrees[index])) {
            return false;
        }
    }
    return true;
}

// From the two files to the pitch of each key.

enum { MAX_FILE_BYTES = 1024 * 1024, CONCERT_KEY = 69, CONCERT_HZ = 440 };

// A scale of wide steps soon leaves all hearing behind; keys further out than this stay silent.
enum { REACH_SEMITONES = 20 * 12 };

// What stands in for a file that is not given.
static const ScalaText equal_temperament = {
    "\n12\n100.\n200.\n300.\n400.\n500.\n600.\n700.\n800.\n900.\n1000.\n1100.\n1200.\n", ""};
static const ScalaText linear_mapping = {"0\n0\n127\n60\n69\n440\n0\n", ""};

static int divide_down(int value, int divisor) {
    return value / divisor - (value % divisor < 0);
}

// The scale repeats at its last note, upward and downward.
static double degree_cents(const ScalaScale *scale, int degree) {
    const int periods = divide_down(degree, scale->note_count);
    return periods * scale->cents[scale->note_count] +
           scale->cents[degree - periods * scale->note_count];
}

// Above degree 0; NAN for an unmapped key.
static double key_cents(const ScalaScale *scale, const ScalaMapping *mapping, int key) {
    const int distance = key - mapping->middle_key;
    if (mapping->size == 0) {
        return degree_cents(scale, distance);
    }
    const int patterns = divide_down(distance, mapping->size);
    const int degree = mapping->degrees[distance - patterns * mapping->size];
    const int octave = mapping->octave_degree != 0 ? mapping->octave_degree : scale->note_count;
    return degree == SCALA_UNMAPPED
               ? NAN
               : patterns * degree_cents(scale, octave) + degree_cents(scale, degree);
}

static void tune_keys(Tuning *tuning, const ScalaScale *scale, const ScalaMapping *mapping) {
    const double reference_pitch = CONCERT_KEY + 12 * log2(mapping->reference_hz / CONCERT_HZ);
    const double reference_cents = key_cents(scale, mapping, mapping->reference_key);
    for (int key = 0; key < TUNING_KEY_COUNT; key++) {
        double pitch = key;
        if (key >= mapping->first_key && key <= mapping->last_key) {
            pitch = reference_pitch + (key_cents(scale, mapping, key) - reference_cents) / 100;
        }
        tuning->pitches[key] = fabs(pitch - CONCERT_KEY) <= REACH_SEMITONES ? (float)pitch : NAN;
    }
}

bool tuning_parse(Tuning *tuning, ScalaText scale, ScalaText mapping, double reference_hz,
                  Error *error) {
    ScalaScale notes;
    ScalaMapping keys;
    if (!parse_scale(&notes, scale.text != NULL ? scale : equal_temperament, error) ||
        !parse_mapping(&keys, mapping.text != NULL ? mapping : linear_mapping, error)) {
        return false;
    }
    if (isnan(key_cents(&notes, &keys, keys.reference_key))) {
        return error_set(error,
                         "%s:%d: the reference key %d is unmapped; give it a degree in the map, "
                         "or take another key",
                         mapping.origin, keys.reference_line, keys.reference_key);
    }
    if (reference_hz > 0) {
        keys.reference_hz = reference_hz;
    }
    tune_keys(tuning, &notes, &keys);
    return true;
}

static bool read_if_given(const char *path, char **text, Error *error) {
    *text = path == NULL ? NULL : text_read(path, MAX_FILE_BYTES, error);
    return path == NULL || *text != NULL;
}

bool tuning_load(Tuning *tuning, const char *scale_path, const char *mapping_path,
                 double reference_hz, Error *error) {
    char *scale = NULL;
    char *mapping = NULL;
    const bool loaded = read_if_given(scale_path, &scale, error) &&
                        read_if_given(mapping_path, &mapping, error) &&
                        tuning_parse(tuning, (ScalaText){scale, scale_path},
                                     (ScalaText){mapping, mapping_path}, reference_hz, error);
    free(scale);
    free(mapping);
    return loaded;
}

void tuning_anchor(Tuning *tuning, int key, double frequency_hz) {
    const double pitch =
        frequency_hz > 0 ? CONCERT_KEY + 12 * log2(frequency_hz / CONCERT_HZ) : key;
    const double shift = pitch - tuning->pitches[key];
    for (int other = 0; other < TUNING_KEY_COUNT; other++) {
        tuning->pitches[other] = (float)(tuning->pitches[other] + shift);
    }
}
