// Building JSON and printing it for people to edit, the same in any locale and on any thread.
//
// Nothing needs checking while a document is built: a parent may be NULL, and if memory runs out
// anywhere, printing fails.
#pragma once

#include "base/error.h"

#include <cjson/cJSON.h>

// An object that holds "format".
cJSON *json_create(int format);

// `key` is NULL when the parent is a list. Keys and text are copied.
cJSON *json_put_object(cJSON *parent, const char *key);
cJSON *json_put_list(cJSON *parent, const char *key);
void json_put_float(cJSON *parent, const char *key, float value);
void json_put_integer(cJSON *parent, const char *key, int value);
void json_put_switch(cJSON *parent, const char *key, bool value);
// Bytes that are not UTF-8 become question marks. NULL counts as memory having run out.
void json_put_text(cJSON *parent, const char *key, const char *text);
// A list of the text's lines.
void json_put_lines(cJSON *parent, const char *key, const char *text);

// These leave the key out if the text is empty, the switch off, or the number is the default.
void json_put_optional_text(cJSON *object, const char *key, const char *text);
void json_put_optional_switch(cJSON *object, const char *key, bool value);
void json_put_optional_number(cJSON *object, const char *key, double value, double default_value);

// Frees the document and gives its text, for the caller to free; NULL if memory ran out.
// Each key takes a line, as does each text in a list; a list of numbers takes one.
char *json_finish(cJSON *root);
// Frees the document, and replaces the file with its text in one step. Makes its folder if need be.
bool json_save(cJSON *root, const char *path, Error *error);
