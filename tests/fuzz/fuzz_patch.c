// libFuzzer's entry point for FMicrosynth's patch language. A refusal must name a line that exists,
// and whatever is accepted is played beside a neighbour.
#include "preset/patch/assembler.h"
#include "support/patch_check.h"

#include <stdlib.h>
#include <string.h>

static size_t last_line(const char *text) {
    size_t count = 0;
    for (; *text != '\0'; text++) {
        count += *text == '\n';
    }
    return count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Sound sound;
    sound_init(&sound, CHIP_KIND_fmicro);
    sound.patch_text = strndup((const char *)data, size);
    size_t line = 0;
    Error error = {0};
    const bool is_sound = patch_assemble(&sound, &line, &error)
                              ? patch_keeps_to_itself(&sound)
                              : line <= last_line(sound.patch_text) && error.message[0] != '\0';
    if (!is_sound) {
        abort();
    }
    sound_release(&sound);
    return 0;
}
