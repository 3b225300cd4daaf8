#include "formats/json/read.h"

#include "base/decimal.h"
#include "base/suggestion.h"
#include "base/text.h"
#include "formats/json/scan.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A piece of a message.
typedef struct {
    char text[640];
} Wording;

static void append(Wording *wording, const char *text) {
    const size_t length = strlen(wording->text);
    utf8_copy_printable(wording->text + length, sizeof wording->text - length, text, strlen(text));
}

// Appends the keys that lead from `from` down to `item`, if it is there.
static bool find_keys(const cJSON *from, const cJSON *item, Wording *keys) {
    const size_t length = strlen(keys->text);
    if (from->string != NULL) {
        char key[48];
        utf8_copy_printable(key, sizeof key, from->string, strlen(from->string));
        append(keys, length > 0 ? "." : "");
        append(keys, key);
    }
    bool found = from == item;
    for (const cJSON *child = from->child; child != NULL && !found; child = child->next) {
        found = find_keys(child, item, keys);
    }
    if (!found) {
        keys->text[length] = '\0';
    }
    return found;
}

bool json_blame(const Json *json, const cJSON *item) {
    Wording keys = {""};
    find_keys(json->root, item, &keys);
    return error_prefix(json->error, "%s:%d: %s%s", json->origin, item->valueint, keys.text,
                        keys.text[0] != '\0' ? ": " : "");
}

bool json_fail(const Json *json, const cJSON *item, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(json->error->message, sizeof json->error->message, format, arguments);
    va_end(arguments);
    return json_blame(json, item);
}

static bool fits_float(const cJSON *item) {
    return cJSON_IsNumber(item) && fabs(item->valuedouble) <= FLT_MAX;
}

static Wording describe(const cJSON *item) {
    Wording wording = {""};
    if (cJSON_IsString(item)) {
        char start[48];
        utf8_copy_printable(start, sizeof start, item->valuestring, strlen(item->valuestring));
        snprintf(wording.text, sizeof wording.text, "\"%s%s\"", start,
                 strlen(start) < strlen(item->valuestring) ? "..." : "");
    } else if (cJSON_IsNumber(item)) {
        append(&wording, fits_float(item) ? decimal_print((float)item->valuedouble).text
                                          : "a number this large");
    } else if (cJSON_IsArray(item)) {
        snprintf(wording.text, sizeof wording.text, "a list of %d", cJSON_GetArraySize(item));
    } else if (cJSON_IsBool(item)) {
        append(&wording, cJSON_IsTrue(item) ? "true" : "false");
    } else {
        append(&wording, cJSON_IsObject(item) ? "an object" : "null");
    }
    return wording;
}

bool json_expected(const Json *json, const cJSON *item, const char *format, ...) {
    Wording expectation;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(expectation.text, sizeof expectation.text, format, arguments);
    va_end(arguments);
    return json_fail(json, item, "must be %s, not %s", expectation.text, describe(item).text);
}

static int compare_keys(const void *first, const void *second) {
    const cJSON *a = *(const cJSON *const *)first;
    const cJSON *b = *(const cJSON *const *)second;
    return text_compare_names(a->string, b->string);
}

// Sorts the members, so that no key has to be compared with every other.
static bool check_keys(const Json *json, const cJSON *object) {
    const cJSON *members[JSON_MAX_KEYS];
    size_t count = 0;
    for (const cJSON *child = object->child; child != NULL; child = child->next) {
        if (count == JSON_MAX_KEYS) {
            return json_fail(json, child, "more keys in one object than the limit of %d",
                             JSON_MAX_KEYS);
        }
        members[count++] = child;
    }
    qsort(members, count, sizeof(const cJSON *), compare_keys);
    for (size_t index = 1; index < count; index++) {
        if (compare_keys(&members[index - 1], &members[index]) == 0) {
            const cJSON *first = json_member(object, members[index]->string);
            return json_fail(json, members[members[index] == first ? index - 1 : index],
                             "already given on line %d; keep one of the two", first->valueint);
        }
    }
    return true;
}

