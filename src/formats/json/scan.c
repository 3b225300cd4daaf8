#include "formats/json/scan.h"

#include "base/decimal.h"
#include "base/numbers.h"
#include "base/text.h"
#include "base/utf8.h"
#include "formats/json/read.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define WORD_ENDS " \t\n\r,:[]{}\"/#\xc2"

typedef struct {
    const char *next;
    int line;
    char *output; // never gets ahead of `next`
    JsonNote *notes;
    size_t note_count;
    char key[48]; // the latest, for messages
    const char *origin;
    Error *error;
} Scanner;

__attribute__((format(printf, 2, 3))) static bool fail(const Scanner *scanner, const char *format,
                                                       ...) {
    char cause[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return error_set(scanner->error, "%s:%d: %s%s%s", scanner->origin, scanner->line, scanner->key,
                     scanner->key[0] != '\0' ? ": " : "", cause);
}

static bool unexpected(const Scanner *scanner, const char *expectation) {
    if (*scanner->next == '\0') {
        return fail(scanner, "expected %s, but the file ends", expectation);
    }
    char found[25];
    utf8_copy_printable(found, sizeof found, scanner->next, 1 + strcspn(scanner->next + 1, "\n,:"));
    return fail(scanner, "expected %s, but found: %s", expectation, found);
}

static void copy(Scanner *scanner, size_t length) {
    memcpy(scanner->output, scanner->next, length);
    scanner->output += length;
    scanner->next += length;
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

static bool skip_blanks(Scanner *scanner) {
    for (size_t length; (length = blank_length(scanner->next)) > 0;) {
        for (; length > 0; length--) {
            scanner->line += *scanner->next++ == '\n';
        }
    }
    return strncmp(scanner->next, "/*", 2) != 0 || fail(scanner, "this comment has no closing */");
}

// The number in a \uXXXX escape, or 0 if there is none.
static unsigned long escaped_code(const char *text) {
    char digits[5] = "";
    if (strncmp(text, "\\u", 2) == 0) {
        memcpy(digits, text + 2, strnlen(text + 2, 4));
    }
    return strspn(digits, DIGITS "abcdefABCDEF") == 4 ? strtoul(digits, NULL, 16) : 0;
}

// 0 for a bad escape, and for \u0000, at which cJSON would silently cut the text.
static size_t escape_length(const char *text) {
    if (text[1] != '\0' && strchr("\"\\/bfnrt", text[1]) != NULL) {
        return 2;
    }
    const unsigned long code = escaped_code(text);
    if ((code & 0xfc00) == 0xd800) {
        return (escaped_code(text + 6) & 0xfc00) == 0xdc00 ? 12 : 0;
    }
    return code == 0 || (code & 0xfc00) == 0xdc00 ? 0 : 6;
}

static bool scan_text(Scanner *scanner) {
    copy(scanner, 1);
    while (*scanner->next != '"') {
        if (*scanner->next == '\0' || *scanner->next == '\n') {
            return fail(scanner, "this text has no closing \" on its line");
        }
        const bool escape = *scanner->next == '\\';
        const size_t length =
            escape ? escape_length(scanner->next) : utf8_character_length(scanner->next);
        if (length == 0 && escape) {
            return fail(scanner, "this \\ starts no valid escape; write \\\\ for a backslash");
        }
        if (length == 0) {
            return fail(scanner, "this text is in an old code page; save the file as UTF-8");
        }
        copy(scanner, length);
    }
    copy(scanner, 1);
    return true;
}

static bool scan_word(Scanner *scanner, JsonNote *note) {
    static const char *const words[] = {"true", "false", "null"};
    const size_t length = strcspn(scanner->next, WORD_ENDS);
    for (size_t index = 0; index < COUNT_OF(words); index++) {
        if (text_after(scanner->next, words[index]) == scanner->next + length) {
            scanner->output = stpcpy(scanner->output, words[index]);
            scanner->next += length;
            return true;
        }
    }
    char *end = NULL;
    if (length > 0 && strspn(scanner->next, DIGITS "+-.eE") == length) {
        note->number = decimal_parse(scanner->next, &end);
    }
    if (end != scanner->next + length) {
        return unexpected(scanner, "a plain number, true, false or text in \"double quotes\"");
    }
    *scanner->output++ = '0';
    scanner->next = end;
    return true;
}

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static bool scan_key(Scanner *scanner) {
    const char *start = scanner->next;
    if (is_digit(start[0]) && start[-1] == ',' && is_digit(start[-2])) {
        return fail(scanner, "write decimals with a point, as in 0.5, not with a comma");
    }
    scanner->key[0] = '\0';
    if (*start != '"') {
        return unexpected(scanner, "a key in \"double quotes\"");
    }
    if (!scan_text(scanner)) {
        return false;
    }
    utf8_copy_printable(scanner->key, sizeof scanner->key, start + 1,
                        (size_t)(scanner->next - start) - 2);
    if (!skip_blanks(scanner)) {
        return false;
    }
    if (*scanner->next != ':') {
        return unexpected(scanner, "a colon after the key");
    }
    copy(scanner, 1);
    return skip_blanks(scanner);
}

static bool scan_value(Scanner *scanner, int line, int depth);

// Leaves the scanner at the next child or at the closing bracket.
static bool scan_separator(Scanner *scanner, char closing) {
    const int value_line = scanner->line;
    if (!skip_blanks(scanner)) {
        return false;
    }
    if (*scanner->next == ',') {
        scanner->next++;
        return skip_blanks(scanner);
    }
    if (*scanner->next == closing || *scanner->next == '\0') {
        return true;
    }
    // A comma is missing where the value ends; a wrong bracket is where it stands.
    if (*scanner->next != '}' && *scanner->next != ']') {
        scanner->line = value_line;
    }
    return unexpected(scanner, closing == '}' ? "a comma or } next" : "a comma or ] next");
}

static bool scan_children(Scanner *scanner, int depth) {
    const char opening = *scanner->next;
    const char closing = opening == '{' ? '}' : ']';
    const int opening_line = scanner->line;
    if (depth >= JSON_MAX_DEPTH) {
        return fail(scanner, "nested deeper than the limit of %d levels", JSON_MAX_DEPTH);
    }
    copy(scanner, 1);
    if (!skip_blanks(scanner)) {
        return false;
    }
    for (size_t count = 0; *scanner->next != closing; count++) {
        const int line = scanner->line;
        if (*scanner->next == '\0') {
            scanner->key[0] = '\0';
            return fail(scanner, "the file ends, but the %c on line %d has no closing %c", opening,
                        opening_line, closing);
        }
        if (opening == '{' && count == JSON_MAX_KEYS) {
            return fail(scanner, "more keys in one object than the limit of %d", JSON_MAX_KEYS);
        }
        if (count > 0) {
            *scanner->output++ = ',';
        }
        if ((opening == '{' && !scan_key(scanner)) || !scan_value(scanner, line, depth + 1) ||
            !scan_separator(scanner, closing)) {
            return false;
        }
    }
    copy(scanner, 1);
    return true;
}

static bool scan_value(Scanner *scanner, int line, int depth) {
    if (scanner->note_count == JSON_MAX_VALUES) {
        return fail(scanner, "more values in the file than the limit of %d", JSON_MAX_VALUES);
    }
    JsonNote *note = &scanner->notes[scanner->note_count++];
    *note = (JsonNote){.line = line};
    if (*scanner->next == '{' || *scanner->next == '[') {
        return scan_children(scanner, depth);
    }
    return *scanner->next == '"' ? scan_text(scanner) : scan_word(scanner, note);
}

static bool scan_document(Scanner *scanner) {
    if (!skip_blanks(scanner)) {
        return false;
    }
    if (*scanner->next == '\0') {
        return fail(scanner, "the file is empty; it should hold a JSON object, from { to }");
    }
    if (*scanner->next != '{') {
        return unexpected(scanner, "a JSON object, which starts with {");
    }
    if (!scan_value(scanner, scanner->line, 0)) {
        return false;
    }
    *scanner->output = '\0';
    scanner->key[0] = '\0';
    return skip_blanks(scanner) &&
           (*scanner->next == '\0' || unexpected(scanner, "nothing after the closing }"));
}

bool json_scan(JsonScan *scan, const char *text, const char *origin, Error *error) {
    *scan = (JsonScan){0};
    const size_t size = strnlen(text, JSON_MAX_BYTES + 1);
    if (size > JSON_MAX_BYTES) {
        return error_set(error, "%s: larger than the limit of %zu KiB", origin,
                         JSON_MAX_BYTES / 1024);
    }
    scan->strict_text = malloc(size + 1);
    scan->notes = malloc(min_size(size + 1, JSON_MAX_VALUES) * sizeof *scan->notes);
    if (scan->strict_text == NULL || scan->notes == NULL) {
        return error_set(error, "%s: out of memory", origin);
    }
    Scanner scanner = {.next = text,
                       .line = 1,
                       .output = scan->strict_text,
                       .notes = scan->notes,
                       .origin = origin,
                       .error = error};
    return scan_document(&scanner);
}

void json_scan_release(JsonScan *scan) {
    free(scan->strict_text);
    free(scan->notes);
    *scan = (JsonScan){0};
}
