// libFuzzer's entry point for MIDI files.
#include "support/midi_check.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!midi_file_is_sound(data, size)) {
        abort();
    }
    return 0;
}