static bool check_all_keys(const Json *json, const cJSON *item) {
    bool is_valid = !cJSON_IsObject(item) || check_keys(json, item);
    for (const cJSON *child = item->child; child != NULL && is_valid; child = child->next) {
        is_valid = check_all_keys(json, child);
    }
    return is_valid;
}

static bool check_format(const Json *json, int newest_format) {
    const cJSON *item = json_member(json->root, "format");
    if (cJSON_IsNumber(item) && item->valuedouble > newest_format) {
        return json_fail(json, item,
                         "%s is newer than format %d, which pwlsynth " PWLSYNTH_VERSION
                         " reads; update pwlsynth",
                         describe(item).text, newest_format);
    }
    int format = 0;
    return json_integer(json, item, 1, newest_format, &format);
}

bool json_parse(Json *json, const char *text, const char *origin, int newest_format, Error *error) {
    *json = (Json){.root = json_scan(text, origin, error), .origin = origin, .error = error};
    if (json->root != NULL &&
        !(check_format(json, newest_format) && check_all_keys(json, json->root))) {
        json_close(json);
    }
    return json->root != NULL;
}

bool json_load(Json *json, const char *path, int newest_format, Error *error) {
    char *text = text_read(path, JSON_MAX_BYTES, error);
    const bool parsed = text != NULL && json_parse(json, text, path, newest_format, error);
    free(text);
    return parsed;
}

void json_close(Json *json) {
    cJSON_Delete(json->root);
    json->root = NULL;
}

const cJSON *json_member(const cJSON *object, const char *key) {
    const cJSON *child = object != NULL && cJSON_IsObject(object) ? object->child : NULL;
    while (child != NULL && !text_same_name(child->string, key)) {
        child = child->next;
    }
    return child;
}

bool json_require(const Json *json, const cJSON *object, const char *key) {
    return json_member(object, key) != NULL ||
           json_fail(json, object, "the key \"%s\" is missing; add it", key);
}

static bool find_name(const char *name, const char *const *names, size_t count, size_t *index) {
    for (size_t candidate = 0; candidate < count; candidate++) {
        if (text_same_name(name, names[candidate])) {
            *index = candidate;
            return true;
        }
    }
    return false;
}

static Wording list_names(const char *const *names, size_t count) {
    Wording list = {""};
    for (size_t index = 0; index < count; index++) {
        append(&list, index > 0 ? ", " : "");
        append(&list, names[index]);
    }
    return list;
}

// `kind` is "key" or "value".
static bool unknown_name(const Json *json, const cJSON *item, const char *kind, const char *typed,
                         const char *const *names, size_t count) {
    Suggestion suggestion = {.typed = typed};
    for (size_t index = 0; index < count; index++) {
        suggestion_offer(&suggestion, names[index]);
    }
    char shown[48];
    utf8_copy_printable(shown, sizeof shown, typed, strlen(typed));
    if (suggestion.best == NULL) {
        return json_fail(json, item, "unknown %s \"%s\"; allowed: %s", kind, shown,
                         list_names(names, count).text);
    }
    return json_fail(json, item, "unknown %s \"%s\"; did you mean \"%s\"? Allowed: %s", kind, shown,
                     suggestion.best, list_names(names, count).text);
}

bool json_is_among(const cJSON *member, const char *const *keys, size_t key_count) {
    size_t index = 0;
    return find_name(member->string, keys, key_count, &index);
}

bool json_object(const Json *json, const cJSON *item, const char *const *keys, size_t key_count) {
    if (item == NULL) {
        return true;
    }
    if (!cJSON_IsObject(item)) {
        return json_expected(json, item, "an object in { } with any of the keys %s",
                             list_names(keys, key_count).text);
    }
    for (const cJSON *child = item->child; child != NULL; child = child->next) {
        const bool of_any_file = item == json->root && (text_same_name(child->string, "format") ||
                                                        text_same_name(child->string, "$schema"));
        if (!of_any_file && !json_is_among(child, keys, key_count)) {
            return unknown_name(json, child, "key", child->string, keys, key_count);
        }
    }
    return true;
}

