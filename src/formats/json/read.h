// Reading JSON as people write it, with messages that say where a mistake is and what would do.
//
// Beyond strict JSON it takes //, /* */ and # comments, trailing commas, numbers such as +3 and .5,
// and any letter case in keys, names, true and false. The locale has no effect, and any number of
// threads may each read a document of their own.
#pragma once

#include "base/error.h"

#include <cjson/cJSON.h>
#include <stddef.h>

// The size allows for a kit with the longest sample on every key.
#define JSON_MAX_BYTES ((size_t)32 * 1024 * 1024)
#define JSON_MAX_DEPTH 32
#define JSON_MAX_VALUES 200000
#define JSON_MAX_KEYS 512 // in one object

// `origin` and `error` are borrowed. Every function below that returns false has set `error`
// to "ORIGIN:LINE: KEY: cause and cure". The items' `valueint` holds their line, not their value.
typedef struct {
    cJSON *root; // always an object
    const char *origin;
    Error *error;
} Json;

// `text` is as text_decode gives it. Refuses a key that an object has twice, and a "format" above
// `newest_format`; a file without one counts as current. After a failure there is nothing to close.
bool json_parse(Json *json, const char *text, const char *origin, int newest_format, Error *error);
bool json_load(Json *json, const char *path, int newest_format, Error *error);
void json_close(Json *json);

// In any letter case. NULL if the key is missing, or if `object` is NULL or no object.
const cJSON *json_member(const cJSON *object, const char *key);
// Whether an object's member has one of these keys.
bool json_is_among(const cJSON *member, const char *const *keys, size_t key_count);

// Blames an item for a reason of the caller's. Both return false.
__attribute__((format(printf, 3, 4))) bool json_fail(const Json *json, const cJSON *item,
                                                     const char *format, ...);
// Says "must be EXPECTATION, not VALUE".
__attribute__((format(printf, 3, 4))) bool json_expected(const Json *json, const cJSON *item,
                                                         const char *format, ...);
// Puts the item's place in front of an error that something else has set. Returns false.
bool json_blame(const Json *json, const cJSON *item);

bool json_require(const Json *json, const cJSON *object, const char *key);
// Makes a member, which must be an object, a document of its own. That is not to be closed.
bool json_enter(const Json *json, const cJSON *object, const char *key, Json *inner);

// Each of these checks an item and takes its value. An item that is NULL passes and leaves the
// value alone, so json_float(json, json_member(object, "key"), ...) reads an optional key.

// An object with none but these keys; the root may also have "format" and "$schema".
bool json_object(const Json *json, const cJSON *item, const char *const *keys, size_t key_count);
// Walk it with cJSON_ArrayForEach.
bool json_list(const Json *json, const cJSON *item, size_t min_count, size_t max_count);
bool json_float(const Json *json, const cJSON *item, float minimum, float maximum, float *value);
bool json_integer(const Json *json, const cJSON *item, int minimum, int maximum, int *value);
bool json_switch(const Json *json, const cJSON *item, bool *value);
// One line of UTF-8 that fits in `size` bytes with its closing zero.
bool json_text(const Json *json, const cJSON *item, char *text, size_t size);
// The same, or a list of such lines, which are joined by \n.
bool json_lines(const Json *json, const cJSON *item, char *text, size_t size);
// One of the names, in any letter case.
bool json_choice(const Json *json, const cJSON *item, const char *const *names, size_t name_count,
                 size_t *index);
