// The pass before cJSON, which knows no comments and tells neither the line nor the cause of a
// mistake. It checks the syntax and the limits, and writes the text again as strict JSON.
#pragma once

#include "base/error.h"

#include <stddef.h>

typedef struct {
    int line;      // of the value's key, if it has one
    double number; // cJSON would read it by the locale, so the strict text has a 0 in its place
} JsonNote;

typedef struct {
    char *strict_text;
    JsonNote *notes; // one for each value, in the order in which they start
} JsonScan;

// Release the scan whether or not this succeeds.
bool json_scan(JsonScan *scan, const char *text, const char *origin, Error *error);
void json_scan_release(JsonScan *scan);
