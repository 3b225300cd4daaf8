// libFuzzer's entry point for presets. Whatever is accepted must print to text that is accepted
// too, and that prints the same again.
#include "base/text.h"
#include "formats/preset_json.h"

#include <stdlib.h>
#include <string.h>

static void check_printing(const Preset *preset) {
    Error error;
    char *text = preset_print(preset);
    Preset *again = preset_parse(text, "fuzz.json", &error);
    if (again == NULL) {
        abort();
    }
    char *text_again = preset_print(again);
    if (strcmp(text, text_again) != 0) {
        abort();
    }
    free(text_again);
    shared_release(again);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    char *text = text_decode(data, size, "fuzz.json", &error);
    Preset *preset = text == NULL ? NULL : preset_parse(text, "fuzz.json", &error);
    if (preset != NULL) {
        check_printing(preset);
    } else if (strstr(error.message, "fuzz.json") == NULL ||
               strcmp(error.message, "fuzz.json: out of memory") == 0) {
        // The second means that a mistake in the text was taken for a lack of memory.
        abort();
    }
    shared_release(preset);
    free(text);
    return 0;
}