bool json_list(const Json *json, const cJSON *item, size_t min_count, size_t max_count) {
    const size_t count = (size_t)cJSON_GetArraySize(item);
    return item == NULL || (cJSON_IsArray(item) && count >= min_count && count <= max_count) ||
           json_expected(json, item, "a list in [ ] of %zu to %zu entries", min_count, max_count);
}

// Without this, refusing "5" as a number from 1 to 9 would read like a contradiction.
static const char *quotes_hint(const cJSON *item) {
    return cJSON_IsString(item) ? " without quotes" : "";
}

bool json_float(const Json *json, const cJSON *item, float minimum, float maximum, float *value) {
    if (item == NULL) {
        return true;
    }
    // Compared as floats, since a limit such as 0.01F is not quite the 0.01 of a file.
    const float number = fits_float(item) ? (float)item->valuedouble : NAN;
    if (!(number >= minimum && number <= maximum)) {
        return json_expected(json, item, "a number from %s to %s%s", decimal_print(minimum).text,
                             decimal_print(maximum).text, quotes_hint(item));
    }
    *value = number;
    return true;
}

bool json_integer(const Json *json, const cJSON *item, int minimum, int maximum, int *value) {
    if (item == NULL) {
        return true;
    }
    const double number = item->valuedouble;
    if (!cJSON_IsNumber(item) || number < minimum || number > maximum || number != floor(number)) {
        return minimum == maximum
                   ? json_expected(json, item, "the number %d%s", minimum, quotes_hint(item))
                   : json_expected(json, item, "a whole number from %d to %d%s", minimum, maximum,
                                   quotes_hint(item));
    }
    *value = (int)number;
    return true;
}

bool json_switch(const Json *json, const cJSON *item, bool *value) {
    if (item == NULL) {
        return true;
    }
    if (!cJSON_IsBool(item)) {
        return json_expected(json, item, "true or false%s", quotes_hint(item));
    }
    *value = cJSON_IsTrue(item);
    return true;
}

bool json_text(const Json *json, const cJSON *item, char *text, size_t size) {
    if (item == NULL) {
        return true;
    }
    if (!cJSON_IsString(item)) {
        return json_expected(json, item, "text in \"double quotes\"");
    }
    const size_t length = strlen(item->valuestring);
    if (length >= size) {
        return json_fail(json, item, "%zu bytes long; shorten it to %zu", length, size - 1);
    }
    for (size_t index = 0; index < length; index++) {
        if ((unsigned char)item->valuestring[index] < ' ' && item->valuestring[index] != '\t') {
            return json_expected(json, item, "one line without control characters");
        }
    }
    memcpy(text, item->valuestring, length + 1);
    return true;
}

bool json_enter(const Json *json, const cJSON *object, const char *key, Json *inner) {
    const cJSON *member = json_member(object, key);
    *inner = (Json){(cJSON *)member, json->origin, json->error};
    return json_require(json, object, key) &&
           (cJSON_IsObject(member) || json_expected(json, member, "an object in { }"));
}

bool json_lines(const Json *json, const cJSON *item, char *text, size_t size) {
    if (!cJSON_IsArray(item)) {
        return json_text(json, item, text, size);
    }
    size_t length = 0;
    text[0] = '\0';
    for (const cJSON *line = item->child; line != NULL; line = line->next) {
        if (length == size ||
            (cJSON_IsString(line) && length + strlen(line->valuestring) >= size)) {
            return json_fail(json, item, "too long; shorten it to %zu bytes in all", size - 1);
        }
        if (!json_text(json, line, text + length, size - length)) {
            return false;
        }
        length += strlen(text + length);
        text[length++] = line->next != NULL ? '\n' : '\0';
    }
    return true;
}

bool json_choice(const Json *json, const cJSON *item, const char *const *names, size_t name_count,
                 size_t *index) {
    if (item == NULL) {
        return true;
    }
    if (cJSON_IsString(item)) {
        return find_name(item->valuestring, names, name_count, index) ||
               unknown_name(json, item, "value", item->valuestring, names, name_count);
    }
    // A name that is a number needs no quotes.
    return (cJSON_IsNumber(item) && find_name(describe(item).text, names, name_count, index)) ||
           json_expected(json, item, "one of %s", list_names(names, name_count).text);
}
