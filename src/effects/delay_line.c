#include "effects/delay_line.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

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

void delay_line_write_run(DelayLine *line, const float *samples, size_t count) {
    const size_t first = line->count & line->mask;
    if (first + count <= line->mask) {
        memcpy(line->samples + first, samples, count * sizeof *samples);
        line->count += count;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        delay_line_write(line, samples[i]);
    }
}

void delay_line_read_run(const DelayLine *line, size_t age, float *samples, size_t count) {
    assert(count <= age);
    const size_t first = (line->count - age) & line->mask;
    if (age <= line->count && first + count <= line->mask) {
        memcpy(samples, line->samples + first, count * sizeof *samples);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        samples[i] = delay_line_read(line, age - i);
    }
}
