#include "effects/delay_line.h"

#include <stdlib.h>

bool delay_line_open(DelayLine *line, double longest_frames) {
    // An interpolator reads a few samples further.
    const size_t needed = (size_t)longest_frames + 4;
    size_t size = 1;
    while (size < needed) {
        size *= 2;
    }
    *line = (DelayLine){.samples = malloc(size * sizeof(float)), .mask = size - 1};
    // This has the system hand over the pages now, and not on the audio thread.
    for (size_t index = 0; line->samples != NULL && index < size; index++) {
        line->samples[index] = 1;
    }
    return line->samples != NULL;
}

void delay_line_close(DelayLine *line) {
    free(line->samples);
    line->samples = NULL;
}
