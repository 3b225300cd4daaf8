#include "formats/json/scan.h"

#include "base/decimal.h"
#include "base/numbers.h"
#include "base/text.h"
#include "formats/json/read.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define QUOTED(number) #number
#define LIMIT(number) "the limit of " QUOTED(number)
#define BAD_ESCAPE "this \\ starts no valid escape; write \\\\ for a backslash"

typedef struct {
    int line;      // of the value's key, if it has one
    double number; // cJSON takes no +3 or .5, and reads by the locale, so it is given zeros
} Note;

// Makes text strict in place, token by token, so that an offset means the same before and after.
typedef struct {
    char *next;
    char previous; // the token before: one of { [ , : or k for a key, v for a value, 0 for none
    int line, previous_line, key_line;
    char key[48];                      // the latest, for messages
    char *comma;                       // the token before, if it is a comma that follows a value
    char closings[JSON_MAX_DEPTH + 1]; // of the open brackets, from [1] to [depth]
    int opening_lines[JSON_MAX_DEPTH + 1];
    int depth;
    Note *notes; // one for each value, in the order in which they start
    size_t note_count;
    const char *fault; // why `next` is refused, if there is more to say than what was expected
} Scanner;

static bool is_among(char character, const char *characters) {
    return character != '\0' && strchr(characters, character) != NULL;
}

static bool wants_key(const Scanner *scanner) {
    return scanner->closings[scanner->depth] == '}' && is_among(scanner->previous, "{,");
}

// The length of the blank or the comment that `text` starts with. Blanks include the no-break
// space of text pasted from a web page, and the end-of-file mark of DOS.
static size_t blank_length(const char *text) {
    if (text[0] == '#' || strncmp(text, "//", 2) == 0) {
        return strcspn(text, "\n");
    }
    if (strncmp(text, "/*", 2) == 0) {
        const char *end = strstr(text + 2, "*/");
        return end == NULL ? 0 : (size_t)(end + 2 - text);
    }
    return strncmp(text, "\xc2\xa0", 2) == 0 ? 2 : strspn(text, " \t\n\r\x1a");
}

static void clear_blanks(Scanner *scanner) {
    for (size_t length; (length = blank_length(scanner->next)) > 0;) {
        for (; length > 0; length--) {
            scanner->line += *scanner->next == '\n';
            *scanner->next++ = ' ';
        }
    }
}

// This and the take_ functions below return the token's length, or 0 to refuse it.
static size_t refuse(Scanner *scanner, const char *fault) {
    scanner->fault = fault;
    return 0;
}

// At a bad \u, or at \u0000, cJSON would silently cut the text.
static bool is_escape(const char *text) {
    if (text[1] != 'u') {
        return is_among(text[1], "\"\\/bfnrt");
    }
    return strspn(text + 2, DIGITS "abcdefABCDEF") >= 4 && strspn(text + 2, "0") < 4;
}

static size_t take_string(Scanner *scanner) {
    const char *at = scanner->next + 1;
    for (; *at != '"'; at += *at == '\\' ? 2 : utf8_character_length(at)) {
        if (*at == '\0' || *at == '\n') {
            return refuse(scanner, "this text has no closing \" on its line");
        }
        if (*at == '\\' && !is_escape(at)) {
            return refuse(scanner, BAD_ESCAPE);
        }
        if (utf8_character_length(at) == 0) {
            return refuse(scanner, "this text is in an old code page; save the file as UTF-8");
        }
    }
    return (size_t)(at + 1 - scanner->next);
}

static size_t take_word(char *word, Note *note) {
    static const char *const literals[] = {"true", "false", "null"};
    const size_t length = strcspn(word, " \t\n\r,:[]{}\"/#\xc2");
    for (size_t index = 0; index < COUNT_OF(literals); index++) {
        if (text_after(word, literals[index]) == word + length) {
            memcpy(word, literals[index], length);
            return length;
        }
    }
    char *end = NULL;
    note->number = decimal_parse(word, &end);
    if (length == 0 || end != word + length || strspn(word, DIGITS "+-.eE") != length) {
        return 0;
    }
    memset(word, ' ', length);
    *word = '0';
    return length;
}

static size_t take_value(Scanner *scanner) {
    if (scanner->note_count == JSON_MAX_VALUES) {
        return refuse(scanner, "more values in the file than " LIMIT(JSON_MAX_VALUES));
    }
    Note *note = &scanner->notes[scanner->note_count++];
    *note = (Note){.line = scanner->previous == ':' ? scanner->key_line : scanner->line};
    if (!is_among(*scanner->next, "{[")) {
        return *scanner->next == '"' ? take_string(scanner) : take_word(scanner->next, note);
    }
    if (scanner->depth == JSON_MAX_DEPTH) {
        return refuse(scanner, "nested deeper than " LIMIT(JSON_MAX_DEPTH) " levels");
    }
    scanner->closings[++scanner->depth] = *scanner->next == '{' ? '}' : ']';
    scanner->opening_lines[scanner->depth] = scanner->line;
    return 1;
}

static size_t take_key(Scanner *scanner) {
    const size_t length = *scanner->next == '"' ? take_string(scanner) : 0;
    if (length > 0) {
        utf8_copy_printable(scanner->key, sizeof scanner->key, scanner->next + 1, length - 2);
        scanner->key_line = scanner->line;
    }
    return length;
}

static size_t take_token(Scanner *scanner) {
    if (strncmp(scanner->next, "/*", 2) == 0) {
        return refuse(scanner, "this comment has no closing */");
    }
    if (scanner->depth == 0 && *scanner->next != '{') {
        return 0;
    }
    if (*scanner->next == scanner->closings[scanner->depth]) {
        if (scanner->comma != NULL) {
            *scanner->comma = ' ';
        }
        scanner->depth--;
        return 1;
    }
    if (wants_key(scanner)) {
        return take_key(scanner);
    }
    return is_among(*scanner->next, ",:") ? 1 : take_value(scanner);
}

