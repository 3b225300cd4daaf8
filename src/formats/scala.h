// The two file formats of Scala: scales (.scl) and keyboard mappings (.kbm).
#pragma once

#include "formats/tuning_file.h"

#include <limits.h>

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

bool scala_parse_scale(ScalaScale *scale, ScalaText file, Error *error);
bool scala_parse_mapping(ScalaMapping *mapping, ScalaText file, Error *error);
