#include "formats/tuning_file.h"

#include "base/text.h"
#include "formats/scala.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_FILE_BYTES = 1024 * 1024, CONCERT_KEY = 69, CONCERT_HZ = 440 };

// A scale of wide steps soon leaves all hearing behind; keys further out than this stay silent.
enum { REACH_SEMITONES = 20 * 12 };

// What stands in for a file that is not given.
static const char equal_temperament[] = "\n12\n100.\n200.\n300.\n400.\n500.\n600.\n"
                                        "700.\n800.\n900.\n1000.\n1100.\n1200.\n";
static const char linear_mapping[] = "0\n0\n127\n60\n69\n440\n0\n";

static int divide_down(int value, int divisor) {
    return value / divisor - (value % divisor < 0);
}

// The scale repeats at its last note, upward and downward.
static double degree_cents(const ScalaScale *scale, int degree) {
    const int periods = divide_down(degree, scale->note_count);
    return periods * scale->cents[scale->note_count] +
           scale->cents[degree - periods * scale->note_count];
}

// Above degree 0; NAN for an unmapped key.
static double key_cents(const ScalaScale *scale, const ScalaMapping *mapping, int key) {
    const int distance = key - mapping->middle_key;
    if (mapping->size == 0) {
        return degree_cents(scale, distance);
    }
    const int patterns = divide_down(distance, mapping->size);
    const int degree = mapping->degrees[distance - patterns * mapping->size];
    const int octave = mapping->octave_degree != 0 ? mapping->octave_degree : scale->note_count;
    return degree == SCALA_UNMAPPED
               ? NAN
               : patterns * degree_cents(scale, octave) + degree_cents(scale, degree);
}

static void tune_keys(Tuning *tuning, const ScalaScale *scale, const ScalaMapping *mapping) {
    const double reference_pitch = CONCERT_KEY + 12 * log2(mapping->reference_hz / CONCERT_HZ);
    const double reference_cents = key_cents(scale, mapping, mapping->reference_key);
    for (int key = 0; key < TUNING_KEY_COUNT; key++) {
        double pitch = key;
        if (key >= mapping->first_key && key <= mapping->last_key) {
            pitch = reference_pitch + (key_cents(scale, mapping, key) - reference_cents) / 100;
        }
        tuning->pitches[key] = fabs(pitch - CONCERT_KEY) <= REACH_SEMITONES ? (float)pitch : NAN;
    }
}

static ScalaText or_else(ScalaText file, const char *text) {
    return file.text != NULL ? file : (ScalaText){text, ""};
}

bool tuning_parse(Tuning *tuning, ScalaText scale, ScalaText mapping, double reference_hz,
                  Error *error) {
    ScalaScale notes;
    ScalaMapping keys;
    if (!scala_parse_scale(&notes, or_else(scale, equal_temperament), error) ||
        !scala_parse_mapping(&keys, or_else(mapping, linear_mapping), error)) {
        return false;
    }
    if (isnan(key_cents(&notes, &keys, keys.reference_key))) {
        return error_set(error,
                         "%s:%d: the reference key %d is unmapped; give it a degree in the map, "
                         "or take another key",
                         mapping.origin, keys.reference_line, keys.reference_key);
    }
    if (reference_hz > 0) {
        keys.reference_hz = reference_hz;
    }
    tune_keys(tuning, &notes, &keys);
    return true;
}

static bool read_if_given(const char *path, char **text, Error *error) {
    *text = path == NULL ? NULL : text_read(path, MAX_FILE_BYTES, error);
    return path == NULL || *text != NULL;
}

bool tuning_load(Tuning *tuning, const char *scale_path, const char *mapping_path,
                 double reference_hz, Error *error) {
    char *scale = NULL;
    char *mapping = NULL;
    const bool loaded = read_if_given(scale_path, &scale, error) &&
                        read_if_given(mapping_path, &mapping, error) &&
                        tuning_parse(tuning, (ScalaText){scale, scale_path},
                                     (ScalaText){mapping, mapping_path}, reference_hz, error);
    free(scale);
    free(mapping);
    return loaded;
}