// Goes as far as `stop`, or a token that it refuses. The order of tokens is for cJSON to check.
static Scanner scan(char *text, const char *stop, Note *notes) {
    Scanner scanner = {.next = text, .line = 1, .notes = notes};
    for (clear_blanks(&scanner); scanner.next < stop; clear_blanks(&scanner)) {
        const char first = *scanner.next;
        const char kind = first == '"' && wants_key(&scanner) ? 'k' : 'v';
        const size_t length = take_token(&scanner);
        if (length == 0) {
            break;
        }
        scanner.comma = first == ',' && scanner.previous == 'v' ? scanner.next : NULL;
        scanner.previous = (char)(is_among(first, "{[,:") ? first : kind);
        scanner.previous_line = scanner.line;
        scanner.next += length;
    }
    return scanner;
}

static const char *expectation(const Scanner *scanner) {
    switch (scanner->previous) {
    case '\0':
        return "a JSON object, which starts with {";
    case 'k':
        return "a colon after the key";
    case 'v':
        if (scanner->depth == 0) {
            return "nothing after the closing }";
        }
        return scanner->closings[scanner->depth] == '}' ? "a comma or } next" : "a comma or ] next";
    default:
        return wants_key(scanner) ? "a key in \"double quotes\""
                                  : "a plain number, true, false or text in \"double quotes\"";
    }
}

// `rest` is the text as it was written, from where the scanner stands.
static void explain(const Scanner *scanner, const char *rest, const char *origin, Error *error) {
    const char closing = scanner->closings[scanner->depth];
    bool names_key = scanner->key[0] != '\0' && scanner->depth > 0 && !wants_key(scanner);
    int line = scanner->line;
    if (scanner->fault != NULL) {
        error_set(error, "%s", scanner->fault);
    } else if (*rest == '\0' && scanner->previous == '\0') {
        error_set(error, "the file is empty; it should hold a JSON object, from { to }");
    } else if (*rest == '\0' && is_among(scanner->previous, "k:")) {
        error_set(error, "expected %s, but the file ends", expectation(scanner));
    } else if (*rest == '\0') {
        error_set(error, "the file ends, but the %c on line %d has no closing %c",
                  closing == '}' ? '{' : '[', scanner->opening_lines[scanner->depth], closing);
        names_key = false;
    } else if (wants_key(scanner) && is_among(rest[0], DIGITS) && rest[-1] == ',' &&
               is_among(rest[-2], DIGITS)) {
        error_set(error, "write decimals with a point, as in 0.5, not with a comma");
        names_key = true;
    } else {
        char found[25];
        utf8_copy_printable(found, sizeof found, rest, 1 + strcspn(rest + 1, "\n,:"));
        error_set(error, "expected %s, but found: %s", expectation(scanner), found);
        // A comma is missing where the value ends; a wrong bracket is where it stands.
        if (scanner->previous == 'v' && scanner->depth > 0 && !is_among(*rest, "}]")) {
            line = scanner->previous_line;
        }
    }
    error_prefix(error, "%s:%d: %s%s", origin, line, names_key ? scanner->key : "",
                 names_key ? ": " : "");
}

// Every parse writes to a global of cJSON's that records the last error.
static cJSON *parse_in_turn(const char *strict, const char **stop) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    cJSON *root = cJSON_ParseWithOpts(strict, stop, true);
    pthread_mutex_unlock(&lock);
    return root;
}

// Returns the first note that is left.
static const Note *attach_notes(cJSON *item, const Note *notes) {
    item->valueint = notes->line;
    item->valuedouble = notes->number;
    notes++;
    for (cJSON *child = item->child; child != NULL; child = child->next) {
        notes = attach_notes(child, notes);
    }
    return notes;
}

static cJSON *parse(const char *text, char *copy, Note *notes, const char *origin, Error *error) {
    Scanner scanner = scan(copy, stpcpy(copy, text), notes);
    if (*scanner.next != '\0') {
        *scanner.next = '?'; // cJSON stops here, unless it finds an earlier mistake
    }
    const char *stop = NULL;
    errno = 0;
    cJSON *root = parse_in_turn(copy, &stop);
    if (root != NULL) {
        attach_notes(root, notes);
        return root;
    }
    if (errno == ENOMEM) {
        error_set(error, "%s: out of memory", origin);
        return NULL;
    }
    if (stop < scanner.next) {
        stpcpy(copy, text);
        scanner = scan(copy, stop, notes);
    }
    // cJSON stops inside a token only at half of a surrogate pair.
    if (stop < scanner.next) {
        scanner.fault = BAD_ESCAPE;
        scanner.line = scanner.previous_line;
    }
    explain(&scanner, text + (scanner.next - copy), origin, error);
    return NULL;
}

cJSON *json_scan(const char *text, const char *origin, Error *error) {
    const size_t size = strnlen(text, JSON_MAX_BYTES + 1);
    if (size > JSON_MAX_BYTES) {
        error_set(error, "%s: larger than the limit of %zu KiB", origin, JSON_MAX_BYTES / 1024);
        return NULL;
    }
    char *copy = malloc(size + 1);
    Note *notes = calloc(min_size(size + 1, JSON_MAX_VALUES), sizeof *notes);
    cJSON *root = NULL;
    if (copy == NULL || notes == NULL) {
        error_set(error, "%s: out of memory", origin);
    } else {
        root = parse(text, copy, notes, origin, error);
    }
    free(notes);
    free(copy);
    return root;
}
