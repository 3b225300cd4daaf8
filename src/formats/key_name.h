// Keys by name. Middle C, key 60, is C4.
#pragma once

#include "formats/json/read.h"

// Takes names from "C-1" to "G9", such as "C#4" and "db4".
bool key_name_parse(const char *name, int *key);

typedef struct {
    char text[16];
} KeyName;

KeyName key_name(int key);

// A key's number or name, in the manner of json_integer.
bool json_key(const Json *json, const cJSON *item, int *key);
