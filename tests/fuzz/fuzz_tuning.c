// libFuzzer's entry point for Scala files. The text is tried as a scale and as a mapping, and if it
// has an @, as a scale before that and a mapping after it.
#include "base/text.h"
#include "formats/tuning_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void try_pair(const char *scale, const char *mapping) {
    Tuning tuning;
    Error error = {0};
    if (!tuning_parse(&tuning, (ScalaText){scale, "fuzz.scl"}, (ScalaText){mapping, "fuzz.kbm"}, 0,
                      &error)) {
        if (strncmp(error.message, "fuzz.", 5) != 0) {
            abort();
        }
        return;
    }
    for (int key = 0; key < TUNING_KEY_COUNT; key++) {
        if (fabsf(tuning.pitches[key] - 69) > 240) {
            abort();
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error;
    char *text = text_decode(data, size, "fuzz", &error);
    char *second = text == NULL ? NULL : strchr(text, '@');
    if (second != NULL) {
        *second = '\0';
        try_pair(text, second + 1);
    } else {
        try_pair(text, NULL);
        try_pair(NULL, text);
    }
    free(text);
    return 0;
}
