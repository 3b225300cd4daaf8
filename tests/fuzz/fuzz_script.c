// libFuzzer's entry point for register scripts. Whatever is accepted is also played for a moment,
// and the fast path must agree with the plain model.
#include "base/text.h"
#include "chip/script.h"

#include <stdlib.h>
#include <string.h>

enum { PLAYED_SAMPLES = 1500 };

typedef struct {
    int16_t left[PLAYED_SAMPLES + CHIP_RENDER_SLACK];
    int16_t right[PLAYED_SAMPLES + CHIP_RENDER_SLACK];
    size_t count;
} Sound;

static void play(const Script *script, bool reference, Sound *sound) {
    ScriptRun run;
    Error error;
    if (!script_run_open(&run, script, reference, &error)) {
        abort();
    }
    sound->count = script_run_render(&run, sound->left, sound->right, PLAYED_SAMPLES);
    script_run_close(&run);
}

static void compare_paths(const Script *script) {
    Sound plain;
    Sound fast;
    play(script, true, &plain);
    play(script, false, &fast);
    size_t size = plain.count * sizeof(int16_t);
    if (fast.count != plain.count || memcmp(fast.left, plain.left, size) != 0 ||
        memcmp(fast.right, plain.right, size) != 0) {
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Script script;
    char *text = text_decode(data, size, "fuzz.regs", &error);
    if (text != NULL && script_parse(&script, text, "fuzz.regs", &error)) {
        compare_paths(&script);
        script_free(&script);
    } else if (strstr(error.message, "fuzz.regs") == NULL) {
        abort();
    }
    free(text);
    return 0;
}
