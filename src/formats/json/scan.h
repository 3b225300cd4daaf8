// cJSON takes only strict JSON, and tells neither the line nor the cause of a mistake. This tidies
// the text before cJSON parses it, and works out from where cJSON stopped what was wrong.
#pragma once

#include "base/error.h"

#include <cjson/cJSON.h>

// An object whose items hold their line in `valueint`, for the caller to delete; or NULL.
cJSON *json_scan(const char *text, const char *origin, Error *error);
