// Tunings from Scala files.
#pragma once

#include "base/error.h"
#include "preset/tuning.h"

// Either path may be NULL: the scale is then equal temperament, and the mapping puts the scale's
// first degree on key 60 and 440 Hz on key 69. A `reference_hz` above 0 replaces the mapping's
// reference frequency.
bool tuning_load(Tuning *tuning, const char *scale_path, const char *mapping_path,
                 double reference_hz, Error *error);

// A file's text as text_decode gives it, or NULL for no file, and its name for messages.
typedef struct {
    const char *text;
    const char *origin;
} ScalaText;

// The same from text. Both leave `tuning` as it was if they fail.
bool tuning_parse(Tuning *tuning, ScalaText scale, ScalaText mapping, double reference_hz,
                  Error *error);

// Moves all keys alike, so that this one has that frequency; or with 0, its usual one.
void tuning_anchor(Tuning *tuning, int key, double frequency_hz);
