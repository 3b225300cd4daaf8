// libFuzzer's entry point for MIDI streams.
#include "support/midi_check.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!midi_stream_is_sound(data, size)) {
        abort();
    }
    return 0;
}
